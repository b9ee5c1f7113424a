"""Any file that holds a tide table, as lines of text."""

import csv
import re
import unicodedata

from planner.intake.containers import is_bare_text, open_container
from planner.intake.encoding import decode
from planner.intake.limits import check_size
from planner.model.errors import InputError

COMMA_AFTER_A_TIME = re.compile(r'\d:\d\d(?: ?[AP]M|Z)?"?,|^\d[\d/.-]{7,9},\d', re.I | re.M)
MAX_LINES, MAX_LINE = 100_000, 2000


def tide_text(data: bytes) -> str:
    """A workbook's sheets follow one another, since some publishers give each month its own."""
    check_size(data)
    if data.startswith(b"%PDF"):
        raise InputError("A PDF cannot be read. Copy the table from it, and paste it here.")
    if is_bare_text(data):
        return decode(data).text
    container = open_container(data, None, "")
    shown = (read() for name, read in container.sheets.items() if name not in container.hidden)
    return "\n".join("\t".join(row.cells) for table in shown for row in table.rows)


def plain_lines(text: str) -> list[str]:
    """In lower case and without accents. A comma that is left may mark decimals."""
    text = unicodedata.normalize("NFKD", text.replace("−", "-").replace("–", "-").casefold())
    text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f\0]", "", text))
    lines = text.splitlines()
    if len(lines) > MAX_LINES or any(len(line) > MAX_LINE for line in lines):
        raise InputError("This is too long for a tide table. Give only the high and low waters.")
    if COMMA_AFTER_A_TIME.search(text):
        return ["\t".join(next(csv.reader([line]), [])) for line in lines]
    return lines
