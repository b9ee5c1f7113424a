"""Ten weeks at once, and the cost of a move at both sizes."""

import resource
import statistics
import time

import numpy as np

from benchmarks.cases import reference_problem
from benchmarks.running import (
    SEEDS,
    THREADS,
    gap,
    heading,
    hours,
    measured,
    median_plan,
    plans_by_seed,
    row,
)
from planner import Search, solve
from planner.model.problem import Problem
from planner.pricing.tabulate import tabulate
from planner.search import cooling
from planner.search.anneal import Move
from planner.search.chance import new_dice
from planner.search.ranking import scale_of
from planner.search.starts import as_start
from planner.search.threads import new_scratch
from planner.search.walking import evenly, walk

TRIALS = 100_000


def tenfold(problem: Problem) -> tuple[float, float]:
    """Plans it in 60 s, and gives the seconds and evaluations of the median run."""
    runs = []
    for seed in SEEDS:
        began = time.monotonic()
        plan = solve(problem, Search(seconds=60, seed=seed, threads=THREADS))["integrated"]
        runs.append((plan, time.monotonic() - began))
    plan = median_plan([plan for plan, _ in runs])
    seconds = next(seconds for one, seconds in runs if one is plan)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Tenfold: {hours(plan)} vessel hours, {gap(plan)} above the bound,", end=" ")
    print(f"in {seconds:.1f} s and {peak_mb:.0f} MB.\n")
    return seconds, plan.evaluations


def move_costs(problem: Problem) -> dict[str, float]:
    """Microseconds a trial on one thread, from a good plan, half way through the cooling."""
    tables = tabulate(problem)
    start = as_start(problem, tables, solve(problem, Search(seconds=3))["integrated"])
    recipe = cooling.founding(tables, scale_of(start))(0.5, start.score)
    mixes = {Move(move).name.lower(): np.array([move]) for move in np.unique(recipe.moves)}
    scratch, stint = new_scratch(tables), evenly(tables, TRIALS)
    costs = {}
    for name, moves in (mixes | {"the search's mix": recipe.moves}).items():
        dice = new_dice(np.random.default_rng(1))
        began = time.perf_counter()
        walk(tables, scratch, recipe._replace(moves=moves), stint, dice, start.choices)
        costs[name] = (time.perf_counter() - began) / TRIALS * 1e6
    return costs


def main() -> None:
    large, small = (
        reference_problem("tenfold", "tenfold"),
        reference_problem("week-a", "yard40-gate212"),
    )
    seconds, evaluations = tenfold(large)

    count = statistics.median(plan.evaluations for plan in plans_by_seed(small, seconds=4))
    heading("Move", "µs at 56 calls", "µs at 560 calls", "Ratio")
    few, many = move_costs(small), move_costs(large)
    few["a whole run"] = 4e6 * THREADS / count
    many["a whole run"] = 1e6 * seconds * THREADS / evaluations
    for name in few:
        row(name, f"{few[name]:.2f}", f"{many[name]:.2f}", f"{many[name] / few[name]:.1f}")


if __name__ == "__main__":
    with measured():
        main()
