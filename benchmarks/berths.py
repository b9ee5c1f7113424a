"""Public berth-allocation instances: Cordeau's I3 at 2 s and Kramer's at 10 s."""

import argparse
from pathlib import Path

from benchmarks.cases import berth_cases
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
    summarise,
)

SECONDS_BY_PREFIX = {"i": 2, "f": 10}
RIVALS_TIME = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the instances, and their values.csv")
    parser.add_argument(
        "--cp-sat", action="store_true", help="also run CP-SAT, once, 10 times as long"
    )
    options = parser.parse_args()

    heading("Instance", "Value", "Hybrid", "Ratio", "Above the bound", *["CP-SAT"] * options.cp_sat)
    ratios = []
    for prefix, seconds in SECONDS_BY_PREFIX.items():
        for case in berth_cases(options.folder, prefix):
            plan = median_plan(plans_by_seed(case.problem, seconds=seconds))
            ratios.append(plan.vessel_hours / case.value)
            cells = [case.name, f"{case.value:,.0f}", hours(plan), f"{ratios[-1]:.4f}", gap(plan)]
            if options.cp_sat:
                from benchmarks.cp_sat import solve_with_cp_sat

                value = solve_with_cp_sat(case, RIVALS_TIME * seconds, THREADS, SEEDS[0])
                cells.append("none found" if value is None else f"{value:,.0f}")
            row(*cells)
    summarise(ratios)


if __name__ == "__main__":
    with measured():
        main()
