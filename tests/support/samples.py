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


def reference_week():
    """A terminal and 56 calls, tight enough that a search uses all the time it is given."""
    folder = ROOT / "examples/reference"
    terminal = read_terminal((folder / "yard20-gate204.toml").read_bytes(), "terminal.toml")
    return terminal, read_schedule((folder / "week-a.csv").read_bytes(), "week.csv", terminal).calls
