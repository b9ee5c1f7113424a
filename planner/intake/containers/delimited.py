"""CSV, TSV and rows pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from planner.intake.header import SEARCHED_ROWS, strength
from planner.intake.limits import too_many_rows
from planner.intake.table import Table, filled_rows
from planner.model.errors import InputError

SEPARATORS = "\t,;|，"
EXCEL_HINT = re.compile(r'\A"?sep=([^\w"\n])"?[,;]*$', re.I | re.M)
SAMPLE_CHARS = 30_000
# A spreadsheet can export all of its empty rows, but no more than these.
MAX_LINES = 1_048_576


def read_delimited(text: str) -> Table:
    text = re.sub(r"\r+\n", "\n", text) if "\r\r\n" in text else text.replace("\r\n", "\n")
    text = text.replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise too_many_rows()
    if hint := EXCEL_HINT.match(text):
        separator, text = hint[1], text[hint.end() :]
    else:
        sample = text[:SAMPLE_CHARS]
        separator = max(SEPARATORS, key=lambda each: (_strength(sample, each), sample.count(each)))
    return Table(filled_rows(_records(text, separator)), separator)


def header_strength(text: str) -> int:
    """How well the best separator finds a header."""
    text = text[:SAMPLE_CHARS].replace("\r", "\n")
    return max(_strength(text, separator) for separator in SEPARATORS)


def _strength(sample: str, separator: str) -> int:
    lines = islice(filter(str.strip, sample.split("\n")), SEARCHED_ROWS)
    return max((strength(line.split(separator)) for line in lines), default=0)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    # Spaces are kept where they can be: one after a comma marks that comma as a stray.
    padded_quotes = f'{separator} "' in text or f'{separator}  "' in text
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=padded_quotes)
    number = lines_read = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > lines_read + 1 and _swallows_rows(cells, separator):
                raise _open_quote(number)
            lines_read = reader.line_num
            yield cells
    except csv.Error:
        raise _open_quote(number + 1, "is too long, or ") from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """A cell may hold a line break, but not a line that is a dated row of its own."""
    return any(
        line.count(separator) >= 1 and re.search(r"\d[-/.]\w+[-/.]\d|\d:\d\d", line)
        for cell in cells
        if cell.count(separator) >= 2
        for line in cell.split("\n")[1:]
    )


def _open_quote(row: int, other_cause: str = "") -> InputError:
    return InputError(
        f'A cell in row {row} {other_cause}opens a quote (") and does not close it, '
        "which hides the rows after it."
    )
