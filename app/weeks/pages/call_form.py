"""A call as its form holds it, and the way back to a `Call`."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, Self

from pydantic import ValidationError
from pydantic_core import ErrorDetails
from starlette.datastructures import FormData

from app.core.web.forms import FormError, as_text, explain, filled, typed_text
from app.core.web.typed_numbers import read_typed
from planner import Call, Terminal

FIELDS = tuple(
    name for name in Call.model_fields if name not in ("allowed_berths", "hours", "estimated")
)
# The form's `berth` inputs list the terminal's berths.
INPUTS = {name: "own_berth" if name == "berth" else name for name in FIELDS}


class BerthRow(NamedTuple):
    name: str
    allowed: bool
    hours: str


@dataclass(frozen=True)
class TypedCall:
    fields: dict[str, str]
    berths: list[BerthRow]
    estimated: bool = False

    @classmethod
    def new(cls, terminal: Terminal) -> Self:
        berths = [BerthRow(name, False, "") for name in dict.fromkeys(terminal.place_names)]
        return cls(dict.fromkeys(INPUTS.values(), "") | {"priority": "1"}, berths)

    @classmethod
    def of(cls, call: Call, terminal: Terminal) -> Self:
        # A berth that the terminal has since lost is listed too, so that it can be cleared.
        names = [*terminal.place_names, *call.allowed_berths, *call.hours]
        berths = [
            BerthRow(name, name in call.allowed_berths, as_text(call.hours.get(name), terminal))
            for name in dict.fromkeys(names)
        ]
        fields = {INPUTS[name]: as_text(getattr(call, name), terminal) for name in FIELDS}
        return cls(fields, berths, call.estimated)

    @classmethod
    def typed(cls, form: FormData) -> Self:
        berths = [
            BerthRow(str(name), f"allowed.{index}" in form, typed_text(form, f"hours.{index}"))
            for index, name in enumerate(form.getlist("berth"))
        ]
        fields = {name: typed_text(form, name) for name in INPUTS.values()}
        return cls(fields, berths, "estimated" in form)

    def to_call(self, terminal: Terminal) -> Call:
        """Raises `FormError`. Its times carry their offset, as those of an upload do."""
        document = filled({name: self.fields[INPUTS[name]] for name in FIELDS}) | {
            "allowed_berths": [berth.name for berth in self.berths if berth.allowed],
            "hours": filled({berth.name: berth.hours for berth in self.berths}),
            "estimated": self.estimated,
        }
        try:
            call = read_typed(Call, document)
        except ValidationError as error:
            raise FormError({self._field(one): explain(one) for one in error.errors()}) from None
        times = {name: value for name, value in call if isinstance(value, datetime)}
        local = {name: terminal.local(moment) for name, moment in times.items()}
        errors = {
            name: "The clocks skip this time, as daylight saving begins."
            for name, moment in local.items()
            if not times[name].tzinfo and moment.replace(tzinfo=None) != times[name]
        }
        if local.get("latest_departure", local["eta"]) < local["eta"]:
            errors["latest_departure"] = "Must be later than the ETA."
        if errors:
            raise FormError(errors)
        return call.model_copy(update=local)

    def _field(self, fault: ErrorDetails) -> str:
        match fault["loc"]:
            case ("hours", str(name)):
                return f"hours.{[berth.name for berth in self.berths].index(name)}"
        return INPUTS.get(name := str(fault["loc"][0]), name)
