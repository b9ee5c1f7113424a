"""The form that changes one call of a draft."""

from typing import Annotated

from pydantic import Field, ValidationError
from starlette.datastructures import FormData

from app.core.web.forms import FormError, as_text, errors_by_field, filled, typed_text
from app.core.web.typed_numbers import read_typed
from app.publishing.pages.parts_form import read_parts
from planner import Plan, Terminal
from planner.model import Frozen, Moment, Name, Pinned, PlannedCall, Position
from planner.replan import Edit, berthing_shown

FIELDS = ("berth", "order", "zone", "opens", "closes", "position_m", "cranes", "berthing")


class _Typed(Frozen):
    berth: Name
    order: Annotated[int, Field(ge=1)] | None = None
    zone: Name | None = None
    opens: Moment | None = None
    closes: Moment | None = None
    position_m: Position | None = None
    cranes: Annotated[int, Field(ge=0)] | None = None
    berthing: Moment | None = None
    pin: tuple[Pinned, ...]


def shown_call(call: PlannedCall, terminal: Terminal) -> dict[str, str]:
    """The order is left empty, or its number would go along to another berth."""
    values = (
        *(call.berth, None, call.zone, call.window_opens, call.window_closes),
        *(call.position_m, call.cranes or None, berthing_shown(call).replace(second=0)),
    )
    return {name: as_text(value, terminal) for name, value in zip(FIELDS, values, strict=True)}


def typed_call(form: FormData) -> dict[str, str]:
    return {name: typed_text(form, name) for name in FIELDS}


def read_edit(form: FormData, plan: Plan) -> Edit:
    try:
        typed = read_typed(_Typed, filled(typed_call(form)) | {"pin": form.getlist("pin")})
    except ValidationError as error:
        raise FormError(errors_by_field(error)) from None
    key = str(form.get("call", ""))
    call = next((call for call in plan.calls if call.key == key and call.loads), None)
    return Edit(
        key=key,
        berth=typed.berth,
        place=typed.order and typed.order - 1,
        zone=typed.zone,
        zones=read_parts(form, call) if call else None,
        window=(typed.opens, typed.closes) if typed.opens and typed.closes else None,
        pinned=typed.pin,
        position_m=typed.position_m,
        cranes=typed.cranes,
        berthing=typed.berthing,
    )
