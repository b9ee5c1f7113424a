"""The one sheet of an Excel file, with its headings, and set up to print."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

AS_TEXT = {"num_format": "@"}
AS_TIME = {"num_format": "ddd yyyy-mm-dd hh:mm", "align": "left"}


@contextmanager
def headed_sheet(
    file: io.BytesIO, name: str, columns: Sequence[tuple[str, int]], rows: int
) -> Iterator[tuple[xlsxwriter.Workbook, Worksheet]]:
    """`columns` are headings and widths. The block writes the `rows` below them."""
    with xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True}) as book:
        sheet = book.add_worksheet(name)
        bold = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#12395B"})
        for column, (heading, width) in enumerate(columns):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, heading, bold)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, rows, len(columns) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        yield book, sheet
