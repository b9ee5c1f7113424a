"""Rows as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable
from datetime import datetime

from app.announce.text import one_line
from planner.intake import guard


def write_rows(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    """Without a byte-order mark Excel garbles anything but ASCII; with one, some programs trip."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in rows)
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cell(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat()
    return guard(one_line(value)) if isinstance(value, str) else value
