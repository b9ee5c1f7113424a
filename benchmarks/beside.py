"""This checkout beside another, such as a release: the same plans, search speed and start-up.

The two take turns, so that a machine whose speed drifts treats them alike.
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from benchmarks.cases import REFERENCE
from benchmarks.running import THREADS, heading, measured, row
from benchmarks.start_up import seconds_until_searching

CASES = (
    ("week-a", "yard20-gate204", "repeating"),
    ("week-b", "yard28-gate208", "repeating"),
    ("week-c", "replan", "dated"),
)
DECIDED = ("vessel", "berth", "zone", "window_opens", "window_closes", "work_starts", "departure")
ROUNDS, SECONDS, EVALUATIONS = 5, 2, 400_000


def plan(command: Path, case: tuple[str, str, str], *budget: object) -> Any:
    week, terminal, horizon = case
    files = (REFERENCE / f"{week}.csv", "--terminal", REFERENCE / f"{terminal}.toml")
    options = ("--horizon", horizon, "--threads", THREADS, "--json", *budget)
    words = [str(word) for word in (command, "plan", *files, *options)]
    return json.loads(subprocess.run(words, capture_output=True, check=False).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout's quaygate command")
    commands = (Path(sys.executable).with_name("quaygate"), parser.parse_args().other)

    heading("Case", "Same plan", "Evaluations a second", "The other's", "Ratio")
    for case in CASES:
        ours, theirs = (
            [[call[key] for key in DECIDED] for call in found["calls"]]
            for found in (plan(one, case, "--evaluations", EVALUATIONS) for one in commands)
        )
        rounds = [
            [plan(one, case, "--seconds", SECONDS, "--seed", seed) for one in commands]
            for seed in range(ROUNDS)
        ]
        here, there = (
            statistics.median(found["evaluations"] for found in side) / SECONDS
            for side in zip(*rounds, strict=True)
        )
        cells = (f"{here:,.0f}", f"{there:,.0f}", f"{here / there:.3f}")
        row(" ".join(case), "yes" if ours == theirs else "no", *cells)

    starts = [[seconds_until_searching("", one) for one in commands] for _ in range(2 * ROUNDS)]
    here, there = map(statistics.median, zip(*starts, strict=True))
    print(f"\nUntil searching: {here:.2f} s against {there:.2f} s, a ratio of {here / there:.3f}.")


if __name__ == "__main__":
    with measured():
        main()
