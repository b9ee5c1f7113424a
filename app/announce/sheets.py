"""An announcement as a table: CSV for programs, Excel for people."""

import csv
import io
from datetime import UTC, datetime

import xlsxwriter

from app.announce.text import csv_bytes, offset_note, one_line
from app.core.formats.announcement import Announcement
from app.core.formats.bulletin import Bulletin, Notice, PublishedWindow

# CSV heading -> Excel heading and column width.
COLUMNS = {
    "vessel": ("Vessel", 28),
    "voyage": ("Voyage", 12),
    "service": ("Service", 14),
    "receiving_opens": ("Receiving opens", 24),
    "cut_off": ("Cut-off", 24),
    "zone": ("Zone", 12),
    "timezone": ("Time zone", 22),
}
STATUS = {"status": ("Status", 12)}
CHANGE = {
    "change": ("Change", 12),
    "previous_receiving_opens": ("Opened before", 24),
    "previous_cut_off": ("Cut-off before", 24),
    "previous_zone": ("Zone before", 12),
}
FORMULA_SIGNS = ("=", "+", "-", "@")


def write_csv(announcement: Announcement) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_columns(announcement))
    writer.writerows(map(_csv_cell, row) for row in _rows(announcement))
    return csv_bytes(text.getvalue())


def write_xlsx(announcement: Announcement) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True}) as book:
        title = f"Receiving windows: {one_line(announcement.terminal)}"
        book.set_properties({"title": title, "created": announcement.issued.astimezone(UTC)})
        sheet = book.add_worksheet("Receiving windows")
        bold = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#12395B"})
        plain = book.add_format({"num_format": "@"})
        for column, (heading, width) in enumerate(_columns(announcement).values()):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, heading, bold)
        for row, cells in enumerate(_rows(announcement), start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell, plain)
                else:
                    style = book.add_format(_time_style(cell, announcement.timezone))
                    sheet.write_datetime(row, column, cell, style)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(announcement.windows), len(_columns(announcement)) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    return file.getvalue()


def _columns(announcement: Announcement) -> dict[str, tuple[str, int]]:
    if isinstance(announcement, Notice):
        return COLUMNS | STATUS | CHANGE
    return COLUMNS | STATUS if isinstance(announcement, Bulletin) else COLUMNS


def _rows(announcement: Announcement) -> list[list[str | datetime]]:
    rows = []
    for window in announcement.windows:
        values = dict(window, timezone=announcement.timezone)
        if isinstance(window, PublishedWindow) and window.previous:
            values |= {f"previous_{name}": value for name, value in window.previous}
        cells = (values.get(name, "") for name in _columns(announcement))
        rows.append([one_line(cell) if isinstance(cell, str) else cell for cell in cells])
    return rows


def _csv_cell(cell: str | datetime) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat()
    return f"'{cell}" if cell.startswith(FORMULA_SIGNS) else cell


def _time_style(moment: datetime, timezone: str) -> dict[str, str | bool]:
    note = offset_note(moment, timezone)
    suffix = f'"{note}"' if note else ""
    return {"num_format": f"ddd yyyy-mm-dd hh:mm{suffix}", "align": "left", "shrink": True}
