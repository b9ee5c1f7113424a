"""xlsx, xls and ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from planner.intake import limits
from planner.intake.containers.marks import Marks, xls_marks, zipped_marks
from planner.intake.table import Exact, Table, filled_rows, with_merges
from planner.model.errors import InputError

LAST_ROW = limits.MAX_ROWS + limits.SPARE_ROWS
# A cell with content, from column AAA or row 20,000 on.
FAR_CELL = re.compile(rb' r="([A-Z]{3,}\d+|[A-Z]{1,2}(?:[2-9]\d{4}|\d{6,12}))"[^<>]*(?<!/)>(?!</)')
ODS_REPEAT = rb'number-%s-repeated="(\d{1,12})"'
DAMAGED = "The workbook is damaged, or is no workbook. Open it and save it again as xlsx."
UNCHECKED = (
    "In this workbook, a cell with an error such as #REF! looks empty, and a hidden row looks like "
    "any other. Save it as xlsx to have them found."
)


def open_workbook(
    data: bytes, *, zipped: bool
) -> tuple[dict[str, Callable[[], Table]], frozenset[str]]:
    """The sheets by name, and the names of the hidden ones."""
    parts = _checked_archive(data) if zipped else None
    with _calamine():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    return (
        {sheet.name: partial(_read_sheet, book, sheet.name, parts or data) for sheet in sheets},
        frozenset(sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible),
    )


@contextmanager
def _calamine() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except BaseException:  # A panic in calamine's Rust code is no `Exception`.
        raise InputError(DAMAGED) from None


def _checked_archive(data: bytes) -> dict[str, bytes]:
    """Refuse before calamine starts, as it sets aside memory for a sheet's whole rectangle."""
    parts = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                most = limits.MAX_UNPACKED_BYTES // limits.MB
                raise InputError(f"The workbook unpacks to more than the limit of {most} MB.")
            for part in archive.infolist():
                # A part that is longer than it declares fails its checksum here.
                with archive.open(part) as packed:
                    content = parts[part.filename] = packed.read(part.file_size + 1)
                if part.filename == "content.xml":
                    _check_ods(content)
                elif b"sheetData" in content:
                    _check_xlsx(content)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(DAMAGED) from None
    return parts


def _check_xlsx(sheet: bytes) -> None:
    for cell in FAR_CELL.finditer(sheet):
        if cell[1][:3].isalpha():
            raise limits.too_many_columns()
        if int(re.sub(rb"\D", b"", cell[1])) > LAST_ROW:
            raise limits.too_many_rows()


def _check_ods(content: bytes) -> None:
    for sheet in content.split(b"<table:table ")[1:]:
        position = 0
        for row in sheet.split(b"<table:table-row")[1:]:
            repeat = re.search(ODS_REPEAT % b"rows", row[: row.find(b">")])
            position += int(repeat[1]) if repeat else 1
            if (last_value := row.rfind(b"value-type")) < 0:
                continue
            if position > LAST_ROW:
                raise limits.too_many_rows()
            repeats = re.findall(ODS_REPEAT % b"columns", row[: row.find(b">", last_value)])
            if sum(map(int, repeats)) > limits.MAX_COLUMNS:
                raise limits.too_many_columns()


def _read_sheet(book: CalamineWorkbook, name: str, source: dict[str, bytes] | bytes) -> Table:
    with _calamine():
        sheet = book.get_sheet_by_name(name)
        if sheet.end is None:
            return Table([])
        if sheet.end[0] >= LAST_ROW:
            raise limits.too_many_rows()
        grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        merged = sheet.merged_cell_ranges or []
    warnings: tuple[str, ...] = ()
    try:
        marks = xls_marks(source, name) if isinstance(source, bytes) else zipped_marks(source, name)
    except Exception:  # Calamine forgives more than a second parser does, and also reads xlsb.
        marks, warnings = Marks(), (UNCHECKED,)
    for (number, column), text in marks.errors.items():
        if number < LAST_ROW and column < limits.MAX_COLUMNS:
            grid += [[] for _ in range(number + 1 - len(grid))]
            grid[number] += [""] * (column + 1 - len(grid[number]))
            grid[number][column] = text
    # A cell merged down several rows, such as a day or a terminal, speaks for each of them.
    carried: dict[int, set[int]] = {}
    for (top, left), (bottom, _) in (*merged, *marks.merged):
        for number, row in enumerate(grid[top + 1 : bottom + 1], top + 2):
            if left < min(len(row), len(grid[top])):
                row[left] = grid[top][left]
                carried.setdefault(number, set()).add(left)
    # Calamine gives a bare date for midnight, which in a column of times is a time like any other.
    timed = {i for row in grid for i, cell in enumerate(row) if type(cell) is datetime}
    rows = filled_rows(
        [cell if type(cell) is str else _text(cell, i in timed) for i, cell in enumerate(row)]
        for row in grid
    )
    return Table(with_merges(rows, carried), hidden=frozenset(marks.hidden), warnings=warnings)


def _text(cell: Any, among_times: bool) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return Exact(f"{cell:.15g}")
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(cell, datetime):
        # Spreadsheets keep a fraction of a day, so 08:00 can come back as 07:59:59.999.
        rounded = cell + timedelta(milliseconds=500) if cell.year < date.max.year else cell
        return rounded.isoformat(" ", "seconds")
    return f"{cell} 00:00" if among_times else str(cell)
