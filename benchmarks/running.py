"""Running a case with each seed, and saying how quiet the machine was."""

import os
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psutil

from planner import Plan, Search, solve
from planner.model.plan import Mode
from planner.model.problem import Problem
from planner.search.warm_up import compile_kernels

SEEDS = (1, 2, 3)
THREADS = 2


def plans_by_seed(problem: Problem, mode: Mode = "integrated", **search: Any) -> list[Plan]:
    settings = {"threads": THREADS} | search
    return [solve(problem, Search(seed=seed, **settings), mode=mode)[mode] for seed in SEEDS]


def median_plan(plans: list[Plan]) -> Plan:
    """The middle one, counting an infeasible plan as worse than any feasible one."""
    return sorted(plans, key=lambda plan: (not plan.feasible, plan.objective))[len(plans) // 2]


def hours(plan: Plan) -> str:
    return f"{plan.vessel_hours:,.1f}" + ("" if plan.feasible else " (infeasible)")


def gap(plan: Plan) -> str:
    return f"{plan.vessel_hours / plan.lower_bound - 1:.2%}" if plan.lower_bound else ""


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def summarise(ratios: list[float]) -> None:
    print(f"\nRatio to the value: mean {statistics.mean(ratios):.4f}, worst {max(ratios):.4f}.")


@contextmanager
def measured() -> Iterator[None]:
    """Warms up first. Ends by saying what other programs used, since that slows a search."""
    compile_kernels("paper")
    began, others = time.monotonic(), _others_cpu_seconds()
    yield
    elapsed, used = time.monotonic() - began, _others_cpu_seconds() - others
    print(f"{elapsed:.0f} s. Other programs used {max(used, 0) / elapsed:.2f} cores on average.")


def _others_cpu_seconds() -> float:
    ours = os.times()
    return float(sum(psutil.cpu_times()[:3])) - sum(ours[:4])
