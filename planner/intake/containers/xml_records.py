"""XML that is neither a page nor a workbook, read as the JSON that would say the same."""

from typing import Any

from lxml import etree

from planner.intake.containers.records import tables_in
from planner.intake.table import Table


def read_xml(text: str) -> dict[str, Table]:
    """Nothing, if it is not XML."""
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.strip().encode(), parser)
    except etree.XMLSyntaxError:
        return {}
    return tables_in(_value(root))


def _value(element: etree._Element) -> Any:
    text = (element.text or "").strip()
    record: dict[str, Any] = {_name(name): value for name, value in element.attrib.items()}
    children: dict[str, list[Any]] = {}
    for child in element.iterchildren("*"):
        children.setdefault(_name(child.tag), []).append(_value(child))
    if not children and (text or not record):
        return text
    return record | {name: each if len(each) > 1 else each[0] for name, each in children.items()}


def _name(tag: Any) -> str:
    return str(tag).rpartition("}")[2]
