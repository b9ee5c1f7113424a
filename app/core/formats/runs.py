"""The shapes of the JSON that is stored with a run."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field, field_validator, model_validator

from planner.model.fields import NO_FLAG, Frozen, Moment
from planner.model.limits import MAX_DAYS
from planner.model.plan import Horizon, Pinned
from planner.model.settings import DEFAULT_SECONDS, MAX_SECONDS, MAX_SEED, Engine, Stage
from planner.replan.promises import FREEZE_H, MOVE_PRICE, Amount
from planner.replan.terms import Terms


class RunOptions(Frozen):
    """What to plan, and for how long. A null stands for the default."""

    seconds: Annotated[float, Field(gt=0, le=MAX_SECONDS), NO_FLAG] = DEFAULT_SECONDS
    seed: Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG] = 0
    engine: Engine = "hybrid"
    horizon: Horizon = "dated"
    start: date | None = Field(default=None, description="By default, the day of the first ETA.")
    days: Annotated[int, Field(ge=1, le=MAX_DAYS), NO_FLAG] | None = Field(
        default=None, description="Calls due after this many days are left out."
    )

    @field_validator("seconds", "seed", "engine", "horizon", mode="before")
    @classmethod
    def _null_is_the_default(cls, value: Any, info: Any) -> Any:
        return cls.model_fields[info.field_name].default if value is None else value

    @field_validator("start", mode="before")
    @classmethod
    def _not_a_count(cls, value: Any) -> Any:
        # Pydantic would read a number as seconds since 1970.
        if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
            raise ValueError(f"must be a date such as 2027-01-04, not {value}")
        return value


class ReplanOptions(Frozen):
    """How long to search, and how firmly to keep the published windows."""

    seconds: Annotated[float, Field(gt=0, le=MAX_SECONDS), NO_FLAG] = DEFAULT_SECONDS
    seed: Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG] = 0
    now: Moment | None = Field(default=None, description="By default, the clock's time.")
    freeze_hours: Amount = Field(
        default=FREEZE_H, description="A window that opens this soon stays, with its zone."
    )
    move_price: Amount = Field(
        default=MOVE_PRICE, description="The vessel hours that moving another window must gain."
    )
    keep_pins: bool = Field(default=True, description="Keep what was pinned by hand.")

    @model_validator(mode="before")
    @classmethod
    def _null_is_the_default(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {k: v for k, v in given.items() if v is not None or k not in cls.model_fields}


class FreePlan(Frozen):
    """The figures of a plan that may move any window."""

    feasible: bool
    vessel_hours: float
    truck_wait_hours: float
    windows_changed: int


class Basis(Frozen):
    """What a dated plan was made against, beside its terminal and its calls."""

    terms: Terms
    revision: int = Field(description="The week's newest at the time, or 0.")
    options: ReplanOptions = ReplanOptions()
    keeps_promises: bool = False
    free: FreePlan | None = None
    held: dict[str, tuple[Pinned, ...]] = Field(default={}, description="The planner's pins.")
    draft_id: int | None = Field(default=None, description="The draft whose rest is planned.")
    actor: str = ""


class Improvement(Frozen):
    """The best plan at one moment of a search."""

    seconds: float
    objective: float
    feasible: bool


class RunProgress(Frozen):
    """Where a run stands. The figures are those of its best whole plan so far."""

    stage: Stage | None = Field(default=None, description="Null until a worker takes the run.")
    fraction: float = Field(default=0, description="From 0 to 1.")
    seconds: float = 0
    evaluations: int = 0
    objective: float | None = None
    vessel_hours: float | None = None
    truck_wait_hours: float | None = None
    feasible: bool = False
    history: tuple[Improvement, ...] = Field(default=(), description="Oldest first.")
