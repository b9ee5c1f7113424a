"""Field types that the models share."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
)

from planner.model.limits import MAX_CRANES, MAX_HOURS, MAX_TEU

FIRST_YEAR, LAST_YEAR = 1980, 2199
# A plan's own times lie before and after those of its schedule.
FIRST_PLAN_YEAR, LAST_PLAN_YEAR = 1971, 2299
# Moments are kept to the second.
SECOND_H = 1 / 3600


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
    )


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not contain a NUL character")
    return text


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    return value


def _not_a_count(value: Any) -> Any:
    # Pydantic would read 20270104 as seconds since 1970.
    if isinstance(value, int | float) or (isinstance(value, str) and value.strip().isdigit()):
        raise ValueError(f"must be a date and time such as 2027-01-04 08:00, not {value}")
    return value


def _to_the_second(first_year: int, last_year: int) -> AfterValidator:
    def rounded(moment: datetime) -> datetime:
        if not first_year <= moment.year <= last_year:
            raise ValueError(f"the year {moment.year} is not between {first_year} and {last_year}")
        return moment.replace(microsecond=0)

    return AfterValidator(rounded)


def rare(default: Any, **field: Any) -> Any:
    """A field that is left out of files and answers while it has its default."""
    return Field(default=default, exclude_if=lambda value: value == default, **field)


Text = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=200), AfterValidator(_storable)
]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    AfterValidator(_storable),
]
# Put after a number's bounds, so that they stay in its JSON schema. Pydantic reads `true` as 1.
NO_FLAG = BeforeValidator(_not_a_flag)

_AS_TEXT = PlainSerializer(datetime.isoformat, return_type=str, when_used="json")
# Without an offset, a moment is local time at the terminal.
Moment = Annotated[
    datetime, BeforeValidator(_not_a_count), _to_the_second(FIRST_YEAR, LAST_YEAR), _AS_TEXT
]
PlanMoment = Annotated[
    datetime,
    BeforeValidator(_not_a_count),
    _to_the_second(FIRST_PLAN_YEAR, LAST_PLAN_YEAR),
    _AS_TEXT,
]

Hours = Annotated[float, Field(ge=0, le=MAX_HOURS), NO_FLAG]
WholeHours = Annotated[int, Field(ge=0, le=MAX_HOURS), NO_FLAG]
Share = Annotated[float, Field(ge=0, le=1), NO_FLAG]
Teu = Annotated[float, Field(ge=0, le=MAX_TEU), NO_FLAG]
Positive = Annotated[float, Field(gt=0, le=1e7), NO_FLAG]
Metres = Annotated[float, Field(ge=0, le=100_000), NO_FLAG]
# A hull that a plan puts off the quay is a breach to show, and not an error.
Position = Annotated[float, Field(ge=-100_000, le=100_000), NO_FLAG]
Cranes = Annotated[int, Field(ge=0, le=MAX_CRANES), NO_FLAG]
SomeCranes = Annotated[int, Field(ge=1, le=MAX_CRANES), NO_FLAG]
