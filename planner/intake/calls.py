"""Rows to calls, with every fault of a row found at once."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from typing import Any

from pydantic import ValidationError

from planner.intake.context import BadCell, Context
from planner.intake.numbers import parse_number
from planner.intake.packed import tidy_voyage
from planner.intake.plain import unguard
from planner.intake.schedule import quoted
from planner.intake.table import Row
from planner.intake.times import TimeColumn
from planner.intake.vocabulary import NO, YES, fold, is_missing
from planner.intake.volumes import VolumeColumn
from planner.model.call import Call
from planner.model.errors import describe

TEXTS = ("vessel", "voyage", "call_id", "service", "carrier", "imo")
MEASURES = ("loa_m", "draft_m", "priority", "truck_share", "max_cranes")
# In a terminal's own file, a bad value in one of these costs the value and not the call.
FORGIVEN = ("etd", "loa_m", "draft_m", "max_cranes")
UNIT_AFTER = re.compile(r"(?<=\d)\s?(m|ft|h|%)$", re.I)
METRES_PER_FOOT = 0.3048


class CallReader:
    def __init__(self, context: Context, rows: Sequence[Row]) -> None:
        self.context, self.layout, self.schedule = context, context.layout, context.schedule
        first, *spares = self.layout.sources["eta"]
        self.etas = [TimeColumn(first, context, rows)]
        order = self.etas[0].order
        if any(map(self.etas[0].is_empty, rows)):
            self.etas += [TimeColumn(source, context, rows, order) for source in spares]
        self.volumes = [VolumeColumn(side, context) for side in ("discharge", "load")]
        self.start = context.options.start
        self.days: set[date] = set()
        self.services: Counter[str] = Counter()

        self.readers: dict[str, Callable[[Row], Any]] = {}
        for name, (source, *_) in self.layout.sources.items():
            if name in TEXTS:
                self.readers[name] = partial(self._text, name)
            elif name in MEASURES or name.startswith("hours@"):
                self.readers[name] = partial(self._measure, name)
            elif name in ("etd", "latest_departure"):
                self.readers[name] = partial(_time, TimeColumn(source, context, rows, order))
            elif name in ("allowed_berths", "estimated"):
                self.readers[name] = self._berths if name == "allowed_berths" else self._estimated

    def calls(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Call]]:
        if self.context.options.days and self.start is None:
            self.start = min(self._readable_days(rows), default=None)
        for row in rows:
            faults: list[BadCell] = []
            if call := self._call(row, faults):
                yield row, call
            for fault in faults:
                self.context.refuse(row, fault)

    def _call(self, row: Row, faults: list[BadCell]) -> Call | None:
        values: dict[str, Any] = {}
        try:
            values["eta"] = self._eta(row)
        except BadCell as fault:
            faults.append(fault)
        else:
            if values["eta"] is None or not self._in_period(row, values["eta"].date()):
                return None
        values |= self._fields(row, faults)
        if "vessel" not in values:
            if not self.layout.plain and not faults:
                self.context.leave_out(
                    row, "No vessel is named.", self.layout.column_name("vessel")
                )
                return None
            faults.append(
                BadCell("The vessel's name is missing.", self.layout.column_name("vessel"))
            )
        service = values.get("service", "")
        self.services[service] += 1
        for volume in self.volumes:
            try:
                values[f"{volume.side}_teu"], estimated = volume.read(row, service)
                values["estimated"] = values.get("estimated", False) or estimated
            except BadCell as fault:
                faults.append(fault)
        call = self._validated(values, faults)
        return None if faults else call

    def _eta(self, row: Row) -> datetime | None:
        main = self.etas[0]
        for column in self.etas:
            if not column.is_empty(row):
                if column is not main:
                    text = f"Empty, so the time in {column.name} is taken."
                    self.schedule.assumed.add(text, row=row.number, column=main.name)
                return column.read(row)
        if self.layout.plain:
            raise BadCell("The ETA is missing.", main.name)
        self.context.leave_out(row, "no ETA is given.", main.name)
        return None

    def _readable_days(self, rows: Sequence[Row]) -> Iterator[date]:
        for row in rows:
            with suppress(BadCell):  # It is reported when the row itself is read.
                if eta := self._eta(row):
                    yield eta.date()

    def _in_period(self, row: Row, day: date) -> bool:
        self.days.add(day)
        start, days = self.start, self.context.options.days
        if start is None or 0 <= (day - start).days < (days or date.max.toordinal()):
            return True
        when = f"before {start}" if day < start else f"after the {days} days from {start}"
        self.schedule.left_out.add(f"Due {when}.", row=row.number)
        return False

    def _fields(self, row: Row, faults: list[BadCell]) -> dict[str, Any]:
        values: dict[str, Any] = {"hours": {}}
        for name, read in self.readers.items():
            try:
                value = read(row)
            except BadCell as fault:
                if name == "etd" or (name in FORGIVEN and not self.layout.plain):
                    text = f"{fault.text} The call is read without it."
                    self.schedule.assumed.add(
                        text, *fault.options, row=row.number, column=fault.column
                    )
                else:
                    faults.append(fault)
                continue
            if value is not None and name.startswith("hours@"):
                values["hours"][name.removeprefix("hours@")] = value
            elif value is not None:
                values[name] = value
        return values

    def _validated(self, values: dict[str, Any], faults: list[BadCell]) -> Call | None:
        try:
            return Call(**values)
        except ValidationError as error:
            for fault, message in zip(error.errors(), describe(error), strict=True):
                if fault["type"] != "missing":  # That one has been reported as unreadable.
                    name, *inner = map(str, fault["loc"])
                    column = self.layout.column_name(
                        f"hours@{inner[0]}" if name == "hours" else name
                    )
                    faults.append(BadCell(f"{message.partition(': ')[2]}.", column))
            return None

    def _text(self, name: str, row: Row) -> str | None:
        sources = self.layout.sources[name]
        if self.layout.plain:
            return unguard(sources[0].text(row)) or None
        for source in sources:
            text = " ".join(source.text(row).split())
            text = tidy_voyage(text) if name == "voyage" else text
            # "TBN" is how a ship that is yet to be named is named.
            if not is_missing(text) or (name == "vessel" and text.isalpha() and text.isupper()):
                return text
        return None

    def _measure(self, name: str, row: Row) -> float | None:
        if not (cell := self.layout.text(name, row)):
            return None
        column = self.layout.sources[name][0].column
        suffix = UNIT_AFTER.search(cell)
        value = parse_number(cell[: suffix.start()] if suffix else cell)
        if value is None:
            raise BadCell(f"{quoted(cell)} is not a number.", column.name)
        unit = suffix[1].lower() if suffix else "ft" if "feet" in column.heading.qualifiers else ""
        if unit == "ft":
            self.schedule.assumed.add("Feet are turned into metres.", column=column.name)
            value = round(value * METRES_PER_FOOT, 2)
        if name in FORGIVEN and value == 0 and not self.layout.plain:
            return None
        return value / 100 if unit == "%" else value

    def _berths(self, row: Row) -> tuple[str, ...] | None:
        cell = unguard(self.layout.text("allowed_berths", row))
        names = filter(None, map(str.strip, cell.split("|")))
        column = self.layout.column_name("allowed_berths")
        return tuple(self.context.berth_named(name, column) for name in names) or None

    def _estimated(self, row: Row) -> bool:
        cell = self.layout.text("estimated", row)
        if cell and fold(cell) not in YES | NO:
            raise BadCell(f"{quoted(cell)} is not yes or no.", self.layout.column_name("estimated"))
        return fold(cell) in YES


def _time(column: TimeColumn, row: Row) -> datetime | None:
    return None if column.is_empty(row) else column.read(row)
