"""Real weeks on a quay with cranes, yard blocks and rush hours, at 8 s and at 1 s."""

import argparse
from pathlib import Path

from benchmarks.cases import real_cases
from benchmarks.running import heading, measured, median_plan, plans_by_seed, row
from planner import Plan


def ratios(plans: list[Plan], value: float) -> tuple[str, str]:
    """Of the median seed, and of the worst."""
    worst = f"{max(plan.objective for plan in plans) / value:.4f}"
    feasible = all(plan.feasible for plan in plans)
    return f"{median_plan(plans).objective / value:.4f}", worst if feasible else "infeasible"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the weeks, their terminals and values.csv")
    folder = parser.parse_args().folder

    heading("Week", "Calls", "Value", "Ratio, 8 s", "Worst seed", "Ratio, 1 s", "Worst seed")
    for case in real_cases(folder):
        long, short = (ratios(plans_by_seed(case.problem, seconds=s), case.value) for s in (8, 1))
        row(case.name, len(case.problem.calls), f"{case.value:.1f}", *long, *short)


if __name__ == "__main__":
    with measured():
        main()
