"""`quaygate plan --keep`: its options, and what it says about the promises."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.messages import faults_as_flags, flag, say
from planner import Call, Decisions, InputError, Plan, Terminal
from planner.model import about
from planner.replan import FREEZE_H, MOVE_PRICE, Constraints, Keeping, against_plan, window_moves


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Replanning")


Keep = Annotated[Path | None, _option("PLAN.json", "An announced plan, whose windows are to stay.")]
Now = Annotated[
    str | None,
    _option("TIME", "Such as 2027-01-04T08:00, at the terminal. By default, the clock's."),
]
FreezeHours = Annotated[
    float | None, _option("H", f"Windows that open this soon never move. {FREEZE_H:g} by default.")
]
MovePrice = Annotated[
    float | None,
    _option("H", f"Vessel hours that moving another must gain. {MOVE_PRICE:g} by default."),
]


def keeping_from(keep: Path | None, horizon: str, **options: object) -> Keeping | None:
    given = {name: value for name, value in options.items() if value is not None}
    if keep is None:
        if given:
            raise InputError(*(f"{flag(name)} needs --keep PLAN.json." for name in given))
        return None
    if horizon != "dated":
        raise InputError("--keep replans real dates, so it cannot take --horizon repeating.")
    with faults_as_flags():
        return Keeping.model_validate({"now": datetime.now(UTC)} | given)


def load_constraints(
    keep: Path,
    plan: Decisions,
    keeping: Keeping,
    terminal: Terminal,
    calls: Sequence[Call],
    start: datetime | None,
    days: int | None,
) -> Constraints:
    begins = terminal.local(plan.start).date()
    if start and start.date() != begins:
        raise InputError(f"--keep plans from the start of {keep}, {begins}. Leave --start out.")
    with about(keep):
        constraints, gone, warnings = against_plan(terminal, calls, plan, keeping, days)
    warnings += [
        f"{call.label} is in {keep} but not in the schedule: it is dropped." for call in gone
    ]
    for warning in warnings:
        say(f"warning: {warning}")
    frozen = sum(pin.window is not None for pin in constraints.pins.values())
    say(
        f"As of {terminal.local(keeping.now):%Y-%m-%d %H:%M}: "
        f"berthed {len(constraints.berthed)}, "
        f"frozen {frozen}, new {len(constraints.keys) - len(constraints.earlier)}, "
        f"gone {len(gone)}."
    )
    return constraints


def tell_moves(constraints: Constraints, plan: Plan) -> None:
    moves = window_moves(constraints, plan)
    promised = sum(pin.promise is not None for pin in constraints.pins.values())
    kinds = "".join(f", {count} {kind}" for kind, count in Counter(moves.values()).items())
    say(f"Announced windows: {promised - len(moves)} kept{kinds}.")
    for call in plan.calls:
        if call.key in moves:
            say(f"- {call.label}: {moves[call.key]}")
