"""The hybrid search at 1 s, against the paper's algorithm at its full 500,000 evaluations."""

import time

from benchmarks.cases import reference_cases
from benchmarks.running import SEEDS, heading, hours, measured, median_plan, plans_by_seed, row


def main() -> None:
    heading("Case", "Hybrid, 1 s", "Paper", "Paper's seconds", "No worse")
    for case in reference_cases():
        ours = median_plan(plans_by_seed(case.problem, seconds=1))
        began = time.monotonic()
        theirs = median_plan(plans_by_seed(case.problem, engine="paper"))
        seconds = (time.monotonic() - began) / len(SEEDS)
        holds = (not ours.feasible, ours.objective) <= (
            not theirs.feasible,
            theirs.objective + 1e-6,
        )
        row(case.name, hours(ours), hours(theirs), f"{seconds:.0f}", "yes" if holds else "**no**")


if __name__ == "__main__":
    with measured():
        main()
