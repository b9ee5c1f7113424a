"""Rows with more cells than the header, because a value held an unquoted separator.

The cells are laid back over the columns in the way that best matches the kinds of value (date,
time, number, text) in the sound rows. A column is certain if every best way gives it the same.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from planner.intake.dates import parse_date
from planner.intake.table import Row
from planner.intake.vocabulary import is_missing

MOST_STRAYS = 8
# Rows of one shape are solved once. This bounds the time that a file of odd shapes can take.
MOST_SHAPES = 500
SAMPLED_ROWS = 500
# Costs. A comma with a space after it is how prose is written, so joining there is free.
TIGHT_JOIN, ODD_EMPTY, MISFIT = 2, 1, 10

Kinds = tuple[str, ...]
Span = tuple[int, int]


class Realigner:
    def __init__(self, rows: Sequence[Row], width: int, separator: str, dated: set[int]) -> None:
        """`dated` are the columns known to hold dates, in case no row is sound."""
        self.width, self.separator = width, separator
        # Separators that end every row alike are no strays.
        self.usual = min((len(row.cells) for row in rows if len(row.cells) >= width), default=0)
        sound = [row for row in rows if self.is_sound(row) and len(row.cells) >= width]
        self.seen = [
            {_kind(row.cells[index]).lower() for row in sound[:SAMPLED_ROWS]}
            or ({"date"} if index in dated else {"text", "number", "clock", "empty"})
            for index in range(width)
        ]
        self._solved: dict[Kinds, list[Span | None]] = {}

    def is_sound(self, row: Row) -> bool:
        extra = row.cells[self.width :]
        return not extra or (len(row.cells) == self.usual and not "".join(extra).strip())

    def realign(self, row: Row) -> list[str | None]:
        """A value for each column, or None where it is not certain."""
        cells = row.cells
        while len(cells) > self.width + MOST_STRAYS and not cells[-1].strip():
            cells = cells[:-1]
        kinds = tuple(map(_kind, cells))
        if kinds not in self._solved:
            if len(cells) > self.width + MOST_STRAYS or len(self._solved) >= MOST_SHAPES:
                return [None] * self.width
            self._solved[kinds] = self._solve(kinds)
        return [span and self.separator.join(cells[slice(*span)]) for span in self._solved[kinds]]

    def _solve(self, kinds: Kinds) -> list[Span | None]:
        """Shortest paths over (column, cells used), forwards and then backwards."""
        steps = [list(self._steps(column, kinds)) for column in range(self.width)]
        forward = [{0: 0}]
        for column_steps in steps:
            reached: dict[int, int] = {}
            for start, end, cost in column_steps:
                if start in forward[-1]:
                    total = forward[-1][start] + cost
                    reached[end] = min(total, reached.get(end, total))
            forward.append(reached)
        # Empty cells may be left over at the end.
        ends = {end: cost for end, cost in forward[-1].items() if set(kinds[end:]) <= {"empty"}}
        best = {end for end, cost in ends.items() if cost == min(ends.values())}
        spans: list[Span | None] = []
        for column in reversed(range(self.width)):
            taken = [
                (start, end, cost)
                for start, end, cost in steps[column]
                if end in best and forward[column].get(start) == forward[column + 1][end] - cost
            ]
            best = {start for start, _, _ in taken}
            all_empty = all(kinds[start:end] == ("empty",) for start, end, _ in taken)
            certain = taken and (all_empty or (len(taken) == 1 and taken[0][2] < MISFIT))
            spans.append(taken[0][:2] if certain else None)
        return spans[::-1]

    def _steps(self, column: int, kinds: Kinds) -> Iterator[tuple[int, int, int]]:
        last_end = column + 1 + len(kinds) - self.width
        for start in range(column, last_end):
            for end in range(start + 1, last_end + 1):
                yield start, end, self._cost(column, kinds[start:end])

    def _cost(self, column: int, kinds: Kinds) -> int:
        kind, seen = kinds[0].lower(), self.seen[column]
        joins = 0
        if len(kinds) > 1:
            if self.separator == "," and set(kinds) == {"number"}:
                # Unquoted thousands look like two volumes. Neither reading may win by its cost.
                kind = "number"
            elif {each.lower() for each in kinds} <= {"text", "number"}:
                kind, joins = "text", TIGHT_JOIN * sum(each.islower() for each in kinds[1:])
            else:
                return MISFIT * len(kinds)
        if kind in seen or (kind == "number" and "text" in seen):
            return joins
        return joins + (ODD_EMPTY if kind == "empty" or seen == {"empty"} else MISFIT)


@lru_cache(maxsize=65_536)
def _kind(cell: str) -> str:
    """In capitals if the cell begins with a space."""
    text = cell.strip()
    if is_missing(text):
        return "empty"
    if re.fullmatch(r"[-+]?[\d.,]+", text) and text.count(".") < 2:
        kind = "number"
    elif re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text):
        kind = "clock"
    else:
        kind = "date" if parse_date(text) else "text"
    return kind.upper() if cell[0] == " " else kind
