"""A column of dates: its order of day and month, its year, and the terminal's clock."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from zoneinfo import ZoneInfo

from planner.intake.context import BadCell, Context, Unsettled
from planner.intake.dates import Order, Spelled, parse_clock, parse_date
from planner.intake.layout import Source
from planner.intake.remarks import Cure, quoted
from planner.intake.table import Row
from planner.intake.vocabulary import is_missing
from planner.model.fields import FIRST_YEAR, LAST_YEAR
from planner.model.terminal import Terminal

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
EITHER_ORDER = ("day_first", "month_first")
ORDER_CURES = {
    "dmy": Cure("day_first", label="03/04 is 3 April", is_example=True),
    "mdy": Cure("month_first", label="03/04 is 4 March", is_example=True),
}
Dated = list[tuple[Row, Spelled]]


class TimeColumn:
    def __init__(
        self, source: Source, context: Context, rows: Sequence[Row], like: Order | None = None
    ) -> None:
        """`like` is the ETAs' order, for a lesser column whose own values leave it open."""
        self.source, self.context, self.name = source, context, source.column.name
        self.question = ""
        self.answers: tuple[str | Cure, ...] = EITHER_ORDER
        self.is_arrival = source in context.layout.sources["eta"]
        self.is_cut_off = source in context.layout.sources.get("cut_off", ())
        dated = self._dated(rows)
        self.order = self._order(dated, like)
        self._yearless = next((row for row, spelled in dated if spelled.year is None), None)
        self._years = self._years_by_month(dated) if self._yearless else {}

    def is_empty(self, row: Row) -> bool:
        # A spreadsheet shows an empty date as day zero, or as a bare 00:00.
        text = self.source.text(row)
        return (
            text in ("00:00", "00:00:00")
            or text.startswith("1899-12-3")
            or (len(text) < 16 and is_missing(text))
        )

    def read(self, row: Row, eta: datetime | None = None) -> datetime:
        """A date with no year takes the one that puts it nearest to her `eta`."""
        text = self.source.text(row)
        spelled = parse_date(text)
        if spelled is None or self.source.column.holds_small_numbers:
            raise BadCell(
                f"{quoted(text)} is not a date and time such as 2027-01-04 08:00.", self.name
            )
        spelled = self._with_clock(spelled, row)
        open_to_doubt = (
            self.order is None and not spelled.settled and spelled.first != spelled.second
        )
        if open_to_doubt and (spelled.moment("dmy") or spelled.moment("mdy")):
            raise Unsettled(self.question, self.name, *self.answers)
        moment = spelled.moment(self.order or "dmy")
        if moment and spelled.year is None:
            moment = self._in_its_year(spelled, row, eta)
        if moment is None:
            how = f", read {ORDER_NAMES[self.order]}" if self.order and not spelled.settled else ""
            raise BadCell(f"{quoted(text)} is no day in the calendar{how}.", self.name)
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise BadCell(
                f"{quoted(text)} is not in the years {FIRST_YEAR} to {LAST_YEAR}.", self.name
            )
        if spelled.clock is None and (self.is_arrival or self.is_cut_off):
            self._assume("No time of day is given, so 00:00 is taken.", row)
        if moment.second and not self.context.layout.plain:
            moment = moment.replace(second=0)
        return self._on_terminal_clock(moment, row)

    def _in_its_year(self, spelled: Spelled, row: Row, eta: datetime | None) -> datetime | None:
        order = self.order or "dmy"
        # By the day as it is written, since 31 December 24:00 is a moment in January.
        month = (spelled._replace(clock=None).moment(order) or datetime.min).month
        if eta is None or self.context.layout.own_names:
            return spelled.moment(order, self._year(row, month))
        return spelled.moment(order, eta.year + round((eta.month - month) / 12))

    def _assume(self, text: str, row: Row | None = None, *options: str) -> None:
        number = row.number if row else None
        self.context.schedule.assumed.add(text, *options, row=number, column=self.name)

    def _dated(self, rows: Sequence[Row]) -> Dated:
        return [(row, spelled) for row in rows if (spelled := parse_date(self.source.text(row)))]

    def _with_clock(self, spelled: Spelled, row: Row) -> Spelled:
        column = self.source.clock
        if column is None or (spelled.clock and spelled.clock.since_midnight):
            return spelled
        if is_missing(text := row.cells[column.index]):
            return spelled
        if (clock := parse_clock(text)) is None:
            raise BadCell(f"{quoted(text)} is not a time of day such as 08:00.", column.name)
        return spelled._replace(clock=clock)

    def _order(self, dated: Dated, like: Order | None) -> Order | None:
        if not (unsettled := [each for each in dated if not each[1].settled]):
            return None
        shown = _orders_shown(unsettled)
        asked = self.context.options.day_first
        if asked is not None and (like is None or len(shown) != 1):
            return "dmy" if asked else "mdy"
        if _is_year_first([spelled for _, spelled in unsettled]):
            self._assume(
                "Dates are read year first, since they span years otherwise.", None, *EITHER_ORDER
            )
            return "ymd"
        # The rows of other terminals, and the column's name, can settle what these rows cannot.
        shown = shown or _orders_shown(self._dated(self.context.all_rows))
        if len(shown) == 2:
            day, month = (self._example(shown[order]) for order in ("dmy", "mdy"))
            self.question = (
                f"Dates are day first in {day} but month first in {month}. Mend the file, "
                "or say which is right."
            )
            return None
        order = next(iter(shown), None) or _order_in_name(self.name) or like
        if order is None and (order := _order_elsewhere(self.context)):
            self._assume(f"Dates are read {ORDER_NAMES[order]}, as the file's other dates show.")
        elif order is None:
            self.answers = _likelier_first([spelled for _, spelled in unsettled])
            row = next(
                (row for row, each in unsettled if each.first != each.second), unsettled[0][0]
            )
            self.question = (
                f"Day and month cannot be told apart, as in {self._example(row)}. "
                "Say which comes first."
            )
        elif like is None:
            because = f", as {self._example(shown[order])} shows" if shown else ""
            self._assume(f"Dates are read {ORDER_NAMES[order]}{because}.")
        return order

    def _example(self, row: Row) -> str:
        return f"row {row.number} ({quoted(self.source.text(row))})"

    def _years_by_month(self, dated: Dated) -> dict[int, int]:
        order = self.order or "dmy"
        stated = [moment.year for _, each in dated if each.year and (moment := each.moment(order))]
        year = self.context.options.year or self.context.title_year or min(stated, default=None)
        if year is None:
            return {}
        days = (each._replace(clock=None).moment(order) for _, each in dated)
        months = {day.month for day in days if day}
        crosses_new_year = bool(months) and min(months) <= 3 and max(months) >= 10
        return {month: year + (crosses_new_year and month <= 6) for month in range(1, 13)}

    def _year(self, row: Row, month: int) -> int:
        for column in self.context.layout.meaning("year"):
            if re.fullmatch(r"[0-9]{4}", row.cells[column.index]):
                return int(row.cells[column.index])
        # In our own form a missing year is a slip, unless the planner says otherwise.
        if not self._years or (self.context.layout.plain and not self.context.options.year):
            example = self._example(self._yearless or row)
            raise Unsettled(
                f"Dates have no year, as in {example}. Say which year the first one is in.",
                self.name,
                "year",
            )
        self._assume(f"No year is given, so {self._years[month]} is taken.", row, "year")
        return self._years[month]

    def _on_terminal_clock(self, moment: datetime, row: Row) -> datetime:
        """With the terminal's offset, if there is a terminal."""
        terminal = self.context.terminal
        if moment.tzinfo is None and "utc" in self.source.column.heading.qualifiers:
            moment = moment.replace(tzinfo=UTC)
        if terminal is None:
            if moment.tzinfo:
                self._assume(
                    "Times keep their offsets, since no terminal gives a time zone.",
                    None,
                    "terminal",
                )
            return moment
        if moment.tzinfo is None and (offset := steady_offset(moment.date(), terminal.timezone)):
            return datetime.combine(moment, moment.time(), offset)
        local = terminal.local(moment)
        wall = local.replace(tzinfo=None)
        if moment.tzinfo:
            if moment.utcoffset() != local.utcoffset():
                self._assume(f"Times with an offset are turned into {terminal.timezone} time.")
        elif wall != moment:
            self._assume(
                f"The clocks skip {moment:%Y-%m-%d %H:%M} for daylight saving, "
                f"so {wall:%H:%M} is taken.",
                row,
            )
        elif clocks_change_at(wall, terminal):
            self._assume(
                f"{moment:%Y-%m-%d %H:%M} comes twice as daylight saving ends. The first is taken "
                f"(offset {local:%z}); give an offset for the second.",
                row,
            )
        return local


@lru_cache(maxsize=1024)
def steady_offset(day: date, zone: str) -> timezone | None:
    """The day's one offset, unless the clocks change on it."""
    ends = (time.min, time.min.replace(fold=1), time.max, time.max.replace(fold=1))
    offsets = {datetime.combine(day, end, ZoneInfo(zone)).utcoffset() for end in ends}
    return timezone(offsets.pop() or timedelta()) if len(offsets) == 1 else None


def clocks_change_at(wall: datetime, terminal: Terminal) -> bool:
    zone = terminal.tz
    return zone.utcoffset(wall) != zone.utcoffset(wall.replace(fold=1))


def _orders_shown(dated: Dated) -> dict[Order, Row]:
    """Each order that some row proves, by being a date in that order alone."""
    shown: dict[Order, Row] = {}
    for row, spelled in dated:
        if not spelled.settled and (spelled.first > 12) != (spelled.second > 12):
            order: Order = "dmy" if spelled.first > 12 else "mdy"
            if order not in shown and spelled.moment(order):
                shown[order] = row
    return shown


def _order_elsewhere(context: Context) -> Order | None:
    """What the other tables' ETAs and the times of departure show, if they agree."""
    dated = [
        (row, spelled)
        for table in context.tables
        for name in ("eta", "etd")
        for source in table.layout.sources.get(name, ())
        for row in table.all_rows
        if (spelled := parse_date(source.text(row)))
    ]
    shown = _orders_shown(dated)
    return next(iter(shown)) if len(shown) == 1 else None


def _likelier_first(dates: list[Spelled]) -> tuple[Cure, ...]:
    """A schedule's dates lie close together, and in the wrong order they are months apart."""

    def span(order: Order) -> timedelta:
        days = [day for each in dates if (day := each._replace(clock=None).moment(order))]
        return max(days) - min(days) if days else timedelta.max

    orders: list[Order] = ["dmy", "mdy"]
    return tuple(ORDER_CURES[order] for order in sorted(orders, key=span))


def _order_in_name(name: str) -> Order | None:
    if re.search(r"(?:dd|tt)\W?mm", name, re.I):
        return "dmy"
    return "mdy" if re.search(r"mm\W?dd", name, re.I) else None


def _is_year_first(dates: list[Spelled]) -> bool:
    """26/08/17 and 26/08/19 are two days apart, not two years."""
    if any(each.year is None or each.year > 31 or each.first < 20 for each in dates):
        return False
    days = [each._replace(clock=None).moment("ymd") for each in dates]
    real = [day for day in days if day]
    years = {each.year for each in dates}
    return len(real) == len(days) and len(years) > 1 and max(real) - min(real) < timedelta(days=300)
