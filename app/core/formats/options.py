"""What the options of runs and of studies share."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Any, ClassVar, Protocol

from pydantic import BeforeValidator, Field, model_validator

from planner import Call, Terminal, make_problem
from planner.model import MAX_DAYS, MAX_SEED, NO_FLAG, Frozen, Horizon, Problem, Stays


def _not_a_count(value: Any) -> Any:
    # Pydantic would read a number as seconds since 1970.
    if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
        raise ValueError(f"must be a date such as 2027-01-04, not {value}")
    return value


StartDate = Annotated[
    date | None,
    BeforeValidator(_not_a_count),
    Field(description="By default, the day of the first ETA."),
]
Days = Annotated[int, Field(ge=1, le=MAX_DAYS), NO_FLAG]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG]
# What the browser's forms start from. A request that leaves these out gets neither.
FOR_A_REAL_WEEK = {"surround": True, "stays": "file"}


class Options(Frozen):
    """A null stands for the default."""

    ignores_unknown_nulls: ClassVar[bool] = False

    @model_validator(mode="before")
    @classmethod
    def _null_is_the_default(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        droppable = given if cls.ignores_unknown_nulls else cls.model_fields
        return {k: v for k, v in given.items() if v is not None or k not in droppable}


class Period(Protocol):
    """Options that pick some days of a week."""

    @property
    def horizon(self) -> Horizon: ...
    @property
    def start(self) -> date | None: ...
    @property
    def days(self) -> int | None: ...
    @property
    def stays(self) -> Stays | None: ...


def problem_in(period: Period, terminal: Terminal, calls: Sequence[Call]) -> Problem:
    """These calls alone, with no other week's load and no promises."""
    return make_problem(
        terminal,
        calls,
        horizon=period.horizon,
        start=period.start,
        days=period.days,
        stays=period.stays or "model",
    )
