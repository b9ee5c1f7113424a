"""The shapes of the JSON that is stored with a run."""

from typing import Annotated

from pydantic import Field

from app.core.formats.options import Days, Options, Seed, StartDate
from planner.model import (
    DEFAULT_SECONDS,
    MAX_SECONDS,
    NO_FLAG,
    Engine,
    Frozen,
    Horizon,
    Moment,
    Pinned,
    Stage,
    Stays,
    rare,
)
from planner.replan import FREEZE_H, MOVE_PRICE, Amount, Constraints

Seconds = Annotated[float, Field(gt=0, le=MAX_SECONDS), NO_FLAG]


class RunOptions(Options):
    """What to plan, and for how long. A null stands for the default."""

    seconds: Seconds = DEFAULT_SECONDS
    seed: Seed = 0
    engine: Engine = "hybrid"
    horizon: Horizon = "dated"
    start: StartDate = None
    days: Days | None = Field(
        default=None, description="Calls due after this many days are left out."
    )
    surround: bool | None = rare(
        None, description="Stand-ins fill the weeks either side of a dated plan. By default, not."
    )
    stays: Stays | None = rare(
        None, description="With `file`, a call lies from its etb to its etd. By default, `model`."
    )
    robust: bool | None = rare(
        None,
        description="Within 0.5% of the best objective, the integrated plan is the best one in "
        "random weeks. By default it has the best objective.",
    )


class ReplanOptions(Options):
    """How long to search, and how firmly to keep the published windows."""

    seconds: Seconds = DEFAULT_SECONDS
    seed: Seed = 0
    now: Moment | None = Field(default=None, description="By default, the clock's time.")
    freeze_hours: Amount = Field(
        default=FREEZE_H, description="A window that opens this soon stays, with its zone."
    )
    move_price: Amount = Field(
        default=MOVE_PRICE, description="The vessel hours that moving another window must gain."
    )
    keep_pins: bool = Field(default=True, description="Keep what was pinned by hand.")
    surround: bool | None = rare(None, description="By default, as the revision was planned.")
    stays: Stays | None = rare(None, description="Likewise.")


class FreePlan(Frozen):
    """The figures of a plan that may move any window."""

    feasible: bool
    vessel_hours: float
    truck_wait_hours: float
    windows_changed: int


class Assumptions(Frozen):
    """What a dated plan was made against, beside its terminal and its calls."""

    constraints: Constraints = Field(validation_alias="terms", serialization_alias="terms")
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
