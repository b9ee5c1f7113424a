"""Finding the header among titles, and naming its columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from planner.intake.headings import ARRIVALS, read_heading
from planner.intake.table import Row
from planner.intake.vocabulary import key

SEARCHED_ROWS = 50
# Worth more than any number of other known names.
BOTH_ESSENTIALS = 1000


@dataclass(frozen=True)
class Header:
    labels: list[str]  # As the file has them.
    first: int  # Its place among the table's rows.
    depth: int = 1

    @property
    def names(self) -> list[str]:
        """A different name for every column, for messages and for the planner to pick by."""
        seen: Counter[str] = Counter()
        names = []
        for number, label in enumerate(self.labels, 1):
            seen[label] += 1
            repeated = f"{label} #{number}" if seen[label] > 1 else label
            names.append(repeated if label else f"#{number}")
        return names


def strength(cells: Sequence[str]) -> int:
    """How much a row looks like a schedule's header."""
    headings = [read_heading(cell.strip()) for cell in cells[:200]]
    meanings = {each for heading in headings for each in (*heading.meanings, heading.weak_meaning)}
    known = sum(bool(heading.meanings or heading.weak_meaning) for heading in headings)
    essentials = "vessel" in meanings and not meanings.isdisjoint(ARRIVALS)
    return known + BOTH_ESSENTIALS * essentials


def find_header(rows: Sequence[Row], mapped: Sequence[str] = ()) -> Header | None:
    """The first row that names a vessel and a time, or else the one with most known names."""
    wanted = {key(name) for name in mapped} - {""}

    def score(header: Header) -> int:
        named = len(wanted.intersection(map(key, header.labels))) if wanted else 0
        return strength(header.labels) + 2 * named

    best, best_score = None, 1
    for index, row in enumerate(rows[:SEARCHED_ROWS]):
        header = Header([_label(cell) for cell in row.cells], index)
        if sum(map(bool, header.labels)) < 2:
            continue
        if (deep := _with_second_row(header, rows)) and _is_better(deep, header, rows[index + 1]):
            header = deep
        if (found := score(header)) >= BOTH_ESSENTIALS:
            return header
        if found > best_score:
            best, best_score = header, found
    return best


def likeliest_header(rows: Sequence[Row]) -> Header:
    """With no name known, the first of the fullest rows: the planner can map its columns."""
    fullness = [sum(bool(cell.strip()) for cell in row.cells) for row in rows[:SEARCHED_ROWS]]
    index = next(i for i, filled in enumerate(fullness) if filled >= 0.7 * max(fullness))
    return Header([_label(cell) for cell in rows[index].cells], index)


def _label(cell: str) -> str:
    return " ".join(cell.replace("\0", "").split())[:200]


def _with_second_row(header: Header, rows: Sequence[Row]) -> Header | None:
    """ "Arrival" above "Date" and "Time", or "Volume" above "Discharge" and "Load"."""
    below = rows[header.first + 1].cells if header.first + 1 < len(rows) else []
    if not below or any(char.isdigit() for cell in below for char in cell):
        return None
    labels, group = [], ""
    for top, bottom in zip_longest(header.labels, map(_label, below), fillvalue=""):
        group = top or (group if bottom else "")
        both = f"{group} {bottom}".strip() if bottom != group else group
        stands_alone = read_heading(bottom).meanings and not read_heading(both).meanings
        labels.append(bottom if stands_alone else both)
    return Header(labels, header.first, depth=2)


def _is_better(deep: Header, header: Header, second: Row) -> bool:
    alone = strength(second.cells)
    return strength(deep.labels) > max(strength(header.labels), alone)
