"""A gate log or a unit list, read into totals by the hour. No plate or name leaves this file."""

import csv
import io
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from statistics import median
from typing import Annotated, Literal

from pydantic import Field

from planner.explain.wording import hours_from
from planner.intake.containers import is_bare_text, open_container
from planner.intake.dates import Order, Spelled, parse_clock, parse_date
from planner.intake.encoding import decode
from planner.intake.headings import read_heading
from planner.intake.limits import MB, check_size
from planner.intake.remarks import spans
from planner.intake.vocabulary import INWARD, OUTWARD, fold, key
from planner.learn.hours import hour_number
from planner.model.errors import InputError, about
from planner.model.fields import FIRST_YEAR, LAST_YEAR, Frozen
from planner.model.terminal import Terminal

GateRows = Literal["trucks", "boxes"]
# Hours since 1970 on the terminal's standard clock, and the rows in each.
Hourly = dict[Annotated[int, Field(ge=0, le=2_100_000)], Annotated[int, Field(ge=1, le=10**8)]]

MAX_LOG_BYTES = 100 * MB
HEADER_ROWS = 30
# A box that stays longer than this was not driven in and out by one truck.
LONGEST_VISIT_H = 6
NAMES = {
    "time_in": "time in|gate in|gate in time|gate in date|in time|in gate|ingate time|entry time"
    "|arrival time|timestamp|date time|date in|date|time|반입일시|진입시간|进场时间|搬入日時",
    "clock": "time|time in|in time|hour|entry time",
    "time_out": "time out|gate out|gate out time|out time|out gate|exit time|반출일시|出场时间",
    "category": "category|cat|direction|move type|transaction type|tran type|type|구분|进出口",
    "visit": "o/b actual visit|o/b visit|outbound visit|vessel visit|call id",
    "box": "container|container no|container number|container id|cntr|cntr no|unit|unit nbr"
    "|unit id|box|컨테이너번호|箱号",
}
EXPORTS = {*OUTWARD, "exprt", "re"} - {"out", "outbound", "o"}
OTHERS = {*INWARD, "imprt", "di", "dm", "rm", "empty", "empties", "mt", "mty", "storage", "strge"}
OTHERS = (OTHERS - {"in", "inbound"}) | {"공컨", "空箱", "vazio", "vacio", "leer", "vide"}


class ShipTotals(Frozen):
    vessel: str
    voyage: str
    hours: Hourly


class GateTotals(Frozen):
    rows: GateRows
    others: Hourly
    exports: tuple[ShipTotals, ...]
    notes: tuple[str, ...] = ()


def read_gate_log(
    data: bytes,
    name: str,
    terminal: Terminal,
    rows: GateRows | None = None,
    day_first: bool | None = None,
) -> GateTotals:
    with about(name):
        try:
            return _totals(*_cells(data, terminal.timezone), terminal, rows, day_first)
        except csv.Error:
            raise InputError('A cell opens a quote (") and does not close it.') from None


def _tables(data: bytes, timezone: str) -> Iterator[Iterator[tuple[int, list[str]]]]:
    """Each way to see the file as numbered rows. A text may be far longer than a schedule."""
    check_size(data, MAX_LOG_BYTES)
    if not is_bare_text(data):
        try:
            for read in open_container(data, None, timezone).sheets.values():
                yield ((row.number, row.cells) for row in read().rows)
        except InputError as error:
            raise InputError(*error.messages, "A gate log can be longer as a CSV file.") from None
        return
    text = decode(data, timezone=timezone).text
    for separator in ",;\t|":
        yield enumerate(csv.reader(io.StringIO(text, newline=None), delimiter=separator), 1)


def _cells(data: bytes, timezone: str) -> tuple[dict[str, str], dict[int, dict[str, str]]]:
    """The names of the columns that are read, and their cells by row."""
    for table in _tables(data, timezone):
        for _, header in islice(table, HEADER_ROWS):
            columns = _columns(header)
            if columns.keys() >= {"time_in", "category"}:
                names = {name: header[at].strip() for name, at in columns.items()}
                columns.pop("box", None)
                return names, {
                    number: {name: row[at].strip() for name, at in columns.items() if at < len(row)}
                    for number, row in table
                    if any(map(str.strip, row))
                }
    raise InputError(
        "A gate log needs the columns time_in and category (export, import or empty). "
        "For exports it also needs vessel and voyage."
    )


def _columns(header: list[str]) -> dict[str, int]:
    keys, columns = [key(name[:80]) for name in header], dict[str, int]()
    for name, words in NAMES.items():
        places = [keys.index(key(word)) for word in words.split("|") if key(word) in keys]
        if name == "time_in":  # Of a date and a time in two columns, the date.
            places.sort(key=lambda at: not ("date" in keys[at] and len(places) > 1))
        if free := [at for at in places if at not in columns.values()]:
            columns[name] = free[0]
    for at, name in enumerate(header):
        heading = read_heading(name)
        meaning = "".join(heading.meanings or heading.guess).removesuffix("_out")
        if meaning in ("vessel", "voyage") and "in" not in heading.qualifiers:
            columns.setdefault(meaning, at)
    return columns


def _totals(
    names: dict[str, str],
    cells: dict[int, dict[str, str]],
    terminal: Terminal,
    rows: GateRows | None,
    day_first: bool | None,
) -> GateTotals:
    times = _times(cells, "time_in", terminal, day_first)
    rows = rows or ("boxes" if "box" in names else "trucks")
    taken = "; ".join(f"{field} = {name}" for field, name in names.items() if field != "box")
    notes = [f"Columns read: {taken}."]
    kinds = {number: _kind(row.get("category", "")) for number, row in cells.items()}
    if "time_out" in names:
        left = _times(cells, "time_out", terminal, day_first)
        imports = [number for number, kind in kinds.items() if kind == "import"]
        stays = [hours_from(times[n], left[n]) for n in imports if n in times and n in left]
        if stays and median(stays) > LONGEST_VISIT_H:
            notes.append("Imports came in by ship. Their trucks are counted when the boxes left.")
            # A box that left after the list's last entry would stretch the log by empty days.
            last = max(times.values())
            for number in imports:
                times.pop(number, None)
                if number in left and left[number] <= last:
                    times[number] = left[number]
                else:
                    del kinds[number]
    others: Counter[int] = Counter()
    exports: dict[tuple[str, str], Counter[int]] = {}
    unread: dict[str, list[int]] = {}
    for number, kind in kinds.items():
        row = cells[number]
        if number not in times or not kind:
            why = "no date with a time of day" if kind else "no category of export, import or empty"
            unread.setdefault(why, []).append(number)
        elif kind == "export":
            ship = (row.get("vessel", "")[:200], (row.get("voyage") or row.get("visit", ""))[:200])
            exports.setdefault(ship, Counter())[hour_number(terminal, times[number])] += 1
        else:
            others[hour_number(terminal, times[number])] += 1
    for why, numbers in unread.items():
        where = spans(numbers[:20]) + " and more" * (len(numbers) > 20)
        notes.append(f"Rows with {why} are left out: {len(numbers):,} (rows {where}).")
    if not (others or exports):
        raise InputError("No row could be read as a truck.", *notes)
    ships = (ShipTotals(vessel=v, voyage=voyage, hours=n) for (v, voyage), n in exports.items())
    return GateTotals(rows=rows, others=others, exports=tuple(ships), notes=tuple(notes))


def _kind(category: str) -> str:
    words = fold(category).replace("_", " ").split()
    if "empty" in words:
        return "empty"
    if not EXPORTS.isdisjoint(words):
        return "export"
    if any(word in INWARD or word == "imprt" for word in OTHERS.intersection(words)):
        return "import"
    return "" if OTHERS.isdisjoint(words) else "empty"


def _times(
    cells: dict[int, dict[str, str]], column: str, terminal: Terminal, day_first: bool | None
) -> dict[int, datetime]:
    spelled = {}
    for number, row in cells.items():
        date = parse_date(row.get(column, ""))
        if date and not date.clock and column == "time_in":
            date = date._replace(clock=parse_clock(row.get("clock", "")))
        if date and date.clock and date.year is not None:
            spelled[number] = date
    order = _order([date for date in spelled.values() if not date.settled], day_first)
    return {
        number: terminal.local(moment)
        for number, date in spelled.items()
        if (moment := date.moment(order)) and FIRST_YEAR <= moment.year <= LAST_YEAR
    }


def _order(dates: list[Spelled], day_first: bool | None) -> Order:
    days, months = any(d.first > 12 for d in dates), any(d.second > 12 for d in dates)
    if days != months:
        return "dmy" if days else "mdy"
    if dates and day_first is None:
        raise InputError("Day and month cannot be told apart. Say which comes first.")
    return "dmy" if day_first else "mdy"
