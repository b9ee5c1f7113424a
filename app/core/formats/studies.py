"""What each kind of study is asked, as it is stored."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_validator

from planner.model.fields import NO_FLAG, Frozen, Positive
from planner.model.limits import MAX_DAYS
from planner.model.plan import Horizon
from planner.model.settings import MAX_SEED
from planner.studies.grid import DEFAULT_CELL_SECONDS, MAX_CELLS
from planner.studies.steps import DEFAULT_SECONDS
from planner.studies.stress.outcome import Upsets

# These keep each job to about a minute, which is then the longest that a run waits behind one.
MAX_CELL_SECONDS = 60
MAX_TRADEOFF_SECONDS = 300
MAX_WEEKS = 1000

Kind = Literal["capacity", "tradeoff", "stress"]
Sizes = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=MAX_CELLS)]


class _Options(Frozen):
    @model_validator(mode="before")
    @classmethod
    def _null_is_the_default(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {key: value for key, value in given.items() if value is not None}


class SearchOptions(_Options):
    """As for a run."""

    seconds: float
    horizon: Horizon = "dated"
    start: date | None = Field(default=None, description="By default, the day of the first ETA.")
    days: Annotated[int, Field(ge=1, le=MAX_DAYS), NO_FLAG] | None = None
    seed: Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG] = 0

    @field_validator("start", mode="before")
    @classmethod
    def _not_a_count(cls, value: Any) -> Any:
        # Pydantic would read a number as seconds since 1970.
        if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
            raise ValueError(f"must be a date such as 2027-01-04, not {value}")
        return value


class CapacityOptions(SearchOptions):
    kind: Literal["capacity"] = "capacity"
    yard: Sizes | None = Field(default=None, description="Export TEU. By default, proposed.")
    gate: Sizes | None = Field(default=None, description="Peak export trucks an hour. Likewise.")
    seconds: Annotated[float, Field(gt=0, le=MAX_CELL_SECONDS), NO_FLAG] = Field(
        default=DEFAULT_CELL_SECONDS, description="For each cell."
    )


class TradeOffOptions(SearchOptions):
    kind: Literal["tradeoff"] = "tradeoff"
    seconds: Annotated[float, Field(gt=0, le=MAX_TRADEOFF_SECONDS), NO_FLAG] = DEFAULT_SECONDS


class StressOptions(_Options, Upsets):
    kind: Literal["stress"] = "stress"
    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS), NO_FLAG] = Upsets().weeks


StudyOptions = Annotated[
    CapacityOptions | TradeOffOptions | StressOptions, Field(discriminator="kind")
]
