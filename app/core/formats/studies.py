"""What each kind of study is asked, as it is stored."""

from typing import Annotated, Literal

from pydantic import Field

from app.core.formats.options import Days, Options, Seed, StartDate
from planner.model import NO_FLAG, Horizon, Positive, Stays, rare
from planner.studies import DEFAULT_CELL_SECONDS, MAX_CELLS, TRADEOFF_SECONDS, Upsets

# These keep each job to about a minute, which is then the longest that a run waits behind one.
MAX_CELL_SECONDS = 60
MAX_TRADEOFF_SECONDS = 300
MAX_WEEKS = 1000

Kind = Literal["capacity", "tradeoff", "stress"]
Sizes = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=MAX_CELLS)]


class _Options(Options):
    ignores_unknown_nulls = True


class SearchOptions(_Options):
    """As for a run."""

    seconds: float
    horizon: Horizon = "dated"
    start: StartDate = None
    days: Days | None = None
    seed: Seed = 0
    surround: bool | None = rare(None)
    stays: Stays | None = rare(None)


class CapacityOptions(SearchOptions):
    kind: Literal["capacity"] = "capacity"
    yard: Sizes | None = Field(default=None, description="Export TEU. By default, proposed.")
    gate: Sizes | None = Field(default=None, description="Peak export trucks an hour. Likewise.")
    seconds: Annotated[float, Field(gt=0, le=MAX_CELL_SECONDS), NO_FLAG] = Field(
        default=DEFAULT_CELL_SECONDS, description="For each cell."
    )


class TradeOffOptions(SearchOptions):
    kind: Literal["tradeoff"] = "tradeoff"
    seconds: Annotated[float, Field(gt=0, le=MAX_TRADEOFF_SECONDS), NO_FLAG] = TRADEOFF_SECONDS


class StressOptions(_Options, Upsets):
    kind: Literal["stress"] = "stress"
    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS), NO_FLAG] = Upsets().weeks


StudyOptions = Annotated[
    CapacityOptions | TradeOffOptions | StressOptions, Field(discriminator="kind")
]
