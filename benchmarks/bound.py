"""How far each case's plan lies above the bound of the berths alone, and above the whole bound."""

import argparse
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.cases import hard_cases, real_cases, reference_cases
from benchmarks.running import THREADS, gap, heading, hours, measured, row
from planner import Plan, Search, solve
from planner.model.problem import Problem
from planner.search.bound import whole_bound


def watched_run(problem: Problem, search: Search) -> tuple[Plan, float, float]:
    """The plan, the run's bound of the berths alone, and the seconds that the whole bound took."""
    seen: list[float] = []

    def watched(*arguments: Any) -> float:
        began, bound = time.monotonic(), whole_bound(*arguments)
        seen.extend((arguments[3], time.monotonic() - began))
        return bound

    with patch("planner.search.solve.whole_bound", watched):
        plan = solve(problem, search)["integrated"]
    return plan, seen[0], seen[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="the real weeks and their values.csv")
    parser.add_argument("--seconds", type=float, default=4, help="for each run")
    parser.add_argument("--evaluations", type=int, help="for each run, in place of seconds")
    options = parser.parse_args()
    seconds = None if options.evaluations else options.seconds
    search = Search(seconds=seconds, evaluations=options.evaluations, seed=1, threads=THREADS)

    heading("Case", "Vessel hours", "Berths alone", "Gap", "Whole bound", "Gap", "Its seconds")
    real = real_cases(options.folder) if options.folder else ()
    for case in (*hard_cases(), *real, *reference_cases()):
        plan, by_berths, taken = watched_run(case.problem, search)
        before = gap(plan.model_copy(update={"lower_bound": by_berths}))
        bound = f"{plan.lower_bound:.1f}"
        row(case.name, hours(plan), f"{by_berths:.1f}", before, bound, gap(plan), f"{taken:.2f}")


if __name__ == "__main__":
    with measured():
        main()
