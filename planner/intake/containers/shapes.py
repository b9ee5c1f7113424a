"""Finding the lists of records in a JSON document, in whatever shape it keeps them."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from planner.intake.containers.dcsa import is_dcsa, transport_calls
from planner.intake.dates import parse_date
from planner.intake.header import strength
from planner.intake.headings import ARRIVALS, read_heading
from planner.intake.table import Exact

Record = dict[str, Any]
# The keys under which a column's description has its name, and a cell its value.
TITLES = ("title", "label", "header", "headerName", "caption", "text", "name", "#text", "id")
REFERENCES = ("field", "data", "key", "dataIndex", "id", "name")
VALUES = ("v", "value", "text", "#text")
LOOKED_AT = 20


def record_lists(value: Any, path: str = "") -> Iterator[tuple[str, list[Any]]]:
    """Each list, named by the keys that lead to it."""
    if isinstance(value, str) and re.match(r'\[\s*\{|\{\s*"', value):
        with suppress(ValueError):  # Some services send their JSON as one string.
            value = json.loads(value, parse_float=Exact, parse_int=Exact, parse_constant=Exact)
    if is_dcsa(value):
        yield path, list(transport_calls(value))
    elif isinstance(value, list) and any(isinstance(each, dict | list) for each in value):
        only = value[0] if len(value) == 1 and isinstance(value[0], dict) else {}
        yield path, _under_their_names(only) or value
    elif isinstance(value, dict):
        if records := _under_their_names(value) or _by_column(value) or _by_key(value):
            yield path, records
            return
        found = [each for k in value for each in record_lists(value[k], f"{path}.{k}".lstrip("."))]
        if not found and (not path or essentials(value) == {"vessel", "eta"}):
            found = [(path, [value])]
        elif "vessel" in essentials(value, deep=False) and any(
            "vessel" not in essentials(records) for _, records in found
        ):
            found = [(path, [value])]  # One ship, with the list of her calls.
        yield from found


def essentials(value: Any, *, deep: bool = True, path: str = "") -> set[str]:
    """Which of "vessel" and "eta" its keys name. Without `deep`, not those inside lists."""
    if isinstance(value, list) and any(isinstance(each, dict) for each in value[:LOOKED_AT]):
        inner = value[:LOOKED_AT] if deep else []
        return {name for each in inner for name in essentials(each, path=path)}
    if isinstance(value, dict):
        paths = ((f"{path}.{key}".lstrip("."), each) for key, each in value.items())
        return {name for at, each in paths for name in essentials(each, deep=deep, path=at)}
    meanings: set[str] = set()
    for heading in map(read_heading, {path, path.rpartition(".")[2]}):
        meanings |= {*heading.meanings, heading.guess}
    if "elsewhere" in read_heading(path).words:
        return set()
    # "berth" is a time or a place, as its value shows.
    timed = (
        meanings & set(ARRIVALS) and isinstance(value, str) and (parse_date(value) or ":" in value)
    )
    return (meanings & {"vessel"}) | ({"eta"} if timed or "eta" in meanings else set())


def _under_their_names(value: Record) -> list[Any]:
    """Rows that stand apart from the names of their columns."""
    lists = [found for each in value.values() if (found := _listed(each))]
    for columns in lists:
        names = [_pick(each, TITLES) for each in columns[:500]]
        if not all(isinstance(name, str) for name in names) or len(names) < 2:
            continue
        if strength(names) < 2 and not any(
            re.match("col|head|field", k) and _listed(v) is columns for k, v in value.items()
        ):
            continue
        references = [str(_pick(each, REFERENCES)) for each in columns]
        others = (each for each in lists if each is not columns)
        for rows in sorted(others, key=lambda each: not isinstance(each[0], dict | list)):
            # XML has no list of one row, so that row's cells can be all that is left.
            rows = rows if isinstance(rows[0], dict | list) or len(rows) != len(names) else [rows]
            cells = [
                _cells(row, references, described=isinstance(columns[0], dict)) for row in rows
            ]
            if all(row is not None for row in cells) and len(cells[0] or ()) >= len(names) - 1:
                return [names, *cells]
    return []


def _listed(value: Any) -> list[Any]:
    """A list, also from inside wrappers such as {"row": [...]}."""
    while isinstance(value, dict):
        inner = [each for each in value.values() if isinstance(each, dict | list)]
        value = inner[0] if len(inner) == 1 else None
    return value if isinstance(value, list) else []


def _cells(row: Any, references: list[str], *, described: bool) -> list[Any] | None:
    if isinstance(row, dict) and described and 2 * len(row.keys() & references) > len(references):
        return [row.get(name) for name in references]
    cells = _listed(row)
    return [_pick(cell, VALUES) for cell in cells] if cells else None


def _pick(value: Any, keys: tuple[str, ...]) -> Any:
    if not isinstance(value, dict):
        return value
    return next((value[key] for key in keys if value.get(key) is not None), None)


def _by_column(value: Record) -> list[Any]:
    """{"vessel": [...], "eta": [...]}, or the same with each value under its row's number."""
    columns = {
        name: dict(enumerate(each)) if isinstance(each, list) else each
        for name, each in value.items()
        if isinstance(each, list | dict)
    }
    rows = next(iter(columns.values()), {})
    if len(columns) < 2 or any(each.keys() != rows.keys() for each in columns.values()):
        return []
    if any(isinstance(cell, dict | list) for each in columns.values() for cell in each.values()):
        return []
    if strength(list(columns)) <= max(1, strength(list(map(str, rows)))):
        return []
    return [{name: each[row] for name, each in columns.items()} for row in rows]


def _by_key(value: Record) -> list[Any]:
    """Records, or lists of them, under a ship's name, a call's number or a day."""
    inner = {key: each for key, each in value.items() if isinstance(each, dict | list) and each}
    groups = {key: each if isinstance(each, list) else [each] for key, each in inner.items()}
    if not groups or not all(isinstance(r, dict) for each in groups.values() for r in each):
        return []
    named = [essentials(each[0], deep=False) for each in list(groups.values())[:LOOKED_AT]]
    firsts = [each[0].keys() for each in groups.values()]
    if not any("eta" in each for each in named) or any(not (keys & firsts[0]) for keys in firsts):
        return []
    has_ship = any("vessel" in each for each in named) or any("name" in keys for keys in firsts)
    if all(map(parse_date, groups)) and not any(key.isdigit() for key in groups):
        column = "date"
    elif has_ship:
        column = "key"
        if any(isinstance(each, list) for each in inner.values()) or len(groups) == 1:
            return []  # Sheets, for the planner to pick from.
    else:
        # A program's own keys, such as "data" or "portCalls", are no ships.
        if len(groups) < len(value) or all(re.fullmatch(r"[a-z]\w*", key) for key in groups):
            return []
        column = "imo" if all(re.fullmatch(r"\d{7}", key) for key in groups) else "name"
    return [{column: key} | record for key, each in groups.items() for record in each]
