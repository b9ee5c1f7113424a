"""Real weeks on a quay with cranes, yard blocks and rush hours, at 10 s and at 1 s."""

import argparse
from pathlib import Path

from benchmarks.cases import csv_rows, problem_from
from benchmarks.running import gap, heading, measured, median_plan, plans_by_seed, row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the weeks, their terminals and values.csv")
    folder = parser.parse_args().folder

    heading("Week", "Calls", "Value", "Objective, 10 s", "Ratio", "Ratio, 1 s", "Above the bound")
    for case in csv_rows(folder / "values.csv"):
        problem = problem_from(folder / f"{case['week']}.csv", folder / f"{case['terminal']}.toml")
        long, short = (median_plan(plans_by_seed(problem, seconds=seconds)) for seconds in (10, 1))
        value = float(case["objective"])
        ratios = (
            f"{one.objective / value:.4f}{'' if one.feasible else ' (infeasible)'}"
            for one in (long, short)
        )
        row(
            case["week"],
            len(problem.calls),
            f"{value:.1f}",
            f"{long.objective:.1f}",
            *ratios,
            gap(long),
        )


if __name__ == "__main__":
    with measured():
        main()
