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

from planner.model.limits import MAX_HOURS, MAX_TEU

FIRST_YEAR, LAST_YEAR = 1980, 2199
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


def _to_the_second(moment: datetime) -> datetime:
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"the year {moment.year} is not between {FIRST_YEAR} and {LAST_YEAR}")
    return moment.replace(microsecond=0)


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

# Without an offset, a moment is local time at the terminal.
Moment = Annotated[
    datetime,
    BeforeValidator(_not_a_count),
    AfterValidator(_to_the_second),
    PlainSerializer(datetime.isoformat, return_type=str, when_used="json"),
]

Hours = Annotated[float, Field(ge=0, le=MAX_HOURS), NO_FLAG]
WholeHours = Annotated[int, Field(ge=0, le=MAX_HOURS), NO_FLAG]
Share = Annotated[float, Field(ge=0, le=1), NO_FLAG]
Teu = Annotated[float, Field(ge=0, le=MAX_TEU), NO_FLAG]
Positive = Annotated[float, Field(gt=0, le=1e7), NO_FLAG]
