"""A table for readers outside the terminal: CSV for programs, Excel for people."""

import io
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple

import xlsxwriter

from app.announce.csv_file import write_rows
from app.announce.text import offset_note, one_line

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
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True}) as book:
        title = f"{table.title}: {one_line(table.terminal)}"
        book.set_properties({"title": title, "created": table.issued.astimezone(UTC)})
        sheet = book.add_worksheet(table.title)
        bold = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#12395B"})
        plain = book.add_format({"num_format": "@"})
        time_style = cache(lambda note: book.add_format(_time_style(note)))
        for column, (heading, width) in enumerate(table.columns.values()):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, heading, bold)
        for row, cells in enumerate(table.rows(", "), start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell, plain)
                elif isinstance(cell, datetime):
                    style = time_style(offset_note(cell, table.timezone))
                    sheet.write_datetime(row, column, cell, style)
                else:
                    sheet.write_number(row, column, cell)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table.records), len(table.columns) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    return file.getvalue()


def _time_style(note: str) -> dict[str, str | bool]:
    suffix = f'"{note}"' if note else ""
    return {"num_format": f"ddd yyyy-mm-dd hh:mm{suffix}", "align": "left", "shrink": True}
