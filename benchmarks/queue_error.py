"""The planner's truck waiting against the simulation's, on the 18 reference cases.

The budgets are in evaluations, so the errors do not depend on the machine. Only the times do.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.cases import REFERENCE, reference_cases, reference_problem
from benchmarks.running import heading, measured, row
from planner import Search, solve
from planner.studies.gate_strain import TRUSTED_LOAD, gate_load
from planner.studies.stress.outcome import Upsets
from planner.studies.stress.simulate import simulate

SEARCH = Search(evaluations=1_500_000, seed=1, threads=1)
TRUCKS_ONLY = Upsets(weeks=200, eta_spread_h=0, handling_spread=0, seed=1)


def main() -> None:
    heading("Week and terminal", "Gate load", "Model", "Simulated", "Error", "Sequential", "Fixed")
    errors: dict[bool, list[float]] = {True: [], False: []}
    for case in sorted(reference_cases(), key=lambda case: gate_load(case.problem)):
        load, plans = gate_load(case.problem), solve(case.problem, SEARCH).values()
        waits = [simulate(case.problem, plan, TRUCKS_ONLY).truck_wait_hours for plan in plans]
        shares = [wait.planned / wait.mean - 1 for wait in waits]
        errors[load < TRUSTED_LOAD] += shares
        hours = (f"{waits[0].planned:,.0f}", f"{waits[0].mean:,.0f}")
        row(case.name, f"{load:.1%}", *hours, *(f"{share:+.1%}" for share in shares))
    for trusted, shares in errors.items():
        side = "Under" if trusted else "Over"
        print(f"\n{side} {TRUSTED_LOAD:.0%}: from {min(shares):+.1%} to {max(shares):+.1%}.")
    print(f"`quaygate simulate`, 200 weeks, start-up included: {command_seconds():.1f} s.")


def command_seconds() -> float:
    """The median of three."""
    plan = solve(reference_problem("week-a", "yard28-gate208"), SEARCH)["integrated"]
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "plan.json").write_text(plan.model_dump_json())
        inputs = (REFERENCE / "week-a.csv", "--terminal", REFERENCE / "yard28-gate208.toml", file)
        seconds = []
        for _ in range(3):
            began = time.monotonic()
            command = [sys.executable, "-m", "app.cli", "simulate", *map(str, inputs)]
            subprocess.run(command, check=True, capture_output=True)
            seconds.append(time.monotonic() - began)
    return statistics.median(seconds)


if __name__ == "__main__":
    with measured():
        main()
