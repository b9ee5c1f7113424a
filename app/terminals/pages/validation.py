"""From the form's draft to a `Terminal`, or to a fault beside each field that is wrong."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from app.core.setting_names import labelled
from app.core.web.forms import FormError, explain, field_name, filled
from app.core.web.typed_numbers import read_typed
from app.terminals.pages.typed_terminal import (
    BOLLARDS,
    LISTS,
    SETTINGS,
    SHAPE_FIELDS,
    Row,
    TypedTerminal,
    amount,
    listed,
)
from planner.model import Gate, Period, Terminal, time_zone_names

METRES = ("from_m", "to_m")


def to_terminal(draft: TypedTerminal) -> Terminal:
    """Raises `FormError`, with all the faults at once."""
    errors = dict(_row_faults(draft))
    try:
        terminal = read_typed(Terminal, _document(draft))
    except ValidationError as error:
        found = dict(_placed(fault, draft) for fault in error.errors() if _is_cause(fault))
        if errors:
            # The model reports these too, but as one fault of the whole terminal.
            found = {name: text for name, text in found.items() if name not in ("", "berths")}
        raise FormError(found | errors) from None
    if errors:
        raise FormError(errors)
    return terminal


def to_gate(draft: TypedTerminal) -> Gate | None:
    """Its hours and lanes alone, if they can be read."""
    lanes = {key: draft.fields[f"gate.{key}"] for key in ("lanes", "trucks_per_lane_h")}
    try:
        return read_typed(Gate, lanes | {"shifts": draft.tables["shifts"]})
    except ValidationError:
        return None


def _document(draft: TypedTerminal) -> dict[str, Any]:
    fields, tables = draft.fields, draft.tables
    names = _berth_keys(draft)
    zones = [
        {
            "name": zone["name"],
            "capacity_teu": zone["capacity_teu"],
            "distance_m": dict(zip(names, zone["distances"], strict=True)),
            "opposite_m": {names[quay]: zone["opposite"][quay] for quay in draft.quays},
        }
        for zone in tables["zones"]
    ]
    document: dict[str, Any] = {
        "name": fields["name"],
        "timezone": _time_zone(fields["timezone"]),
        "rules": {"arrival_shape": [fields[name] for name in SHAPE_FIELDS]},
        "gate": {"shifts": tables["shifts"], "closed": tables["holidays"]},
        "berths": [_berth(draft, index) for index in range(len(names))],
        "zones": zones,
        "costs": {},
        "tide": _tide(draft.tide),
    }
    for name, text in filled({name: fields[name] for name in SETTINGS}).items():
        table, key = name.split(".")
        document[table][key] = listed(text) if name in LISTS else text
    return document


def _berth(draft: TypedTerminal, index: int) -> dict[str, Any]:
    row = draft.tables["berths"][index]
    berth = _cells(row, "name", "max_loa_m", "max_draft_m")
    berth["unavailable"] = [
        _period(one) | _cells(one, *METRES) for _, one in draft.at("closures", index)
    ]
    if index not in draft.quays:
        return berth | _cells(row, "teu_per_h")
    berth["sections"] = [
        _cells(one, "name", *METRES, "max_draft_m") for _, one in draft.at("sections", index)
    ]
    rate = (
        ("teu_per_h",) if row["teu_per_h"] and not row["cranes"] else ("cranes", "teu_per_crane_h")
    )
    return berth | _cells(row, *BOLLARDS) | {key: row[key] for key in ("length_m", *rate)}


def _cells(row: Row, *columns: str) -> dict[str, Any]:
    return filled({column: row[column] for column in columns})


def _tide(text: str) -> Any:
    try:
        return json.loads(text or "null")
    except (ValueError, RecursionError):
        return text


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
    yield from _stretch_faults(draft)
    for table in ("closures", "holidays"):
        for index, row in enumerate(tables[table]):
            if _runs_backward(row):
                yield f"{table}.{index}.to", "Must be later than the start."


def _stretch_faults(draft: TypedTerminal) -> Iterator[tuple[str, str]]:
    berths = {str(index): berth for index, berth in enumerate(draft.tables["berths"])}
    for table in ("sections", "closures"):
        for index, row in enumerate(draft.tables[table]):
            name, berth = f"{table}.{index}", berths.get(row["berth"])
            low, high = amount(row["from_m"]), amount(row["to_m"])
            if berth is None or (table == "sections" and berth["kind"] != "quay"):
                yield (
                    f"{name}.berth",
                    "Choose a berth." if table == "closures" else "Choose a quay.",
                )
            elif berth["kind"] != "quay":
                for end in _cells(row, *METRES):
                    yield f"{name}.{end}", "Leave this empty: a named berth closes as a whole."
            elif high is not None and high <= (low or 0):
                yield f"{name}.to_m", "Must be more than the first mark."
            elif (length := amount(berth["length_m"])) and max(low or 0, high or 0) > length:
                yield f"{name}.to_m", f"The quay is only {length:,g} m long."
    named = [(row["berth"], row["name"]) for row in draft.tables["sections"]]
    for index, section in enumerate(named):
        if section[1] and section in named[:index]:
            yield f"sections.{index}.name", "Another section has this name."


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
            name = f"closures.{draft.at('closures', berth)[which][0]}.{end}"
        case ("berths", int(berth), "sections", int(which), column):
            name = f"sections.{draft.at('sections', berth)[which][0]}.{column}"
        case ("berths", int(), "sections"):
            name = "sections"
        case ("berths", int()):
            name = "berths"
        case ("zones", zone, "opposite_m", str(berth), *_):
            name = f"zones.{zone}.opposite.{_berth_keys(draft).index(berth)}"
        case ("tide", *_):
            name, message = "", "The tide table in this form cannot be read. Open the form again."
        case ("rules", "opening_hours" | "cutoff_hours" as key, *_):
            name, message = f"rules.{key}", "Enter whole hours from 0 to 23, such as 8 or 0, 8."
        case ("gate", "popularity", *_):
            name, message = "gate.popularity", "Enter 24 or 168 numbers, each above 0."
        case ("gate",) if "other_trucks" in fault["msg"]:
            name, message = "gate.other_trucks_per_week", labelled(message)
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
