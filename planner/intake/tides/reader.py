"""Reads a tide table. What it does not say for certain is asked, and never guessed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import Annotated, Literal

from pydantic import Field, ValidationError

from planner.intake.numbers import METRES_PER_FOOT
from planner.intake.tides import headings, series
from planner.intake.tides.days import dates_of, possible_orders
from planner.intake.tides.entries import Entries, Entry, find_entries
from planner.intake.tides.text import plain_lines
from planner.model.errors import InputError
from planner.model.fields import Frozen
from planner.model.limits import MAX_TIDES
from planner.model.terminal import Terminal
from planner.model.tide import Water

METRES = {"m": 1, "cm": 0.01, "ft": METRES_PER_FOOT}
UNIT_NAMES = {"m": "metres", "cm": "centimetres", "ft": "feet"}
CLOCK_NAMES = {"local": "local time", "standard": "local winter time, all year", "+00:00": "UTC"}
LEAP_YEAR = 2028
SHOWN_LINES = 5


class TideOptions(Frozen):
    """The planner's answers. Each goes before what the table's headings say."""

    unit: Literal["m", "cm", "ft"] | None = None
    clock: Literal["local", "standard", "+00:00"] | None = None
    first: Literal["day", "month"] | None = None
    year: Annotated[int, Field(ge=2000, le=2099)] | None = None


@dataclass
class TideReading:
    waters: list[Water] = field(default_factory=list)
    """Empty while there are `questions`."""
    questions: dict[str, str] = field(default_factory=dict)
    """By the option that answers it."""
    understood: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_tides(text: str, terminal: Terminal, options: TideOptions | None = None) -> TideReading:
    """Raises InputError if the text holds no table, or one that cannot be right."""
    entries, reading = find_entries(plain_lines(text)), TideReading()
    if len(entries.found) < 2:
        raise InputError(
            "No tide table was found. Each high and low water needs a date, a time and a height, "
            "as in: 2027-01-04 03:12 5.4"
        )
    options = options or TideOptions()
    unit, clock = _unit(entries, options, reading), _clock(entries, options, reading)
    dates = _dates(entries, options, reading)
    if reading.questions:
        return reading
    waters = [
        _water(entry, day, unit, clock, terminal)
        for entry, day in zip(entries.found, dates, strict=True)
    ]
    waters = series.in_order(waters, terminal)
    if series.is_sampled(waters, terminal):
        reading.understood.append(f"Of its {len(waters):,} heights, the highs and lows are kept.")
        waters = series.turns(waters)
    if not 2 <= len(waters) <= MAX_TIDES:
        raise InputError(f"A table needs from 2 to {MAX_TIDES:,} waters. This has {len(waters):,}.")
    reading.waters = waters
    reading.warnings += [*_left_out(entries.unread, text.splitlines()), *series.doubts(waters)]
    if datum := headings.other_datum(entries.headings):
        reading.warnings.append(
            f"The table mentions {datum}. Its heights and your depth must start from one level."
        )
    return reading


def _unit(entries: Entries, options: TideOptions, reading: TideReading) -> str:
    """That of the heights which have none beside them."""
    units = {entry.height.unit for entry in entries.found}
    unit = options.unit or headings.stated_unit(entries.headings) or ""
    if "" in units and not unit:
        reading.questions["unit"] = "The table does not say whether its heights are metres or feet."
    else:
        names = sorted({UNIT_NAMES[own or unit] for own in units})
        reading.understood.append(f"Heights are in {' and '.join(names)}.")
    return unit


def _clock(entries: Entries, options: TideOptions, reading: TideReading) -> str:
    clock = options.clock or headings.stated_clock(entries.headings) or ""
    if all(entry.time.offset for entry in entries.found):
        reading.understood.append("Each time has its own offset from UTC.")
    elif clock:
        reading.understood.append(f"Times are in {CLOCK_NAMES.get(clock, f'UTC{clock}')}.")
    else:
        reading.questions["clock"] = "The table does not say whether its times are local or UTC."
    return clock


def _dates(entries: Entries, options: TideOptions, reading: TideReading) -> list[date]:
    found = entries.found
    year = found[0].day.year or options.year or headings.stated_year(entries.headings)
    if year is None:
        reading.questions["year"] = "The table does not say in which year it begins."
    orders = [options.first] if options.first else possible_orders(found, year or LEAP_YEAR)
    if example := next((entry.day for entry in found if entry.day.either_way), None):
        if orders[1:]:
            written = f"{example.day}/{example.month}"
            reading.questions["first"] = f"In a date such as {written}, either may be the month."
        else:
            reading.understood.append(f"Dates have the {orders[0]} first.")
    return dates_of(found, orders[0], year or LEAP_YEAR)


def _water(entry: Entry, day: date, unit: str, clock: str, terminal: Terminal) -> Water:
    at = datetime.combine(day, time()) + timedelta(minutes=entry.time.minutes)
    metres = round(entry.height.value * METRES[entry.height.unit or unit], 3)
    try:
        if zone := _zone(entry.time.offset or clock, at, terminal):
            at = terminal.local(at.replace(tzinfo=zone))
        return Water(at=at, m=metres)
    except ValidationError:
        raise InputError(
            f"Line {entry.line}: {metres:g} m is no height of a tide. Check the unit."
        ) from None
    except ValueError:
        raise InputError(f"Line {entry.line}: {entry.time.offset} is no offset from UTC.") from None


def _zone(clock: str, at: datetime, terminal: Terminal) -> tzinfo | None:
    if clock == "local":
        return None
    if clock == "standard":
        seasons = (datetime(at.year, month, 1, tzinfo=terminal.tz) for month in (1, 7))
        return timezone(min(one.utcoffset() or timedelta() for one in seasons))
    return UTC if clock == "z" else datetime.strptime(clock, "%z").tzinfo


def _left_out(numbers: Sequence[int], lines: Sequence[str]) -> list[str]:
    numbers = sorted(set(numbers))
    told = [
        f"Line {number} has a time without a height or a date, which is left out: "
        + " ".join(lines[number - 1].split())[:80]
        for number in numbers[:SHOWN_LINES]
    ]
    more = len(numbers) - SHOWN_LINES
    return told + [f"The same holds for {more:,} more lines."] * (more > 0)
