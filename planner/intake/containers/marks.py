"""What a workbook knows of its cells and calamine does not pass on: errors and hidden rows."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from lxml import etree

from planner.intake import limits

Place = tuple[int, int]  # Row and column, from 0.
XLSX_SIGNS = re.compile(
    rb"""t=["']e["']|hidden=["'][1t]|(?:f>|f [^<>]*/>)(?:</\w*:?c>|<\w*:?v(?: ?/>|></))"""
)
ODS_SIGNS = re.compile(
    rb'value-type="error"|table:visibility=|rows-spanned="(?!1")|<text:p>(?:#|Err:)'
)
NOT_WORKED_OUT = "#NOT CALCULATED!"


@dataclass
class Marks:
    errors: dict[Place, str] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)  # Row numbers, from 1.
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def zipped_marks(parts: dict[str, bytes], sheet: str) -> Marks:
    if "content.xml" in parts:
        content = parts["content.xml"]
        return _ods_marks(content, sheet) if ODS_SIGNS.search(content) else Marks()
    content = parts.get(_part_of(parts, sheet), b"")
    likely = any(sign in content for sign in (b'"e"', b"'e'", b"hidden=", b"<f", b":f"))
    return _xlsx_marks(content) if likely and XLSX_SIGNS.search(content) else Marks()


def xls_marks(data: bytes, name: str) -> Marks:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    sheet = book.sheet_by_name(name)
    errors = {
        (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR!")
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    return Marks(errors, {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})


def _elements(content: bytes, tag: str) -> Iterator[etree._Element]:
    for _, element in etree.iterparse(
        io.BytesIO(content), tag=f"{{*}}{tag}", resolve_entities=False
    ):
        yield element
        element.clear()


def _attributes(element: etree._Element) -> dict[str, str]:
    return {str(name).rpartition("}")[2]: str(value) for name, value in element.attrib.items()}


def _part_of(parts: dict[str, bytes], sheet: str) -> str:
    if "xl/workbook.xml" not in parts:
        raise zipfile.BadZipFile("no xlsx")
    sheets = map(_attributes, _elements(parts["xl/workbook.xml"], "sheet"))
    wanted = next(each["id"] for each in sheets if each["name"] == sheet)
    links = map(_attributes, _elements(parts["xl/_rels/workbook.xml.rels"], "Relationship"))
    target = next(each["Target"] for each in links if each["Id"] == wanted)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _xlsx_marks(content: bytes) -> Marks:
    marks, number = Marks(), 0
    for row in _elements(content, "row"):
        number, column = int(row.get("r") or number + 1), 0
        if row.get("hidden") in ("1", "true"):
            marks.hidden.add(number)
        for cell in row.iterchildren("{*}c"):
            column = _column_number(cell.get("r") or "") or column + 1
            if not len(cell):
                continue
            if cell.get("t") == "e":
                marks.errors[number - 1, column - 1] = cell.findtext("{*}v") or "#ERROR!"
            elif (
                cell.get("t") in (None, "n")
                and cell.find("{*}f") is not None
                and not cell.findtext("{*}v")
            ):
                marks.errors[number - 1, column - 1] = NOT_WORKED_OUT
    return marks


def _column_number(reference: str) -> int:
    letters = reversed(reference.rstrip("0123456789"))
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters))


def _ods_marks(content: bytes, sheet: str) -> Marks:
    marks, number = Marks(), 0
    for table in _elements(content, "table"):
        for row in table.iter("{*}table-row") if _attributes(table).get("name") == sheet else ():
            about = _attributes(row)
            repeats = int(about.get("number-rows-repeated", 1))
            for each in range(number, min(number + repeats, limits.MAX_ROWS + limits.SPARE_ROWS)):
                if about.get("visibility", "visible") != "visible":
                    marks.hidden.add(each + 1)
                _mark_ods_row(row, each, marks)
            number += repeats
    return marks


def _mark_ods_row(row: etree._Element, number: int, marks: Marks) -> None:
    column = 0
    for cell in row.iterchildren("{*}table-cell", "{*}covered-table-cell"):
        about, text = _attributes(cell), "".join(map(str, cell.itertext())).strip()
        repeats = int(about.get("number-columns-repeated", 1))
        if "error" in cell.attrib.values() or (
            "formula" in about and text.startswith(("#", "Err:"))
        ):
            for each in range(column, min(column + repeats, limits.MAX_COLUMNS)):
                marks.errors[number, each] = text
        if (spanned := int(about.get("number-rows-spanned", 1))) > 1:
            marks.merged.append(((number, column), (number + spanned - 1, column)))
        column += repeats
