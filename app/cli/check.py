"""`quaygate check`."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

import planner
from app.cli.messages import say
from app.cli.options import (
    ScheduleFile,
    TerminalFile,
    load_bytes,
    load_calls,
    load_terminal,
    takes_read_options,
)
from app.cli.output import AsJson, finish_with
from app.cli.surround import StaysOption, Surround
from planner import InputError
from planner.intake import ReadOptions
from planner.model import Decisions, Stays, about, describe

PlanFile = Annotated[Path, typer.Argument(metavar="PLAN.json", help="As `plan --json` writes it.")]


@takes_read_options
def check(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    plan: PlanFile,
    surround: Surround = None,
    stays: StaysOption = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Price a plan's decisions, and list the rules that it breaks."""
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    decisions = load_decisions(plan, surround=surround, stays=stays)
    with about(plan):
        checked = planner.check(site, calls, decisions)
    if (left_out := len(calls) - len(checked.calls)) and not checked.surround:
        say(f"warning: {left_out} calls outside the plan's period are left out.")
    finish_with(checked, as_json)


def load_decisions(
    path: Path, *, surround: bool | None = None, stays: Stays | None = None
) -> Decisions:
    """An option that is given outranks what the plan says of how it was made."""
    given = {"surround": surround, "stays": stays}
    options = {name: value for name, value in given.items() if value is not None}
    data = load_bytes(path)
    # PowerShell's `>` writes UTF-16, and some editors add a byte-order mark to UTF-8.
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return Decisions.model_validate_json(data.decode(encoding)).model_copy(update=options)
    except UnicodeDecodeError:
        raise InputError(f"{path}: a plan is JSON text in UTF-8, and this is not.") from None
    except ValidationError as error:
        raise InputError(*(f"{path}: {message}" for message in describe(error))) from None
