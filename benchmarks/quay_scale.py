"""Ten copies of a real week side by side, and thirteen in a row."""

import argparse
import resource
from pathlib import Path

from benchmarks.cases import real_cases
from benchmarks.copies import quays_in_a_row, weeks_in_a_row
from benchmarks.running import THREADS, heading, measured, row
from planner import Search, solve

QUAYS, WEEKS = 10, 13


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the real weeks, with feeder-week among them")
    folder = parser.parse_args().folder
    week = next(case.problem for case in real_cases(folder) if case.name == "feeder-week")
    cases = (
        ("One week", week, 1, 8),
        ("Ten quays, each ship at her own", quays_in_a_row(week, QUAYS, False), QUAYS, 60),
        ("Ten quays, any ship at any", quays_in_a_row(week, QUAYS, True), QUAYS, 60),
        ("One quay, 13 weeks", weeks_in_a_row(week, WEEKS), WEEKS, 30),
    )

    heading("Problem", "Calls", "Seconds", "Objective a copy", "µs a move", "Peak MB so far")
    for name, problem, copies, seconds in cases:
        plan = solve(problem, Search(seconds=seconds, seed=1, threads=THREADS))["integrated"]
        objective = f"{plan.objective / copies:.1f}" + ("" if plan.feasible else " (infeasible)")
        move_us = 1e6 * seconds * THREADS / plan.evaluations
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        row(name, len(problem.calls), seconds, objective, f"{move_us:.1f}", f"{peak_mb:.0f}")


if __name__ == "__main__":
    with measured():
        main()
