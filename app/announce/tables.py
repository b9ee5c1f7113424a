"""A table for readers outside the terminal: CSV for programs, Excel for people."""

import io
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple

from app.announce.csv_file import write_rows
from app.announce.text import offset_note, one_line
from app.announce.workbook import AS_TEXT, AS_TIME, headed_sheet

Cell = str | int | datetime


class Table(NamedTuple):
    title: str
    terminal: str
    timezone: str
    issued: datetime
    columns: Mapping[str, tuple[str, int]]
    """By CSV heading, the Excel heading and column width."""
    records: Sequence[Mapping[str, Cell | tuple[str, ...] | None]]

    def rows(self, between_names: str) -> Iterator[list[Cell]]:
        def cell(value: Cell | tuple[str, ...] | None) -> Cell:
            if isinstance(value, tuple):
                value = between_names.join(value)
            return one_line(value or "") if isinstance(value, str | None) else value

        return ([cell(record.get(name)) for name in self.columns] for record in self.records)


def table_csv(table: Table) -> bytes:
    return write_rows(table.columns, table.rows("|"))


def table_xlsx(table: Table) -> bytes:
    file, columns = io.BytesIO(), list(table.columns.values())
    with headed_sheet(file, table.title, columns, len(table.records)) as (book, sheet):
        title = f"{table.title}: {one_line(table.terminal)}"
        book.set_properties({"title": title, "created": table.issued.astimezone(UTC)})
        plain = book.add_format(AS_TEXT)
        time_style = cache(lambda note: book.add_format(_time_style(note)))
        for row, cells in enumerate(table.rows(", "), start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell, plain)
                elif isinstance(cell, datetime):
                    style = time_style(offset_note(cell, table.timezone))
                    sheet.write_datetime(row, column, cell, style)
                else:
                    sheet.write_number(row, column, cell)
    return file.getvalue()


def _time_style(note: str) -> dict[str, str | bool]:
    suffix = f'"{note}"' if note else ""
    return {**AS_TIME, "num_format": AS_TIME["num_format"] + suffix, "shrink": True}
