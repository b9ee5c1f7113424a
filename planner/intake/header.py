"""Finding the header among titles, and naming its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from planner.intake.headings import ARRIVALS, VOLUMES, read_heading
from planner.intake.table import Row
from planner.intake.vocabulary import key

SEARCHED_ROWS = 50
# Worth more than any number of other known names.
BOTH_ESSENTIALS = 1000
# Found only among unknown words, as they can be in a title too.
GUESSED_ESSENTIALS = 500
DEEPEST = 3
BOX_SIZE = re.compile(r"(?<!\d)(?:20|40|45)(?!\d)")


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
    known = sum(bool(each.meanings or each.weak_meaning or each.guess) for each in headings)
    if _has_essentials(meanings):
        return known + BOTH_ESSENTIALS
    return known + GUESSED_ESSENTIALS * _has_essentials(meanings | {h.guess for h in headings})


def _has_essentials(meanings: set[str]) -> bool:
    return "vessel" in meanings and not meanings.isdisjoint(ARRIVALS)


def header_at(rows: Sequence[Row], index: int) -> Header:
    """The names in this row, joined with those of the rows below if it only groups them."""
    header = best = Header([_label(cell) for cell in rows[index].cells], index)
    while header.depth < DEEPEST and (deep := _with_next_row(header, rows)):
        if _is_better(deep, best, rows[index + header.depth]):
            best = deep
        header = deep
    return best


def find_header(rows: Sequence[Row], mapped: Sequence[str] = ()) -> Header | None:
    """The first row that names a vessel and a time, or else the one with most known names."""
    wanted = {key(name) for name in mapped} - {""}

    def score(header: Header) -> int:
        named = len(wanted.intersection(map(key, header.labels))) if wanted else 0
        return strength(header.labels) + 2 * named

    best, best_score = None, 1
    for index, row in enumerate(rows[:SEARCHED_ROWS]):
        if sum(bool(cell.strip()) for cell in row.cells) < 2:
            continue
        header = header_at(rows, index)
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


def _with_next_row(header: Header, rows: Sequence[Row]) -> Header | None:
    """ "Arrival" above "Date" and "Time", or "Volume" above "Discharge" and "Load"."""
    place = header.first + header.depth
    below = rows[place].cells if place < len(rows) else []
    if not below or any(char.isdigit() for cell in below for char in BOX_SIZE.sub("", cell)):
        return None
    labels, group = [], ""
    for top, bottom in zip_longest(header.labels, map(_label, below), fillvalue=""):
        group = top or (group if bottom else "")
        both = group if f" {group}".endswith(f" {bottom}") else f"{group} {bottom}".strip()
        if _stands_alone(bottom, both):
            own = read_heading(bottom)
            in_teu = "teu" in read_heading(both).words - own.words and own.meanings[0] in VOLUMES
            both = f"{bottom} TEU" if in_teu else bottom
        labels.append(both)
    return Header(labels, header.first, header.depth + 1)


def _stands_alone(bottom: str, both: str) -> bool:
    """ "LOA" under "Particulars" does. "ETA" under "Next port" does not."""
    own, joined = read_heading(bottom), read_heading(both)
    changed = joined.words & {"elsewhere", "another_thing"} or joined.guess not in (
        "",
        *own.meanings,
    )
    return bool(own.meanings) and not joined.meanings and not changed


def _splits_volumes(header: Header, last: Row) -> bool:
    """Under "Import", 20' and 40', or Full and Empty: the first of them is not the whole."""
    own = [
        cell
        for top, cell in zip_longest(header.labels, map(_label, last.cells), fillvalue="")
        if cell not in ("", top)
    ]
    parts = [c for c in own if BOX_SIZE.match(c) or "another_thing" in read_heading(c).words]
    return len(parts) > 1 and all(cell in parts or read_heading(cell).words for cell in own)


def _is_better(deep: Header, header: Header, last: Row) -> bool:
    if _splits_volumes(header, last):
        return True
    found, above, alone = strength(deep.labels), strength(header.labels), strength(last.cells)
    # A name that spans the rows shows that they are one header, whatever the last says alone.
    spans = any(
        top and top == _label(low) for top, low in zip(header.labels, last.cells, strict=False)
    )
    if spans and header.labels != [_label(cell) for cell in last.cells] and alone > 1:
        return found >= above
    if "elsewhere" in {word for label in header.labels for word in read_heading(label).words}:
        return found > above and alone > 1
    return found > max(above, alone)
