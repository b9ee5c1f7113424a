"""JSON: a list of records, bare, under a key or one to a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from planner.intake import limits
from planner.intake.containers.dcsa import is_dcsa, transport_calls
from planner.intake.table import Exact, Table, filled_rows
from planner.model.errors import InputError


def is_json(start: str) -> bool:
    """A title such as `[Berth plan]` above a CSV opens with a bracket too."""
    return re.match(r'\[\s*[\[\]{]|\{\s*["}]', start) is not None


def read_json(text: str) -> dict[str, Table]:
    """A table for each list of records, named by the keys that lead to it."""
    try:
        tables = {name: _table(records) for name, records in _lists(_parse(text), "")}
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"This is not valid JSON at {place}: {error.msg}.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    if not tables:
        raise InputError("The JSON holds no list of records.")
    return tables


def _parse(text: str) -> Any:
    decoder = json.JSONDecoder(parse_float=Exact, parse_int=Exact, parse_constant=Exact)
    space = re.compile(r"\s*")
    documents, position = [], len(text) - len(text.lstrip())
    while position < len(text):
        document, end = decoder.raw_decode(text, position)
        documents.append(document)
        if len(documents) > limits.MAX_ROWS:
            raise limits.too_many_rows()
        position = gap.end() if (gap := space.match(text, end)) else end
    return documents[0] if len(documents) == 1 else documents


def _lists(value: Any, path: str) -> Iterator[tuple[str, list[Any]]]:
    if is_dcsa(value):
        yield path, list(transport_calls(value))
    elif isinstance(value, list) and any(isinstance(each, dict | list) for each in value):
        yield path, value
    elif isinstance(value, dict):
        found = [each for key in value for each in _lists(value[key], f"{path}.{key}".lstrip("."))]
        yield from found if found or path else [(path, [value])]


def _table(records: list[Any]) -> Table:
    if len(records) > limits.MAX_ROWS + 1:
        raise limits.too_many_rows()
    if all(isinstance(record, list) for record in records):
        return Table(filled_rows([_text(cell) for cell in record] for record in records))
    flat = [dict(_flatten(record, "")) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    if len(keys) > limits.MAX_COLUMNS:
        raise limits.too_many_columns()
    grid = [[_text(key) for key in keys], *([each.get(key, "") for key in keys] for each in flat)]
    return Table(filled_rows(grid, first=0))


def _flatten(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if not isinstance(value, dict):
        yield path, _text(value)
        return
    for key, inner in value.items():
        joint = "@" if path == "hours" else "." if path else ""
        yield from _flatten(inner, f"{path}{joint}{key}")


def _text(value: Any) -> str:
    if isinstance(value, str):
        # JSON can spell half a character, which nothing can store or print.
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list):
        return "|".join(map(_text, value))
    return "" if value is None else json.dumps(value)
