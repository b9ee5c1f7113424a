"""The planner's truck waiting against the simulation's: at a plain gate, and with rush hours.

`python -m benchmarks.queue_error [FOLDER]`. The folder has real weeks and their `values.csv`.

The budgets are in evaluations, so the errors do not depend on the machine. Only the times do.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.cases import REFERENCE, csv_rows, reference_cases, reference_problem
from benchmarks.running import heading, measured, row
from planner import Search, Terminal, make_problem, solve
from planner.explain import truck_waits
from planner.intake import read_schedule, read_terminal
from planner.model import WEEK_H, Problem
from planner.studies.gate_strain import TRUSTED_LOAD, gate_load
from planner.studies.stress.outcome import Upsets
from planner.studies.stress.simulate import simulate

SEARCH = Search(evaluations=1_500_000, seed=1, threads=1)
TRUCKS_ONLY = Upsets(weeks=200, eta_spread_h=0, handling_spread=0, seed=1)
RUSH = (3, 2, 2, 2, 3, 5, 9, 13, 15, 16, 16, 15, 12, 15, 16, 16, 15, 13, 10, 8, 6, 5, 4, 3)
LOADS = (0.4, 0.5, 0.55, 0.6, 0.65, 0.7, 0.8, 0.9, 0.97)


def main() -> None:
    plain_gate()
    print()
    busy_gate([*rush_cases(), *(real_cases(Path(sys.argv[1])) if sys.argv[1:] else ())])
    print(f"`quaygate simulate`, 200 weeks, start-up included: {command_seconds():.1f} s.")


def plain_gate() -> None:
    heading("Week and terminal", "Gate load", "Model", "Simulated", "Error", "Sequential", "Fixed")
    errors: dict[bool, list[float]] = {True: [], False: []}
    for case in sorted(reference_cases(), key=lambda case: gate_load(case.problem)):
        load, plans = gate_load(case.problem), solve(case.problem, SEARCH).values()
        waits = [simulate(case.problem, plan, TRUCKS_ONLY).truck_wait_hours for plan in plans]
        shares = [wait.planned / wait.mean - 1 for wait in waits]
        errors[load < TRUSTED_LOAD] += shares
        hours = (f"{waits[0].planned:,.0f}", f"{waits[0].mean:,.0f}")
        row(case.name, f"{load:.1%}", *hours, *(f"{share:+.1%}" for share in shares))
    for trusted, shares in errors.items():
        side = "Under" if trusted else "Over"
        print(f"\n{side} {TRUSTED_LOAD:.0%}: from {min(shares):+.1%} to {max(shares):+.1%}.")


def busy_gate(cases: list[tuple[str, Problem]]) -> None:
    """The figures are the integrated plan's, and the ranges are over all three plans."""
    heading(
        *("Week", "Gate load", "Model, h", "Simulated, h", "Error"),
        *("Model, min", "Simulated, min", "Error"),
    )
    for name, problem in cases:
        hours, minutes = [], []
        for plan in solve(problem, SEARCH).values():
            outcome = simulate(problem, plan, TRUCKS_ONLY)
            assert outcome.minutes_a_truck
            hours.append((plan.truck_wait_hours, outcome.truck_wait_hours.mean))
            minutes.append((truck_waits(plan, problem).average, outcome.minutes_a_truck.mean))
        row(
            *(name, f"{gate_load(problem):.0%}"),
            *(*(f"{value:,.0f}" for value in hours[0]), _error_range(hours)),
            *(*(f"{value:,.1f}" for value in minutes[0]), _error_range(minutes)),
        )


def _error_range(pairs: list[tuple[float, float]]) -> str:
    errors = [model / simulated - 1 for model, simulated in pairs]
    return f"{min(errors):+.1%} to {max(errors):+.1%}"


def rush_cases() -> Iterator[tuple[str, Problem]]:
    """Reference weeks with as many other trucks as their own, and the lanes' rate set to a load."""
    for load, week in zip(LOADS, cycle("abc")):
        problem = reference_problem(f"week-{week}", "yard84-gate400")
        site = problem.terminal.model_dump()
        site["rules"] |= {"truck_hour_weight": 0.01}
        site["gate"] |= {
            "popularity": RUSH,
            "other_trucks_per_week": round(sum(problem.trucks)),
            "lanes": 8,
            "trucks_per_lane_h": 2 * sum(problem.trucks) / (8 * WEEK_H * load),
        }
        yield f"Reference {week}", replace(problem, terminal=Terminal.model_validate(site))


def real_cases(folder: Path) -> Iterator[tuple[str, Problem]]:
    for case in csv_rows(folder / "values.csv"):
        site = read_terminal((folder / f"{case['terminal']}.toml").read_bytes(), case["terminal"])
        name = f"{case['week']}.csv"
        calls = read_schedule((folder / name).read_bytes(), name, site).calls
        yield case["week"], make_problem(site, calls)


def command_seconds() -> float:
    """The median of three."""
    plan = solve(reference_problem("week-a", "yard28-gate208"), SEARCH)["integrated"]
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "plan.json").write_text(plan.model_dump_json())
        inputs = (REFERENCE / "week-a.csv", "--terminal", REFERENCE / "yard28-gate208.toml", file)
        seconds = []
        for _ in range(3):
            began = time.monotonic()
            command = [sys.executable, "-m", "app.cli", "simulate", *map(str, inputs)]
            subprocess.run(command, check=True, capture_output=True)
            seconds.append(time.monotonic() - began)
    return statistics.median(seconds)


if __name__ == "__main__":
    with measured():
        main()
