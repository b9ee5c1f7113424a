"""A table's columns, and the field that each one feeds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from planner.intake.dates import parse_clock, parse_date
from planner.intake.header import Header
from planner.intake.headings import Heading, read_heading
from planner.intake.numbers import parse_measure
from planner.intake.packed import unpack
from planner.intake.remarks import listing
from planner.intake.table import Row
from planner.intake.vocabulary import is_missing, key, says_total
from planner.model.errors import InputError

SAMPLED_ROWS = 300
SMALL_NUMBER = re.compile(r"-?\d{1,3}(?:[.,]\d+)?(?: ?(?:hrs?|hours|d|days|min))?", re.I)
SPELLED_TIME = re.compile(r"\d:\d|\d[-/]\w+[-/]\d|\d\.\d\d?\.\d")


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    heading: Heading
    sample: tuple[str, ...]  # Values that are not missing.

    @cached_property
    def holds_dates(self) -> bool:
        dates = [parse_date(text) is not None for text in self.sample]
        if all(map(str.isdigit, self.sample)) and sum(dates) < 0.8 * len(dates):
            return False  # Tons or minutes, of which some can pass for a spreadsheet's day.
        return self._mostly(dates) and not self.holds_small_numbers

    @cached_property
    def holds_small_numbers(self) -> bool:
        """Hours or counts. Only under "ETA" itself is 14.06 taken for the 14th of June."""
        small = bool(self.sample) and all(map(SMALL_NUMBER.fullmatch, self.sample))
        return small and not (
            self.heading.meanings == ("eta",) and all(map(parse_date, self.sample))
        )

    @cached_property
    def holds_times(self) -> bool:
        """Beyond doubt: 45000 can pass for a spreadsheet's day, and 12.50 for a time."""
        spelled = any(map(SPELLED_TIME.search, self.sample))
        return spelled and (self.holds_dates or self.holds_clock_times)

    @cached_property
    def figures(self) -> list[float]:
        """Those of its values that are numbers, with or without a unit."""
        return [value for text in self.sample if (value := parse_measure(text)[0]) is not None]

    def is_mostly_between(self, low: float, high: float) -> bool:
        inside = sum(low <= value <= high or value == 0 for value in self.figures)
        return any(self.figures) and inside >= 0.8 * len(self.sample)

    @cached_property
    def holds_clock_times(self) -> bool:
        # Bare digits are a time of day only under a name that says so.
        named = "time" in self.heading.qualifiers or (
            not self.heading.words.isdisjoint(("eta", "etb", "etd", "ata", "atb", "atd"))
            and all(len(text) == 4 for text in self.sample)
        )
        clocks = [parse_clock(t) is not None and (named or not t.isdigit()) for t in self.sample]
        return self._mostly(clocks) and not self.holds_dates

    @staticmethod
    def _mostly(verdicts: list[bool]) -> bool:
        return 2 * sum(verdicts) >= len(verdicts) > 0


@dataclass(frozen=True)
class Source:
    """A column, or one part of its packed cells."""

    column: Column
    packing: tuple[str, ...] = ()
    part: int = 0
    clock: Column | None = None  # Holds the time of day for this column's dates.

    def text(self, row: Row) -> str:
        cell = row.cells[self.column.index]
        return unpack(cell, self.packing)[self.part] if self.packing else cell


@dataclass
class Layout:
    columns: list[Column]
    plain: bool
    sources: dict[str, list[Source]] = field(default_factory=dict)

    @cached_property
    def own_names(self) -> bool:
        """In the plain form to the letter, as `read` writes it. There a row is always a call."""
        return self.plain and any(
            each.name.lower() in ("discharge_teu", "load_teu") for each in self.columns
        )

    def source(self, name: str) -> Source | None:
        return next(iter(self.sources.get(name, ())), None)

    def column_name(self, name: str) -> str:
        return source.column.name if (source := self.source(name)) else name

    def text(self, name: str, row: Row) -> str:
        """The field's cell in this row, or nothing if it only says that the value is missing."""
        for source in self.sources.get(name, ()):
            if not is_missing(text := source.text(row)):
                return text
        return ""

    def meaning(self, *meanings: str) -> list[Column]:
        wanted = [(each,) for each in meanings]
        return [column for column in self.columns if column.heading.meanings in wanted]

    def used(self) -> dict[int, list[str]]:
        """The fields that each column feeds."""
        fields: dict[int, list[str]] = {}
        for name, sources in self.sources.items():
            for column in filter(None, (c for s in sources for c in (s.column, s.clock))):
                fields.setdefault(column.index, []).append(name)
        return fields

    def has(self, name: str) -> bool:
        try:
            self.find(name)
        except InputError:
            return False
        return True

    def find(self, name: str) -> Column:
        """A column by its name, loosely spelled, or by its number."""
        for spell in (str.strip, key):
            for column in self.columns:
                if spell(name) and spell(name) == spell(column.name):
                    return column
        number = re.fullmatch(r"#?([0-9]{1,3})", name)
        if number and 1 <= int(number[1]) <= len(self.columns):
            return self.columns[int(number[1]) - 1]
        names = listing(column.name for column in self.columns)
        raise InputError(f"There is no column {name!r:.60}. The columns are: {names}.")


def _is_a_total(cells: list[str]) -> bool:
    first = next(filter(None, cells))
    return says_total(first) and not any(map(SPELLED_TIME.search, cells))


def describe_columns(header: Header, body: Sequence[Row]) -> Layout:
    # Titles and rows with stray separators would spoil the sample.
    whole = [row for row in body if len(row.cells) <= len(header.labels)] or list(body)
    rows = [
        row.cells for row in whole if sum(map(bool, row.cells)) > 1 and row.cells != header.labels
    ]
    rows = rows[:: max(len(rows) // SAMPLED_ROWS, 1)]
    rows = [cells for cells in rows if not _is_a_total(cells)] or rows
    columns = []
    for index, (label, name) in enumerate(zip(header.labels, header.names, strict=True)):
        cells = (cells[index].strip() for cells in rows if index < len(cells))
        sample = tuple(cell for cell in cells if not is_missing(cell))
        columns.append(Column(index, name, read_heading(label), sample))
    keys = {key(label) for label in header.labels}
    plain = {"vessel", "eta"} <= keys and not keys.isdisjoint({"dischargeteu", "loadteu"})
    return Layout(columns, plain)
