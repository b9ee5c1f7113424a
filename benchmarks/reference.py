"""The 18 reference cases at 8 s, against the best of two one-minute annealing runs."""

from benchmarks.cases import reference_cases
from benchmarks.running import (
    gap,
    heading,
    hours,
    measured,
    median_plan,
    plans_by_seed,
    row,
    summarise,
)

SECONDS = 8


def main() -> None:
    heading("Case", "Value", "Hybrid", "Ratio", "Above the bound", "Truck hours", "Feasible")
    ratios = []
    for case in reference_cases():
        plans = plans_by_seed(case.problem, seconds=SECONDS)
        plan, feasible = median_plan(plans), sum(plan.feasible for plan in plans)
        ratios.append(plan.vessel_hours / case.value)
        figures = (f"{ratios[-1]:.4f}", gap(plan), f"{plan.truck_wait_hours:,.0f}")
        row(case.name, case.value, hours(plan), *figures, f"{feasible} of {len(plans)}")
    summarise(ratios)


if __name__ == "__main__":
    with measured():
        main()
