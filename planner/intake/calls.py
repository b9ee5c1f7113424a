"""Rows to calls, with every fault of a row found at once."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from pydantic import ValidationError

from planner.intake.cells import cell_reader
from planner.intake.columns import TIMES
from planner.intake.context import BadCell, Context
from planner.intake.duplicates import Found, as_instant
from planner.intake.joint_calls import Listed, joint_calls, outward
from planner.intake.own_plan import OwnPlan
from planner.intake.remarks import shown, spans
from planner.intake.table import Row
from planner.intake.times import TimeColumn
from planner.intake.volumes import Cargo
from planner.model.call import OWN_PLAN, Call
from planner.model.errors import describe

ESSENTIAL = frozenset({"vessel", "eta", "discharge_teu", "load_teu"})
# Even in our own form, a bad value in one of these costs the value and not the call.
ONLY_SHOWN = frozenset({"etd", *OWN_PLAN})
Faults = list[tuple[Row, BadCell]]


class CallReader:
    def __init__(self, context: Context) -> None:
        self.context, self.layout, self.schedule = context, context.layout, context.schedule
        rows, sources = context.rows, self.layout.sources
        first, *spares = sources["eta"]
        self.etas = [TimeColumn(first, context, rows)]
        order = self.etas[0].order
        if any(map(self.etas[0].is_empty, rows)):
            self.etas += [TimeColumn(source, context, rows, order) for source in spares]
        self.times = {
            name: [
                self.etas[0] if source == first else TimeColumn(source, context, rows, order)
                for source in sources[name]
            ]
            for name in TIMES
            if name != "eta" and name in sources
        }
        self.cargo, self.own_plan = Cargo(context), OwnPlan(context)
        self.days: set[date] = set()
        self.services: Counter[str] = Counter()
        own: dict[str, Callable[[Row], Any]] = {
            "berth": self.own_plan.berth,
            "cranes": self.own_plan.cranes,
        }
        readers = {name: own.get(name) or cell_reader(name, context) for name in sources}
        self.readers = {name: read for name, read in readers.items() if read}

    def readable_days(self) -> Iterator[date]:
        for row in self.context.rows:
            with suppress(BadCell):  # It is reported when the row itself is read.
                if eta := self._eta(row):
                    yield eta.date()

    def calls(self, start: date | None) -> Iterator[Found]:
        listed = []
        for row in self.context.rows:
            try:
                eta = self._eta(row)
            except BadCell as fault:
                self._call([row], [None], [(row, fault)])
            else:
                if eta and self._in_period(row, eta.date(), start):
                    listed.append(Listed(row, eta))
        for joint in joint_calls(self.context, listed):
            if found := self._call([each.row for each in joint], [each.eta for each in joint], []):
                yield found

    def _call(
        self, rows: list[Row], etas: Sequence[datetime | None], faults: Faults
    ) -> Found | None:
        row = rows[0]
        values = (
            self._fields(row, etas[0], faults)
            if len(rows) == 1
            else self._joined(rows, etas, faults)
        )
        if "vessel" not in values:
            column = self.layout.column_name("vessel")
            if not self.layout.plain and not faults:
                for each in rows:
                    self.context.leave_out(each, "No vessel is named.", column)
                return None
            if all(fault.column != column for _, fault in faults):
                faults.append((row, BadCell("The vessel's name is missing.", column)))
        service = values.get("service", "")
        self.services[service] += 1
        unstated = self.cargo.read(rows, service, values, faults)
        call = self._validated(values, row, faults)
        for at, fault in faults:
            self.context.refuse(at, fault)
        if len(rows) > 1:
            self._account_for(rows, None if faults else call)
        return None if faults or call is None else Found(self.context, row, call, unstated)

    def _joined(
        self, rows: list[Row], etas: Sequence[datetime | None], faults: Faults
    ) -> dict[str, Any]:
        """The outward row's values, and the others' where it has none. The stay covers them all."""
        lead = outward(self.context, rows)
        read = {r.number: self._fields(r, eta, faults) for r, eta in zip(rows, etas, strict=True)}
        values: dict[str, Any] = {}
        for each in (*reversed(read.values()), read[lead.number]):
            values |= each
        for name, pick in (("eta", min), ("etd", max), ("draft_m", max)):
            if stated := [each[name] for each in read.values() if name in each]:
                values[name] = pick(stated, key=_in_order)
        return values

    def _account_for(self, rows: list[Row], call: Call | None) -> None:
        for row in rows[1:]:
            self.context.leave_out(row, f"a part of the call in row {rows[0].number}.")
        if call is None:
            self.context.leave_out(
                rows[0], f"its call, in rows {spans(r.number for r in rows)}, has a fault."
            )
            return
        text = f"{shown(call.label)} is listed {len(rows)} times, and is read as one call."
        if self.cargo.is_given:
            text += f" She discharges {call.discharge_teu:,g} TEU and loads {call.load_teu:,g}."
        for row in rows:
            self.schedule.assumed.add(text, row=row.number)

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

    def _in_period(self, row: Row, day: date, start: date | None) -> bool:
        self.days.add(day)
        days = self.context.options.days
        if start is None or 0 <= (day - start).days < (days or date.max.toordinal()):
            return True
        when = f"before {start}" if day < start else f"after the {days} days from {start}"
        self.schedule.left_out.add(f"Due {when}.", row=row.number)
        return False

    def _fields(self, row: Row, eta: datetime | None, faults: Faults) -> dict[str, Any]:
        values: dict[str, Any] = {"eta": eta} if eta else {}
        for name, read in self.readers.items():
            try:
                value = read(row)
            except BadCell as fault:
                self._report(name, row, fault, faults)
                continue
            if value is not None and name.startswith("hours@"):
                values.setdefault("hours", {})[name.removeprefix("hours@")] = value
            elif value is not None:
                values[name] = value
        for name, columns in self.times.items():
            for column in columns:
                if not column.is_empty(row):
                    try:
                        values[name] = eta if column is self.etas[0] else column.read(row, eta)
                    except BadCell as fault:
                        self._report(name, row, fault, faults)
                    break
        if eta and (etd := values.get("etd")) and as_instant(etd) < as_instant(eta):
            column_name = self.layout.column_name("etd")
            self.schedule.assumed.add(
                "The ETD is before the ETA.", row=row.number, column=column_name
            )
        if self.own_plan.bow:
            try:
                self.own_plan.add_hull(row, values)
            except BadCell as fault:
                self.context.do_without(row, fault)
        return values

    def _report(self, name: str, row: Row, fault: BadCell, faults: Faults) -> bool:
        """True if the call can do without this value."""
        if name in ONLY_SHOWN or not (self.layout.own_names or name in ESSENTIAL):
            self.context.do_without(row, fault)
            return True
        faults.append((row, fault))
        return False

    def _validated(self, values: dict[str, Any], row: Row, faults: Faults) -> Call | None:
        try:
            return Call(**values)
        except ValidationError as error:
            spared = []
            for fault, message in zip(error.errors(), describe(error), strict=True):
                if fault["type"] != "missing":  # That one has been reported as unreadable.
                    name, *inner = map(str, fault["loc"])
                    field = f"hours@{inner[0]}" if name == "hours" else name
                    bad = BadCell(f"{message.partition(': ')[2]}.", self.layout.column_name(field))
                    spared += [name] * self._report(name, row, bad, faults)
        rest = {name: value for name, value in values.items() if name not in spared}
        return self._validated(rest, row, faults) if spared and not faults else None


def _in_order(value: datetime | float) -> float:
    return as_instant(value).timestamp() if isinstance(value, datetime) else value
