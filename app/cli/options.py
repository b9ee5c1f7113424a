"""The options of `read`, which every command that takes a schedule has.

@takes_read_options
def plan(schedule: ScheduleFile, terminal: TerminalFile, *, reading: ReadOptions) -> None:
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
"""

import inspect
from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Annotated, Any

import typer

from planner.intake import (
    ReadOptions,
    Unit,
    date_order,
    pairs,
    read_options,
    service_volumes,
)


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
