"""Evaluations on two threads against one. The runs alternate, since a machine's speed drifts."""

import statistics

from benchmarks.cases import reference_problem
from benchmarks.running import SEEDS, heading, measured, row
from planner import Search, solve

SECONDS = 4


def main() -> None:
    problem, ratios = reference_problem("week-a", "yard40-gate212"), []
    heading("Seed", "One thread", "Two threads", "Ratio")
    for seed in SEEDS:
        searches = (Search(seconds=SECONDS, seed=seed, threads=threads) for threads in (1, 2))
        one, two = (solve(problem, search)["integrated"].evaluations for search in searches)
        ratios.append(two / one)
        row(seed, f"{one:,}", f"{two:,}", f"{ratios[-1]:.2f}")
    print(f"\nThe median is {statistics.median(ratios):.2f}.")


if __name__ == "__main__":
    with measured():
        main()
