"""The date of each entry, where a table leaves out its year or the order of day and month."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from planner.intake.tides.entries import Entry
from planner.model.errors import InputError

ORDERS = ("day", "month")


def dates_of(entries: Sequence[Entry], first: str, year: int) -> list[date]:
    """`first` is `day` or `month`. After December the year goes up by itself."""
    dates: list[date] = []
    for entry in entries:
        stated, month, day, either_way = entry.day
        if either_way and first == "month":
            month, day = day, month
        year = stated or year + bool(dates and (dates[-1].month, month) == (12, 1))
        try:
            dates.append(date(year, month or 0, day or 0))
        except ValueError:
            raise InputError(
                f"Line {entry.line}: there is no day {day} in month {month} of {year}."
            ) from None
    return dates


def possible_orders(entries: Sequence[Entry], year: int) -> list[str]:
    """Those in which every date exists. A table has every day, which can rule one of them out."""
    readings, faults = {}, []
    for first in ORDERS:
        try:
            readings[first] = dates_of(entries, first, year)
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    if readings.get("day") == readings.get("month"):
        return ["day"]
    unbroken = [
        first
        for first, dates in readings.items()
        if all((after - before).days == 1 for before, after in pairwise(sorted(set(dates))))
    ]
    return unbroken or list(readings)
