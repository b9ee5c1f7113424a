"""How far apart ten seeds end on small, hard weeks, in 8 s each."""

import statistics

from benchmarks.cases import hard_cases
from benchmarks.running import THREADS, heading, measured, row
from planner import Search, solve

SEEDS, SECONDS, NEAR = range(1, 11), 8, 1.005


def main() -> None:
    heading("Week", "Best known", "Best seed", "Median", "Worst seed", "Seeds within 0.5%")
    for case in hard_cases():
        searches = (Search(seconds=SECONDS, seed=seed, threads=THREADS) for seed in SEEDS)
        plans = [solve(case.problem, search)["integrated"] for search in searches]
        found = [plan.objective if plan.feasible else float("inf") for plan in plans]
        best = min(case.value, *found)
        figures = (best, min(found), statistics.median(found), max(found))
        near = sum(objective <= NEAR * best for objective in found)
        row(case.name, *(f"{figure:.1f}" for figure in figures), f"{near} of {len(found)}")


if __name__ == "__main__":
    with measured():
        main()
