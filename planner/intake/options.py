"""The choices that a file leaves to the planner."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from planner.model.errors import InputError, describe
from planner.model.fields import FIRST_YEAR, LAST_YEAR, NO_FLAG, Frozen, Teu

Unit = Literal["teu", "boxes"]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR), NO_FLAG]
Days = Annotated[int, Field(ge=1, le=36_600), NO_FLAG]


class Volumes(Frozen):
    """Volumes for calls that state none, in TEU unless `ReadOptions.unit` is boxes."""

    discharge: Teu | None = None
    load: Teu | None = None


class ReadOptions(Frozen):
    sheet: str | None = None
    encoding: str | None = None
    where: dict[str, str] = Field(default={}, description="Keep the rows with these values.")
    mapping: dict[str, str] = Field(
        default={}, description="The column for each field. An empty name means no column."
    )
    unit: Unit | None = None
    day_first: bool | None = None
    year: Year | None = Field(default=None, description="Of the first date, if dates have none.")
    on_date: date | None = Field(default=None, description="If the file has only times of day.")
    default_discharge: Teu | None = None
    default_load: Teu | None = None
    service_defaults: dict[str, Volumes] = Field(default={}, description="By service.")
    start: date | None = Field(default=None, description="Keep the calls due from this day on.")
    days: Days | None = None
    skip_bad_rows: bool = Field(default=False, description="List unreadable rows and go on.")


def pairs(texts: Iterable[str], option: str, shape: str) -> dict[str, str]:
    """`["Terminal=North"]` as a dictionary. The command line and the API both spell them so."""
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not key or not equals:
            raise InputError(f"{option} takes {shape}, not {text!r:.60}.")
        if key in found:
            raise InputError(f"{option} names {key} twice.")
        found[key] = value
    return found


def service_volumes(texts: Iterable[str], option: str) -> dict[str, dict[str, str | None]]:
    """`["AE1=600/750"]` as the `service_defaults` of `read_options`."""
    shape = "SERVICE=DISCHARGE/LOAD"
    found = {}
    for service, text in pairs(texts, option, shape).items():
        discharge, slash, load = text.partition("/")
        if not slash:
            raise InputError(f"{option} takes {shape}, not {service}={text}.")
        found[service] = {"discharge": discharge.strip() or None, "load": load.strip() or None}
    return found


def date_order(day_first: bool, month_first: bool) -> bool | None:
    if day_first and month_first:
        raise InputError("Dates are either day-first or month-first: give only one of the two.")
    return day_first if day_first or month_first else None


def read_options(**choices: Any) -> ReadOptions:
    """`ReadOptions`, with its faults in the words of `InputError`."""
    try:
        return ReadOptions(**choices)
    except ValidationError as error:
        raise InputError(*describe(error)) from None
