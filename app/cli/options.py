"""What every command that takes a schedule shares: the options of `read`, and its two files.

@takes_read_options
def plan(schedule: ScheduleFile, terminal: TerminalFile, *, reading: ReadOptions) -> None:
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
"""

import inspect
from collections.abc import Callable
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.messages import say
from planner import Call, InputError, Terminal
from planner.intake import (
    MAX_UPLOAD_BYTES,
    ReadOptions,
    Schedule,
    Unit,
    date_order,
    guessed_page,
    pairs,
    read_options,
    read_schedule,
    read_terminal,
    service_volumes,
)

ScheduleFile = Annotated[
    Path, typer.Argument(metavar="SCHEDULE", help="The vessel schedule: CSV, Excel, JSON...")
]
TerminalFile = Annotated[
    Path, typer.Option("--terminal", metavar="FILE", help="The terminal, as TOML.")
]


def _option(name: str, metavar: str | None, text: str, **more: Any) -> Any:
    return typer.Option(
        name, metavar=metavar, help=text, rich_help_panel="Reading the schedule", **more
    )


def _reading(
    sheet: Annotated[
        str | None, _option("--sheet", "NAME", "A workbook's sheet, or one table of several.")
    ] = None,
    where: Annotated[
        list[str] | None, _option("--where", "COLUMN=VALUE", "Keep only such rows. Repeatable.")
    ] = None,
    mapping: Annotated[
        list[str] | None, _option("--map", "FIELD=COLUMN", "Correct a field's column. Repeatable.")
    ] = None,
    unit: Annotated[
        Unit | None, _option("--unit", "teu|boxes", "Of the volumes, and of the defaults.")
    ] = None,
    day_first: Annotated[bool, _option("--day-first", None, "03/04 is 3 April.")] = False,
    month_first: Annotated[bool, _option("--month-first", None, "03/04 is 4 March.")] = False,
    year: Annotated[
        int | None, _option("--year", "YEAR", "Of the first date, if dates have none.")
    ] = None,
    on_date: Annotated[
        datetime | None,
        _option("--on-date", "DATE", "The day, if the file has only times.", formats=["%Y-%m-%d"]),
    ] = None,
    default_discharge: Annotated[
        float | None, _option("--default-discharge", "N", "TEU, for calls that state none.")
    ] = None,
    default_load: Annotated[
        float | None, _option("--default-load", "N", "TEU, for calls that state none.")
    ] = None,
    service_default: Annotated[
        list[str] | None,
        _option("--service-default", "SERVICE=N/N", "One service's discharge/load. Repeatable."),
    ] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "Of a text file, such as cp949.")
    ] = None,
    skip_bad_rows: Annotated[
        bool, _option("--skip-bad-rows", None, "List unreadable rows and go on without them.")
    ] = False,
) -> ReadOptions:
    return read_options(
        sheet=sheet,
        where=pairs(where or (), "--where", "COLUMN=VALUE"),
        mapping=pairs(mapping or (), "--map", "FIELD=COLUMN"),
        unit=unit,
        day_first=date_order(day_first, month_first),
        year=year,
        on_date=on_date and on_date.date(),
        default_discharge=default_discharge,
        default_load=default_load,
        service_defaults=service_volumes(service_default or (), "--service-default"),
        encoding=encoding,
        skip_bad_rows=skip_bad_rows,
    )


def takes_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of `read`, gathered into its `reading` parameter."""
    shared = inspect.signature(_reading).parameters
    own = inspect.signature(command).parameters

    @wraps(command)
    def with_options(**given: Any) -> None:
        reading = _reading(**{name: given.pop(name) for name in shared})
        command(**given, reading=reading)

    # Typer builds its options from the signature and the annotations.
    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in (*own.values(), *shared.values())
        if parameter.name != "reading"
    ]
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_options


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
        text = f"The file is not Unicode, and is read as {page}. Check the names."
        say(f"warning: {path}: {text}")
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
