"""This checkout beside another, such as a release: the same plans, search speed and start-up.

The two take many short turns, so that a machine whose speed drifts treats them alike.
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
ROUNDS, SECONDS, EVALUATIONS = 25, 0.6, 400_000
# It uses only the public library, so that any release can run it.
PLANNER = """
import json, pathlib, sys, planner
for line in sys.stdin:
    week, terminal, horizon, search = json.loads(line)
    site = planner.read_terminal(pathlib.Path(terminal).read_bytes(), terminal)
    calls = planner.read_schedule(pathlib.Path(week).read_bytes(), week, site).calls
    problem = planner.make_problem(site, calls, horizon=horizon)
    plans = planner.solve(problem, planner.Search(**search))
    keys = "vessel berth zone window_opens window_closes work_starts departure".split()
    planned = [call for one in plans.values() for call in one.document()["calls"]]
    made = [[call[key] for key in keys] for call in planned]
    print(json.dumps([made, plans["integrated"].evaluations]), flush=True)
"""


def plan(planner: subprocess.Popen[str], case: tuple[str, str, str], **search: float) -> Any:
    """The decisions of all its plans, and the evaluations."""
    assert planner.stdin and planner.stdout
    files = [str(REFERENCE / f"{case[0]}.csv"), str(REFERENCE / f"{case[1]}.toml")]
    print(
        json.dumps([*files, case[2], search | {"threads": THREADS}]), file=planner.stdin, flush=True
    )
    return json.loads(planner.stdout.readline())


def compare_searches(ours: subprocess.Popen[str], theirs: subprocess.Popen[str]) -> None:
    heading("Case", "Same plans", "Evaluations against the other's: median", "Quartiles")
    for case in CASES:
        same = plan(ours, case, evaluations=EVALUATIONS) == plan(
            theirs, case, evaluations=EVALUATIONS
        )
        ratios = [
            plan(ours, case, seconds=SECONDS, seed=seed)[1]
            / plan(theirs, case, seconds=SECONDS, seed=seed)[1]
            for seed in range(ROUNDS)
        ]
        low, median, high = statistics.quantiles(ratios)
        row(" ".join(case), "yes" if same else "no", f"{median:.3f}", f"{low:.2f} to {high:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout's quaygate command")
    commands = (Path(sys.executable).with_name("quaygate"), parser.parse_args().other)

    def start(command: Path) -> subprocess.Popen[str]:
        words = [str(command.with_name("python")), "-P", "-c", PLANNER]
        return subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    with start(commands[0]) as ours, start(commands[1]) as theirs:
        compare_searches(ours, theirs)
    starts = [[seconds_until_searching("", one) for one in commands] for _ in range(10)]
    here, there = map(statistics.median, zip(*starts, strict=True))
    print(f"\nUntil searching: {here:.2f} s against {there:.2f} s, a ratio of {here / there:.3f}.")


if __name__ == "__main__":
    with measured():
        main()
