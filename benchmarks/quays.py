"""Quays: Barcelona's real weeks at 1 s, and Santini's instances at 5 s."""

import argparse
from pathlib import Path

from benchmarks.berths import RIVALS_TIME
from benchmarks.quay_cases import barcelona_weeks, santini_instances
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

BARCELONA_S, SANTINI_S = 1, 5


def barcelona(folder: Path) -> None:
    waiting = {
        case.name: median_plan(plans_by_seed(case.problem, seconds=BARCELONA_S)).vessel_hours
        - case.value
        for case in barcelona_weeks(folder)
    }
    missed = {name: round(hours, 2) for name, hours in waiting.items() if hours > 1e-3}
    print(
        f"Barcelona: no waiting in {len(waiting) - len(missed)} of {len(waiting)} weeks.",
        missed or "",
        "\n",
    )


def santini(folder: Path) -> None:
    heading(
        "Instance",
        "Ships",
        "Best known",
        "Hybrid",
        "Ratio",
        "Above our bound",
        "Above the published",
    )
    ratios = []
    for case in santini_instances(folder):
        plan = median_plan(plans_by_seed(case.problem, seconds=SANTINI_S))
        ratios.append(plan.vessel_hours / case.value)
        figures = (f"{case.value:,.0f}", hours(plan), f"{ratios[-1]:.4f}", gap(plan))
        row(case.name, len(case.ships), *figures, f"{plan.vessel_hours / case.bound - 1:.2%}")
    summarise(ratios)


def rival(folder: Path) -> None:
    from benchmarks.cp_sat import quay_with_cp_sat

    heading("Instance", "CP-SAT")
    for case in santini_instances(folder):
        value = quay_with_cp_sat(case, RIVALS_TIME * SANTINI_S, THREADS, SEEDS[0])
        row(case.name, "none found" if value is None else f"{value:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="barcelona-2021.csv and the two santini files")
    parser.add_argument(
        "--cp-sat", action="store_true", help="run CP-SAT instead, 10 times as long"
    )
    options = parser.parse_args()
    for part in [rival] if options.cp_sat else [barcelona, santini]:
        part(options.folder)


if __name__ == "__main__":
    with measured():
        main()
