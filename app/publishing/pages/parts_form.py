"""The rows of a draft's editor that put parts of a load in further zones.

The editor's own zone takes whatever they leave, so the parts always add up.
"""

from typing import NamedTuple

from pydantic import ValidationError
from starlette.datastructures import FormData

from app.core.web.forms import FormError, errors_by_field, typed_text
from app.core.web.typed_numbers import read_typed
from planner import Terminal
from planner.model import Part, PlannedCall


class Row(NamedTuple):
    zone: str = ""
    teu: str = ""


def shown_parts(call: PlannedCall, terminal: Terminal) -> list[Row]:
    """With an empty row, if the load may lie in one more zone."""
    rows = [_row(part) for part in call.zones if part.zone != call.zone]
    most = min(terminal.rules.max_zones_per_call, len(terminal.zones))
    return rows + [Row()] * (call.loads and 1 + len(rows) < most)


def typed_parts(form: FormData) -> list[Row]:
    rows: list[Row] = []
    while (name := f"part.{len(rows)}") + ".zone" in form:
        rows.append(Row(typed_text(form, f"{name}.zone"), typed_text(form, f"{name}.teu")))
    return rows


def read_parts(form: FormData, call: PlannedCall) -> tuple[Part, ...] | None:
    """None: the form says nothing new about them. Raises FormError."""
    rows, zone = typed_parts(form), typed_text(form, "zone")
    # A row shows rounded TEU, and must not rezone the load by being sent back.
    before = {_row(part): part for part in call.zones if part.zone != call.zone}
    if not rows or (zone == call.zone and [row for row in rows if any(row)] == list(before)):
        return None
    parts: list[Part] = []
    shown, errors = list(before), {}
    for number, row in enumerate(rows):
        name, was = f"part.{number}", shown[number] if number < len(shown) else Row()
        if row.teu == "0" or row in (Row(), Row("", was.teu), Row(was.zone, "")):
            continue
        if not row.zone:
            errors[f"{name}.zone"] = "Choose a zone for these TEU."
        elif row.zone in (zone, *(part.zone for part in parts)):
            errors[f"{name}.zone"] = f"Zone {row.zone:.60} is chosen twice."
        else:
            try:
                parts.append(before.get(row) or read_typed(Part, row._asdict()))
            except ValidationError as error:
                errors |= {
                    f"{name}.{field}": text for field, text in errors_by_field(error).items()
                }
    rest = round(call.load_teu - sum(part.teu for part in parts), 5)
    if rest <= 0:
        errors["zone"] = (
            f"The other zones leave nothing for this one. She loads {call.load_teu:,.10g} TEU."
        )
    elif not zone:
        errors["zone"] = "Choose a zone."
    if errors:
        raise FormError(errors)
    # The edit itself checks that the terminal has this zone.
    return (Part.model_construct(zone=zone, teu=rest), *parts) if parts else ()


def _row(part: Part) -> Row:
    return Row(part.zone, f"{round(part.teu, 1) or part.teu:.10g}")
