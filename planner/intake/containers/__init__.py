"""Bytes to tables. A file's kind is told from its content, since names lie."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from planner.intake.containers.delimited import header_strength, read_delimited
from planner.intake.encoding import decode
from planner.intake.limits import check_size
from planner.intake.table import Table
from planner.model.errors import InputError

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A title such as `[Berth plan]` above a CSV opens with a bracket too.
JSON_START = re.compile(r'\[\s*[\[\]{]|\{\s*["}]')
NOT_TABLES = {
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}


@dataclass(frozen=True)
class Container:
    form: str
    sheets: dict[str, Callable[[], Table]]  # Each is read only when it is asked for.
    hidden: frozenset[str] = field(default_factory=frozenset)
    guessed_encoding: str = ""


def is_bare_text(data: bytes) -> bool:
    """It is no workbook, PDF or picture, and does not begin as JSON or markup does."""
    return not data[:1024].lstrip().startswith((ZIP, OLE, *NOT_TABLES, b"%PDF", b"<", b"[", b"{"))


def open_container(data: bytes, encoding: str | None, timezone: str) -> Container:
    check_size(data)
    for magic, what in NOT_TABLES.items():
        if data.startswith(magic):
            raise InputError(f"This is {what}. Give a spreadsheet, a CSV or a JSON file.")
    if data[:1024].lstrip().startswith(b"%PDF"):
        from planner.intake.containers.pdf import read_pdf

        return Container("PDF", {"": _ready(read_pdf(data))})
    if data.startswith((ZIP, OLE)):
        from planner.intake.containers.workbook import open_workbook

        return Container("Workbook", *open_workbook(data, zipped=data.startswith(ZIP)))

    text, guess = decode(data, encoding, header_strength, timezone)
    start = text[:2000].lstrip()
    if not text.strip():
        raise InputError("The file is empty.")
    if JSON_START.match(start):
        from planner.intake.containers.records import read_json

        form, tables = "JSON", read_json(text)
    elif start.startswith("<") and (records := _xml_records(text)):
        form, tables = "XML", records
    elif start.startswith("<") and any(tag in text.lower() for tag in ("<table", "<html", "<?xml")):
        from planner.intake.containers.markup import read_markup

        form, tables = "Web table", read_markup(text)
    else:
        form, tables = "Text", {"": read_delimited(text)}
    return Container(
        form, {name: _ready(each) for name, each in tables.items()}, frozenset(), guess
    )


def _xml_records(text: str) -> dict[str, Table]:
    if re.search(r"<(?:html|table|(?:ss:)?workbook)[\s>]", text, re.I):
        return {}
    from planner.intake.containers.xml_records import read_xml

    return read_xml(text)


def _ready(table: Table) -> Callable[[], Table]:
    return lambda: table
