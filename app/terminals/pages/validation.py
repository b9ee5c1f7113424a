"""From the form's draft to a `Terminal`, or to a fault beside each field that is wrong."""

import re
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from app.core.web.forms import FormError, explain, field_name, filled
from app.core.web.typed_numbers import read_typed
from app.terminals.pages.typed_terminal import (
    COST_KEYS,
    GATE_KEYS,
    RULE_KEYS,
    SHAPE_FIELDS,
    TypedTerminal,
)
from planner.model import Period, Terminal, time_zone_names


def to_terminal(draft: TypedTerminal) -> Terminal:
    """Raises `FormError`, with all the faults at once."""
    errors = dict(_row_faults(draft))
    try:
        terminal = read_typed(Terminal, _document(draft))
    except ValidationError as error:
        found = dict(_placed(fault, draft) for fault in error.errors() if _is_cause(fault))
        if errors:
            # The model reports these too, but as one fault of the whole terminal.
            found.pop("", None)
        raise FormError(found | errors) from None
    if errors:
        raise FormError(errors)
    return terminal


def _document(draft: TypedTerminal) -> dict[str, Any]:
    fields, tables = draft.fields, draft.tables
    names = _berth_keys(draft)
    berths = [
        filled(berth | {"was": ""})
        | {"unavailable": [_period(one) for _, one in _closures(draft, index)]}
        for index, berth in enumerate(tables["berths"])
    ]
    zones = [
        {
            "name": zone["name"],
            "capacity_teu": zone["capacity_teu"],
            "distance_m": dict(zip(names, zone["distances"], strict=True)),
        }
        for zone in tables["zones"]
    ]
    rules = filled({key: fields[f"rules.{key}"] for key in RULE_KEYS})
    gate = filled({key: fields[f"gate.{key}"] for key in GATE_KEYS})
    return {
        "name": fields["name"],
        "timezone": _time_zone(fields["timezone"]),
        "rules": rules | {"arrival_shape": [fields[name] for name in SHAPE_FIELDS]},
        "gate": gate | {"shifts": tables["shifts"], "closed": tables["holidays"]},
        "berths": berths,
        "zones": zones,
        "costs": filled({key: fields[f"costs.{key}"] for key in COST_KEYS}),
    }


def _time_zone(typed: str) -> str:
    """`new york` is enough for America/New_York, as long as only one time zone ends so."""
    names, city = time_zone_names(), "/" + typed.casefold().replace(" ", "_")
    matches = [name for name in names if f"/{name.casefold()}".endswith(city)]
    return matches[0] if typed not in names and len(matches) == 1 else typed


def _berth_keys(draft: TypedTerminal) -> list[str]:
    """The berths' names. A missing or repeated one is its own fault, not also each distance's."""
    names = [berth["name"] for berth in draft.tables["berths"]]
    return [
        name if name and name not in names[:index] else f"(row {index})"
        for index, name in enumerate(names)
    ]


def _closures(draft: TypedTerminal, berth: int) -> list[tuple[int, dict[str, str]]]:
    rows = enumerate(draft.tables["closures"])
    return [(index, closure) for index, closure in rows if closure["berth"] == str(berth)]


def _period(row: dict[str, str]) -> dict[str, str]:
    return {"from": row["from"], "to": row["to"]}


def _row_faults(draft: TypedTerminal) -> Iterator[tuple[str, str]]:
    """Faults that the model would not see, or could not pin to one field."""
    tables = draft.tables
    if not tables["berths"]:
        yield "berths", "Add at least one berth."
    for table in ("berths", "zones"):
        names = [row["name"] for row in tables[table]]
        for index, name in enumerate(names):
            if name and name in names[:index]:
                yield f"{table}.{index}.name", f"Another {table[:-1]} has this name."
    for index, closure in enumerate(tables["closures"]):
        if closure["berth"] not in map(str, range(len(tables["berths"]))):
            yield f"closures.{index}.berth", "Choose a berth."
    for table in ("closures", "holidays"):
        for index, row in enumerate(tables[table]):
            if _runs_backward(row):
                yield f"{table}.{index}.to", "Must be later than the start."


def _runs_backward(row: dict[str, str]) -> bool:
    try:
        period = Period.model_validate(_period(row))
    except ValidationError:
        return False
    # Times with an offset need the terminal's clock, and are left to the model.
    return not (period.start.tzinfo or period.end.tzinfo) and period.end <= period.start


def _is_cause(fault: ErrorDetails) -> bool:
    """Pydantic counts only the valid berths, and would call a list of faulty ones too short."""
    return (fault["loc"], fault["type"]) != (("berths",), "too_short")


def _placed(fault: ErrorDetails, draft: TypedTerminal) -> tuple[str, str]:
    """The form's name for the field that the model finds fault with, and what to say there."""
    name, message = field_name(fault), explain(fault)
    match fault["loc"]:
        case ("berths", int(berth), "unavailable", int(which), end):
            name = f"closures.{_closures(draft, berth)[which][0]}.{end}"
        case ("berths", int(), "unavailable"):
            name = "closures"
        case ("zones", zone, "distance_m", str(berth), *_):
            name = f"zones.{zone}.distances.{_berth_keys(draft).index(berth)}"
        case ("gate", "shifts", shift):
            name = f"shifts.{shift}.to"
        case ("gate", "shifts", shift, "days", *_):
            name = f"shifts.{shift}.days"
        case ("gate", "shifts", *_):
            name = name.removeprefix("gate.")
        case ("gate", "closed", *_):
            name = name.replace("gate.closed", "holidays")
        case ("gate",):
            name = "gate.lanes"
        case ("rules",) if limit := re.search(r"max_window_h|max_stay_h", fault["msg"]):
            name, message = f"rules.{limit[0]}", "Must be at least the shortest window."
    return name, message
