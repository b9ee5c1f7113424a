"""Two downloads that get named .xls: an HTML table, and Excel 2003's XML."""

import re
from collections.abc import Iterator

from lxml import etree

from planner.intake import limits
from planner.intake.header import find_header
from planner.intake.table import Exact, Row, Table, filled_rows
from planner.model.errors import InputError

Element = etree._Element


def read_markup(text: str) -> dict[str, Table]:
    if len(re.findall(r"<(?:tr|row)[\s>]", text, re.I)) > limits.MAX_ROWS + limits.SPARE_ROWS:
        raise limits.too_many_rows()
    # The HTML parser forgives what terminals' pages get wrong, and expands no entities.
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True)
    page = etree.fromstring(text.encode(), parser)
    if any(fault.type_name == "ERR_RESOURCE_LIMIT" for fault in parser.error_log):
        raise InputError("The page leaves too many tags open to be read whole. Save it as xlsx.")
    if page is None or page.find(".//table") is None:
        raise InputError("This page holds no table. Save the schedule as xlsx or CSV.")
    if sheets := page.findall(".//worksheet"):
        return {sheet.get("ss:name", ""): Table(filled_rows(_xml_rows(sheet))) for sheet in sheets}
    etree.strip_elements(page, "script", "style", with_tail=False)
    for element in page.iter("br", "p", "div"):
        element.tail = " " + (element.tail or "")
    return {"": Table(_schedule_rows(page))}


def _schedule_rows(page: Element) -> list[Row]:
    """Pages use tables for layout too, and often put a grid's header and body in two."""
    tables = [filled_rows(_html_rows(table)) for table in page.iter("table")]
    kept: list[Row] = []
    for rows in filter(None, tables):
        if find_header(rows) or (kept and len(rows[0].cells) == len(kept[-1].cells)):
            before = kept[-1].number if kept else 0
            kept += [Row(before + row.number, row.cells) for row in rows]
    return kept or max(tables, key=len)


def _html_rows(table: Element) -> Iterator[list[str]]:
    spanning: dict[int, tuple[str, int]] = {}  # By column: the text, and the last row it covers.
    own_rows = (row for row in table.iter("tr") if next(row.iterancestors("table")) is table)
    for number, row in enumerate(own_rows):
        above = {i: text for i, (text, last) in spanning.items() if last >= number}
        cells: list[str] = []
        for cell in row.iterchildren("td", "th"):
            while len(cells) in above:
                cells.append(above[len(cells)])
            text = "" if len(cell) and cell.find(".//table") is not None else _text(cell)
            if not cell.attrib:
                cells.append(text)
                continue
            for each in [text] + [""] * (_count(cell, "colspan", limits.MAX_COLUMNS) - 1):
                spanning[len(cells)] = each, number + _count(cell, "rowspan", limits.MAX_ROWS) - 1
                cells.append(each)
            if len(cells) > 2 * limits.MAX_COLUMNS:
                raise limits.too_many_columns()
        yield cells + [above.get(i, "") for i in range(len(cells), max(above, default=-1) + 1)]


def _xml_rows(sheet: Element) -> Iterator[list[str]]:
    number = 0
    for row in sheet.iter("row"):
        skipped = max(_count(row, "ss:index", limits.MAX_ROWS) - 1 - number, 0)
        yield from [[]] * skipped
        number += skipped + 1
        cells: list[str] = []
        for cell in row.iter("cell"):
            cells += [""] * (_count(cell, "ss:index", limits.MAX_COLUMNS) - 1 - len(cells))
            data = cell.find("data")
            text = "" if data is None else _text(data)
            cells.append(
                Exact(text) if data is not None and data.get("ss:type") == "Number" else text
            )
            if "ss:mergeacross" in cell.attrib:
                cells += [""] * _count(cell, "ss:mergeacross", limits.MAX_COLUMNS)
        yield cells


def _text(cell: Element) -> str:
    text = "".join(map(str, cell.itertext())) if len(cell) else cell.text or ""
    return " ".join(text.split())


def _count(element: Element, attribute: str, most: int) -> int:
    text = element.get(attribute, "").strip()
    return min(max(int(text), 1), most) if text.isdecimal() and len(text) < 10 else 1
