"""A grid of text: what every kind of file is turned into."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from planner.intake.limits import MAX_COLUMNS, MAX_ROWS, SPARE_ROWS, too_many_columns, too_many_rows


class Exact(str):
    """A number that the file stored as one, so that its point can only be a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int  # As a spreadsheet shows it. In JSON, the record's. 0 outside the grid.
    cells: list[str]
    carried: frozenset[int] = frozenset()  # Columns whose cell is merged with the one above.

    @property
    def lone_text(self) -> str:
        """Its one filled cell, if it has only one, as a title has."""
        filled = [cell for cell in self.cells if cell.strip()]
        return " ".join(filled[0].split()) if len(filled) == 1 else ""


@dataclass(frozen=True)
class Table:
    rows: list[Row]  # Without the blank ones.
    separator: str = ""  # Of delimited text, where a stray one can shift cells.
    hidden: frozenset[int] = frozenset()  # The numbers of the rows that the file does not show.
    warnings: tuple[str, ...] = ()
    name: str = ""  # Of its sheet.


def with_merges(rows: list[Row], carried: Mapping[int, set[int]]) -> list[Row]:
    """`carried` has the merged columns by row number."""
    if not carried:
        return rows
    return [row._replace(carried=frozenset(carried.get(row.number, ()))) for row in rows]


def filled_rows(grid: Iterable[list[str]], first: int = 1) -> list[Row]:
    """Number the rows and drop the blank ones. Stops at once when a limit is passed."""
    rows = []
    for number, cells in enumerate(grid, first):
        if not "".join(cells).strip():
            continue
        if len(cells) > MAX_COLUMNS and "".join(cells[MAX_COLUMNS:]).strip():
            raise too_many_columns()
        rows.append(Row(number, cells[:MAX_COLUMNS]))
        if len(rows) > MAX_ROWS + SPARE_ROWS:
            raise too_many_rows()
    return rows
