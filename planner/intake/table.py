"""A grid of text: what every kind of file is turned into."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from planner.intake.limits import MAX_COLUMNS, MAX_ROWS, SPARE_ROWS, too_many_columns, too_many_rows


class Exact(str):
    """A number that the file stored as one, so that its point can only be a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int  # As a spreadsheet shows it. In JSON, the record's.
    cells: list[str]


@dataclass(frozen=True)
class Table:
    rows: list[Row]  # Without the blank ones.
    separator: str = ""  # Of delimited text, where a stray one can shift cells.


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
