"""The tables of one sheet or page: one below another, or side by side."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from planner.intake.header import Header, find_header, header_at, likeliest_header
from planner.intake.headings import ARRIVALS, read_heading
from planner.intake.table import Row
from planner.intake.vocabulary import begins_a_note, is_missing, key, says_cancelled, says_total

# No header has a date or a long number in it. This spares most rows a closer look.
FIGURES = re.compile(r"\d[-/.:]\d|\d{3}")
PAGE_NUMBER = re.compile(r"page \d+(?: ?(?:of|/) ?\d+)?", re.I)
MOST_TITLES = 3


@dataclass(frozen=True)
class Part:
    titles: list[Row]
    header: Header
    heading: list[Row]
    body: list[Row]
    name: str = ""  # For the planner to pick it by.

    @property
    def title(self) -> str:
        return _title(self.titles)

    @property
    def title_texts(self) -> list[str]:
        return [" ".join(filter(None, map(str.strip, row.cells))) for row in self.titles]

    @property
    def rows(self) -> list[Row]:
        return [*self.titles, *self.heading, *self.body]


def split_tables(rows: list[Row], mapped: Sequence[str]) -> list[Part]:
    header = find_header(rows, mapped) or likeliest_header(rows)
    parts = [each for part in _stacked(rows, header) for each in _side_by_side(part)]
    titles = Counter(part.title for part in parts)
    return [
        replace(
            part, name=part.title[:80] if part.title and titles[part.title] == 1 else f"Table {n}"
        )
        for n, part in enumerate(parts, 1)
    ]


def _stacked(rows: list[Row], header: Header) -> Iterator[Part]:
    begins, index = 0, header.first + header.depth
    while index < len(rows):
        below = header.first + header.depth
        if not (found := _header_at(rows, index) or _strange_header_at(rows, index, header)):
            index += 1
            continue
        top = index
        while top > max(below, index - MOST_TITLES) and _is_title(rows[top - 1]):
            top -= 1
        title = _title(rows[top:index])
        # A header that a new page repeats begins no new table.
        same = list(map(key, found.labels)) == list(map(key, header.labels))
        if not same or title not in ("", _title(rows[begins : header.first])):
            yield Part(
                rows[begins : header.first], header, rows[header.first : below], rows[below:top]
            )
            begins, header = top, found
        index += found.depth
    below = header.first + header.depth
    yield Part(rows[begins : header.first], header, rows[header.first : below], rows[below:])


def _header_at(rows: list[Row], index: int) -> Header | None:
    """A header has a ship's column, and known words in many of its other cells."""
    row = rows[index]
    if FIGURES.search(" ".join(row.cells)) or row.lone_text:
        return None
    header = header_at(rows, index)
    headings = [read_heading(label) for label in header.labels if label]
    ships = [
        each for each in headings if "vessel" in (*each.meanings, each.weak_meaning, each.guess)
    ]
    timed = any(
        {*each.meanings, each.weak_meaning, each.guess} & set(ARRIVALS) for each in headings
    )
    named = any(each.meanings for each in ships)
    known = sum(
        bool(each.meanings or each.guess or each.weak_meaning or each.qualifiers)
        for each in headings
    )
    if (
        ships
        and known > 1
        and (timed or named)
        and (2 * known >= len(headings) or (timed and named))
    ):
        return header
    return None


def _strange_header_at(rows: list[Row], index: int, header: Header) -> Header | None:
    """A table of something else, such as tides: names with no figure, set apart, above figures."""
    above, row = rows[index - 1], rows[index]
    if (above.number and row.number <= above.number + 1) or index == header.first + header.depth:
        return None
    filled = [cell.strip() for cell in row.cells if cell.strip()]
    if len(filled) < (3 if above.number else 2) or any(map(str.isdigit, "".join(filled))):
        return None
    if any(is_missing(cell) or says_cancelled(cell) for cell in filled):
        return None
    below = rows[index + 1].cells if index + 1 < len(rows) else []
    return header_at(rows, index) if any(map(str.isdigit, "".join(below))) else None


def _is_title(row: Row) -> bool:
    return bool(row.lone_text) and not says_total(row.lone_text)


def _title(rows: Sequence[Row]) -> str:
    texts = (PAGE_NUMBER.sub("", row.lone_text).strip(" -=_*") for row in reversed(rows))
    return next((text for text in texts if text and not begins_a_note(text)), "")


def _side_by_side(part: Part) -> list[Part]:
    labels = part.header.labels
    headings = [read_heading(label) for label in labels]
    ships = [i for i, each in enumerate(headings) if each.meanings[:1] == ("vessel",)]
    ships = [i for i in ships if labels[i] == labels[ships[0]]]
    if len(ships) < 2:
        return [part]
    lead = ships[0] - next(i for i, label in enumerate(labels) if label)
    starts = [0, *(ship - lead for ship in ships[1:])]
    spans = [slice(*pair) for pair in zip(starts, [*starts[1:], None], strict=True)]
    if not all(any(set(each.meanings) & set(ARRIVALS) for each in headings[s]) for s in spans):
        return [part]
    return [
        Part(
            _cut(part.titles, span),
            replace(part.header, labels=labels[span]),
            _cut(part.heading, span),
            _cut(part.body, span),
        )
        for span in spans
    ]


def _cut(rows: list[Row], span: slice) -> list[Row]:
    return [
        Row(row.number, row.cells[span], frozenset(i - span.start for i in row.carried))
        for row in rows
        if "".join(row.cells[span]).strip()
    ]
