"""Small inputs that many tests share."""

from pathlib import Path

from planner.intake import read_schedule, read_terminal

ROOT = Path(__file__).parents[2]
GOLDEN = ROOT / "tests/data/golden"


def golden_terminal(case="two-ships"):
    path = GOLDEN / case / "terminal.toml"
    return read_terminal(path.read_bytes(), path.name)


def golden_calls(case="two-ships"):
    path = GOLDEN / case / "schedule.csv"
    return read_schedule(path.read_bytes(), path.name, golden_terminal(case)).calls
