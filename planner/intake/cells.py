"""How each optional field is read from its cell."""

from collections.abc import Callable
from functools import partial
from typing import Any

from planner.intake.context import BadCell, Context
from planner.intake.fits import POSSIBLE_M, unit_of
from planner.intake.layout import Source
from planner.intake.numbers import METRES_PER_FOOT, parse_measure
from planner.intake.packed import tidy_voyage
from planner.intake.plain import unguard
from planner.intake.remarks import quoted
from planner.intake.ships import imo_number
from planner.intake.table import Row
from planner.intake.vocabulary import NO, YES, fold, is_error, is_missing

TEXTS = ("vessel", "voyage", "call_id", "service", "carrier", "imo")
MEASURES = ("loa_m", "draft_m", "priority", "truck_share", "max_cranes", "position_m")
# Terminals write 0 for one of these that they do not know.
NEVER_ZERO = ("loa_m", "draft_m", "max_cranes")
OTHER_UNITS = {
    "ft": ("Feet", METRES_PER_FOOT),
    "dm": ("Decimetres", 0.1),
    "cm": ("Centimetres", 0.01),
}


def cell_reader(name: str, context: Context) -> Callable[[Row], Any] | None:
    """It gives None for an empty cell, and raises `BadCell`."""
    if name in TEXTS:
        return partial(_text, name, context)
    if name in MEASURES or name.startswith("hours@"):
        sources = [(each, unit_of(name, each.column)) for each in context.layout.sources[name]]
        return partial(_measure, name, sources, context)
    own = {"allowed_berths": _berths, "estimated": _estimated}.get(name)
    return own and partial(own, context)


def _text(name: str, context: Context, row: Row) -> str | None:
    layout = context.layout
    for source in layout.sources[name]:
        text = source.text(row)
        if text[:1] == "#" and is_error(text):
            raise BadCell(f"{quoted(text)} is a spreadsheet's error.", source.column.name)
        if name == "imo" and not (layout.own_names or is_missing(text) or imo_number(text)):
            context.do_without(
                row, BadCell(f"{quoted(text)} is no IMO number.", source.column.name)
            )
            return None
        if layout.plain:
            return unguard(text) or None
        text = " ".join(text.split())
        text = tidy_voyage(text) if name == "voyage" else text
        # "TBN" is how a ship that is yet to be named is named.
        if not is_missing(text) or (name == "vessel" and text.isalpha() and text.isupper()):
            return text
    return None


def _measure(
    name: str, sources: list[tuple[Source, str]], context: Context, row: Row
) -> float | None:
    """The largest, where there are several columns."""
    values = (_figure(name, source, usual, context, row) for source, usual in sources)
    return max((value for value in values if value is not None), default=None)


def _figure(name: str, source: Source, usual: str, context: Context, row: Row) -> float | None:
    if is_missing(cell := source.text(row)):
        return None
    column = source.column
    value, unit = parse_measure(cell)
    if value is None:
        raise BadCell(f"{quoted(cell)} is not a number.", column.name)
    # In our own form a figure is in metres, however large.
    if other := OTHER_UNITS.get(unit or ("" if column.name == name else usual)):
        context.schedule.assumed.add(f"{other[0]} are turned into metres.", column=column.name)
        value = round(value * other[1], 2)
    if not context.layout.own_names:
        if value == 0 and name in NEVER_ZERO:
            return None
        low, high = POSSIBLE_M.get(name, (value, value))
        if not low <= value <= high:
            raise BadCell(f"{quoted(cell)} is not between {low} and {high} m.", column.name)
    return value / 100 if unit == "%" else value


def _berths(context: Context, row: Row) -> tuple[str, ...] | None:
    cell = unguard(context.layout.text("allowed_berths", row))
    names = filter(None, map(str.strip, cell.split("|")))
    column = context.layout.column_name("allowed_berths")
    return tuple(context.berth_named(name, column) for name in names) or None


def _estimated(context: Context, row: Row) -> bool:
    cell = context.layout.text("estimated", row)
    if cell and fold(cell) not in YES | NO:
        raise BadCell(f"{quoted(cell)} is not yes or no.", context.layout.column_name("estimated"))
    return fold(cell) in YES
