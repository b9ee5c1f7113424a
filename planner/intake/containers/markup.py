"""Two downloads that get named .xls: an HTML table, and Excel 2003's XML."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from lxml import etree

from planner.intake import limits
from planner.intake.header import find_header
from planner.intake.table import Exact, Row, Table, filled_rows, with_merges
from planner.model.errors import InputError

Element = etree._Element
Carried = dict[int, set[int]]
NOT_SHOWN = re.compile(r"display\s*:\s*none", re.I)
LONGEST_TITLE, MOST_TITLES = 200, 3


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
        return {sheet.get("ss:name", ""): _xml_table(sheet) for sheet in sheets}
    etree.strip_elements(page, "script", "style", with_tail=False)
    for element in page.iter("br", "p", "div"):
        element.tail = " " + (element.tail or "")
    return {"": _page_table(page)}


def _page_table(page: Element) -> Table:
    """Pages use tables for layout too, and often put a grid's header and body in two."""
    tables = {table: _html_table(table) for table in page.iter("table")}
    kept: list[Row] = []
    hidden: set[int] = set()
    for element, table in tables.items():
        rows = table.rows
        if rows and (find_header(rows) or (kept and len(rows[0].cells) == len(kept[-1].cells))):
            before = kept[-1].number if kept else 0
            titles = list(islice(_titles(element), MOST_TITLES))
            kept += [Row(0, [title]) for title in reversed(titles)]
            kept += [Row(before + number, cells, carried) for number, cells, carried in rows]
            hidden |= {before + number for number in table.hidden}
    if not kept:
        return max(tables.values(), key=lambda table: len(table.rows))
    return Table(kept, hidden=frozenset(hidden))


def _titles(table: Element) -> Iterator[str]:
    """The short texts between this table and the one before it, the nearest first."""
    if (caption := table.find("caption")) is not None:
        yield _text(caption)
    for inner in chain([table], table.iterancestors()):
        for before in inner.itersiblings(preceding=True):
            if before.tag == "head":
                return
            yield from filter(None, [" ".join((before.tail or "").split())[:LONGEST_TITLE]])
            if len(list(islice(before.iter("tr"), 2))) > 1:
                return
            if 0 < len(text := _text(before)) <= LONGEST_TITLE and before.find(".//th") is None:
                yield text
        parent = inner.getparent()
        if parent is not None and (text := " ".join((parent.text or "").split())):
            yield text[:LONGEST_TITLE]


def _html_table(table: Element) -> Table:
    own = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    carried: Carried = {}
    rows = filled_rows(_html_rows(own, carried))
    hidden = (
        number
        for number, row in enumerate(own, 1)
        if row.attrib and ("hidden" in row.attrib or NOT_SHOWN.search(row.get("style", "")))
    )
    return Table(with_merges(rows, carried), hidden=frozenset(hidden))


def _html_rows(own_rows: list[Element], carried: Carried) -> Iterator[list[str]]:
    spanning: dict[int, tuple[str, int]] = {}  # By column: the text, and the last row it covers.
    for number, row in enumerate(own_rows):
        above = {i: text for i, (text, last) in spanning.items() if last >= number}
        if above:
            carried[number + 1] = set(above)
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


def _xml_table(sheet: Element) -> Table:
    carried: Carried = {}
    hidden: set[int] = set()
    rows = filled_rows(_xml_rows(sheet, carried, hidden))
    return Table(with_merges(rows, carried), hidden=frozenset(hidden))


def _xml_rows(sheet: Element, carried: Carried, hidden: set[int]) -> Iterator[list[str]]:
    number = 0
    spanning: dict[int, tuple[str, int]] = {}  # By column: the text, and the last row it covers.
    for row in sheet.iter("row"):
        skipped = max(_count(row, "ss:index", limits.MAX_ROWS) - 1 - number, 0)
        yield from [[]] * skipped
        number += skipped + 1
        if row.get("ss:hidden") == "1":
            hidden.add(number)
        above = {i: text for i, (text, last) in spanning.items() if last >= number}
        cells: list[str] = []
        for cell in row.iter("cell"):
            cells += [""] * (_count(cell, "ss:index", limits.MAX_COLUMNS) - 1 - len(cells))
            data = cell.find("data")
            text = "" if data is None else _text(data)
            while text and len(cells) in above:
                cells.append("")
            if data is not None and data.get("ss:type") == "Number":
                text = Exact(text)
            if cell.get("ss:mergedown", "0") != "0":
                spanning[len(cells)] = text, number + _count(cell, "ss:mergedown", limits.MAX_ROWS)
            cells.append(text)
            if cell.get("ss:mergeacross", "0") != "0":
                cells += [""] * _count(cell, "ss:mergeacross", limits.MAX_COLUMNS)
        if above:
            cells += [""] * (max(above) + 1 - len(cells))
            cells = [above.get(i, text) for i, text in enumerate(cells)]
            carried[number] = set(above)
        yield cells


def _text(cell: Element) -> str:
    text = "".join(map(str, cell.itertext())) if len(cell) else cell.text or ""
    return " ".join(text.split())


def _count(element: Element, attribute: str, most: int) -> int:
    text = element.get(attribute, "").strip()
    return min(max(int(text), 1), most) if text.isdecimal() and len(text) < 10 else 1
