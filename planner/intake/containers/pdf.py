"""A PDF with its table as text. Ruled lines give the cells, or else the gaps between words."""

import io
import logging
from collections.abc import Iterator
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfplumber.page import Page

from planner.intake.containers.aligned import Aligner, Word, lines_of
from planner.intake.header import find_header
from planner.intake.table import Row, Table, filled_rows, with_merges
from planner.model.errors import InputError

MOST_PAGES = 50
REBUILT = "The table is rebuilt from where the PDF puts its words. Check the calls against it."
PICTURE = (
    "This PDF is only a picture, such as a scan: it has no text to read. "
    "Ask for the schedule as a spreadsheet, or type it into the template."
)
DAMAGED = "This is a PDF that is damaged. Download it again, or ask for a spreadsheet."

# Its remarks on fonts and colours would be printed among our warnings.
logging.getLogger("pdfminer").setLevel(logging.ERROR)


def read_pdf(data: bytes) -> Table:
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            if len(document.pages) > MOST_PAGES:
                raise InputError(
                    f"The PDF has more than the limit of {MOST_PAGES} pages. Split it."
                )
            return _table(document.pages)
    except InputError:
        raise
    except Exception as error:  # A broken PDF can make the parser fail in any way.
        if any(isinstance(each, PDFPasswordIncorrect) for each in (error, *error.args)):
            raise InputError("The PDF has a password. Save a copy without one.") from None
        raise InputError(DAMAGED) from None


def _table(pages: list[Page]) -> Table:
    grid: list[list[str]] = []
    carried: dict[int, set[int]] = {}
    aligner, pictures, width = Aligner(), [], 0
    for whole in pages:
        # Some programs make bold type by printing each letter twice.
        page = whole.dedupe_chars()
        words = [_word(each) for each in page.extract_words(x_tolerance_ratio=0.15)]
        if whole.images and len(words) < 10:
            pictures.append(whole.page_number)
        if ruled := _ruled_tables(page, width):
            width = len(ruled[-1].columns)
            for cells, merged in _ruled_rows(ruled, words):
                grid.append(cells)
                carried[len(grid)] = merged
        else:
            grid += aligner.rows(words)
        whole.close()
    rows = with_merges(filled_rows(grid), carried)
    if any("(cid:" in cell for row in rows for cell in row.cells):
        raise InputError("This PDF does not say which letters it shows. Ask for a spreadsheet.")
    if not rows or (pictures and not find_header(rows)):
        raise InputError(PICTURE)
    if all(row.lone_text for row in rows):
        raise InputError("This PDF holds text, but no table. Ask for a spreadsheet.")
    unread = (f"Page {number} is only a picture, and is not read." for number in pictures)
    return Table(rows, warnings=(REBUILT, *unread))


def _word(found: dict[str, Any]) -> Word:
    return Word(found["text"], found["x0"], found["x1"], found["top"], found["bottom"])


def _ruled_tables(page: Page, width: int) -> list[Any]:
    """Only if lines part every call and every column. `width` is that of the page before."""
    tables = [table for table in page.find_tables() if len(table.columns) > 1]
    grids = [[[cell or "" for cell in row] for row in table.extract()] for table in tables]
    if any(Aligner.holds_several_rows(row) for grid in grids for row in grid):
        return []
    if any(len(grid) > 1 and find_header([Row(0, row) for row in grid]) for grid in grids):
        # Stripes on every second row look like a table too, with the others outside it.
        words = (_word(each) for each in page.extract_words())
        outside = lines_of(
            [word for word in words if not any(_is_in(word, t.bbox) for t in tables)]
        )
        return [] if any(map(Aligner.is_like_a_call, outside)) else tables
    return tables if tables and len(tables[0].columns) == width else []


def _ruled_rows(tables: list[Any], words: list[Word]) -> Iterator[tuple[list[str], set[int]]]:
    """The tables' rows, and the lines of text between them, from the top of the page down."""
    outside = lines_of([word for word in words if not any(_is_in(word, t.bbox) for t in tables)])
    for table in sorted(tables, key=lambda table: table.bbox[1]):
        while outside and outside[0][0].top < table.bbox[1]:
            yield [" ".join(word.text for word in outside.pop(0))], set()
        above: dict[int, tuple[str, float]] = {}  # By column: a cell's text, and its lower edge.
        for row, texts in zip(table.rows, table.extract(x_tolerance_ratio=0.15), strict=True):
            cells, merged = [], set()
            for column, (box, text) in enumerate(zip(row.cells, texts, strict=True)):
                if box:
                    above[column] = " ".join((text or "").replace("-\n", "-").split()), box[3]
                elif column in above and above[column][1] > row.bbox[1] + 1:
                    merged.add(column)
                cells.append(above[column][0] if box or column in merged else "")
            yield cells, merged
    for line in outside:
        yield [" ".join(word.text for word in line)], set()


def _is_in(word: Word, box: tuple[float, float, float, float]) -> bool:
    return box[0] <= word.centre <= box[2] and box[1] <= word.middle <= box[3]
