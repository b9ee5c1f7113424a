"""The files that commands take: a schedule, a terminal and a plan."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.messages import say
from planner import Call, InputError, Terminal
from planner.intake import (
    MAX_UPLOAD_BYTES,
    ReadOptions,
    Schedule,
    guess_warning,
    guessed_page,
    read_decisions,
    read_schedule,
    read_terminal,
)
from planner.model import Decisions, Stays

ScheduleFile = Annotated[
    Path, typer.Argument(metavar="SCHEDULE", help="The vessel schedule: CSV, Excel, JSON...")
]
TerminalFile = Annotated[
    Path, typer.Option("--terminal", metavar="FILE", help="The terminal, as TOML.")
]
PlanFile = Annotated[Path, typer.Argument(metavar="PLAN.json", help="As `plan --json` writes it.")]


def load_bytes(path: Path, limit: int = MAX_UPLOAD_BYTES) -> bytes:
    """The file, cut off just past the size limit, which is enough for a reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def load_terminal(path: Path) -> Terminal:
    terminal = read_terminal(data := load_bytes(path), str(path))
    if page := guessed_page(data):
        say(f"warning: {path}: {guess_warning(page)}")
    return terminal


def load_schedule(path: Path, terminal: Terminal | None, reading: ReadOptions) -> Schedule:
    """What was assumed or left out goes to standard error."""
    schedule = read_schedule(load_bytes(path), str(path), terminal, reading)
    for warning in schedule.warnings:
        say(f"warning: {warning}")
    return schedule


def load_calls(path: Path, terminal: Terminal | None, reading: ReadOptions) -> tuple[Call, ...]:
    """Calls to plan. A file with no volumes can be read, but a plan of it would mean nothing."""
    schedule = load_schedule(path, terminal, reading)
    if schedule.lacks_volumes:
        raise InputError(
            f"{path}: A plan needs volumes. Give --default-discharge and --default-load, "
            "or name their columns with --map."
        )
    return schedule.calls


def load_decisions(
    path: Path, *, surround: bool | None = None, stays: Stays | None = None
) -> Decisions:
    """An option that is given outranks what the plan says of how it was made."""
    given = {"surround": surround, "stays": stays}
    options = {name: value for name, value in given.items() if value is not None}
    return read_decisions(load_bytes(path), str(path)).model_copy(update=options)
