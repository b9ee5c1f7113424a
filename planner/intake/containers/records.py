"""JSON: a list of records, flat or nested, as a grid."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from planner.intake import limits
from planner.intake.containers.shapes import essentials, record_lists
from planner.intake.dates import parse_date
from planner.intake.headings import ARRIVALS, read_heading
from planner.intake.table import Exact, Table, filled_rows
from planner.model.errors import InputError


def read_json(text: str) -> dict[str, Table]:
    """A table for each list of records, named by the keys that lead to it."""
    try:
        tables = tables_in(_parse(text))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"This is not valid JSON at {place}: {error.msg}.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    if not tables:
        raise InputError("The JSON holds no list of records.")
    return tables


def tables_in(document: Any) -> dict[str, Table]:
    return {name: _table(records, name) for name, records in record_lists(document)}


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


def _table(records: list[Any], name: str) -> Table:
    if len(records) > limits.MAX_ROWS + 1:
        raise limits.too_many_rows()
    if all(isinstance(record, list) for record in records):
        return Table(filled_rows([_text(cell) for cell in record] for record in records))
    flat = list(islice(_rows(records, name), limits.MAX_ROWS + 2))
    if len(flat) > limits.MAX_ROWS + 1:
        raise limits.too_many_rows()
    keys = list(dict.fromkeys(key for record in flat for key in record))
    if len(keys) > limits.MAX_COLUMNS:
        raise limits.too_many_columns()
    grid = [[_text(key) for key in keys], *([each.get(key, "") for key in keys] for each in flat)]
    return Table(filled_rows(grid, first=0))


def _rows(records: list[Any], name: str) -> Iterator[dict[str, str]]:
    kinds = {type(value) for each in records if isinstance(each, dict) for value in each.values()}
    nested = not kinds.isdisjoint((dict, list))
    for record in records:
        if nested or not isinstance(record, dict):
            yield from _unnested(record, "", set(), name)
        else:
            yield {key: _text(value) for key, value in record.items()}


def _unnested(record: Any, path: str, known: set[str], kind: str) -> Iterator[dict[str, str]]:
    """A row for each entry of the inner list that has the ship or ETA that the record lacks."""
    lists = dict(_inner_lists(record, path))
    known = known | essentials(record, deep=False) if lists else known
    more = {
        at: essentials(entries, path=at) - known
        for at, entries in lists.items()
        if not _as_events(entries)
    }
    at = max(more, key=lambda at: len(more[at]), default=None)
    if at is None or not more[at]:
        yield dict(_flatten(record, path))
        return
    own = dict(_flatten(record, path, without=at))
    if "vessel" in more[at] and (title := _joined(path, "name")) in own:
        # In a list of terminals, "name" is a terminal's.
        own[f"{kind.rpartition('.')[2].removesuffix('s') or 'group'} name"] = own.pop(title)
    for entry in lists[at]:
        for row in _unnested(entry, at, known, at):
            yield own | row


def _inner_lists(value: Any, path: str) -> Iterator[tuple[str, list[Any]]]:
    for key, inner in value.items() if isinstance(value, dict) else ():
        if isinstance(inner, dict):
            yield from _inner_lists(inner, _joined(path, key))
        elif isinstance(inner, list) and inner and all(isinstance(each, dict) for each in inner):
            yield _joined(path, key), inner


def _as_events(entries: list[Any]) -> dict[str, str]:
    """[{"type": "ETA", "time": ...}, {"type": "ETD", "time": ...}] as {"ETA": ..., "ETD": ...}."""
    events = {}
    for entry in entries:
        texts = (
            [each for each in entry.values() if isinstance(each, str)]
            if isinstance(entry, dict)
            else []
        )
        times = [text for text in texts if parse_date(text)]
        if len(times) != 1 or len(texts) > 4:
            return {}
        words = [text for text in texts if read_heading(text).words]
        events[" ".join(words or (text for text in texts if text not in times))] = times[0]
    arrives = any(set(read_heading(name).meanings) & set(ARRIVALS) for name in events)
    return events if arrives and len(events) == len(entries) else {}


def _flatten(value: Any, path: str, without: str | None = None) -> Iterator[tuple[str, str]]:
    if path == without:
        return
    if isinstance(value, list) and value and isinstance(value[0], dict):
        if events := _as_events(value):
            yield from ((_text(name), time) for name, time in events.items())
            return
        value = value[0] if len(value) == 1 else value
    if not isinstance(value, dict):
        yield path, _text(value)
        return
    for key, inner in value.items():
        yield from _flatten(inner, _joined(path, key), without)


def _joined(path: str, key: str) -> str:
    return f"{path}{'@' if path == 'hours' else '.' if path else ''}{key}"


def _text(value: Any) -> str:
    if isinstance(value, str):
        # JSON can spell half a character, which nothing can store or print.
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list):
        return "|".join(map(_text, value))
    return "" if value is None else json.dumps(value)
