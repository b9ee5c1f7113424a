"""How long and how to search, and what the search says meanwhile."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field

from planner.model.fields import NO_FLAG, Frozen

Engine = Literal["hybrid", "paper"]
Stage = Literal["compiling", "current", "berths", "sequential", "integrated", "trucks"]

DEFAULT_SECONDS = 10.0
MAX_SECONDS = 3600
MAX_SEED = 2**31 - 1


class Search(Frozen):
    """With no budget, hybrid takes DEFAULT_SECONDS and paper its 500,000 evaluations."""

    engine: Engine = "hybrid"
    seconds: Annotated[float, Field(gt=0, le=MAX_SECONDS), NO_FLAG] | None = None
    evaluations: Annotated[int, Field(ge=1, le=10**12), NO_FLAG] | None = None
    seed: Annotated[int, Field(ge=0, le=MAX_SEED), NO_FLAG] = 0
    threads: Annotated[int, Field(ge=1, le=256), NO_FLAG] | None = Field(
        default=None, description="By default, one for each core."
    )

    @property
    def has_the_papers_budget(self) -> bool:
        return self.engine == "paper" and not (self.seconds or self.evaluations)

    @property
    def most_seconds(self) -> float | None:
        """None if only evaluations limit it. The paper's own budget is not limited by this."""
        return self.seconds or (None if self.evaluations else DEFAULT_SECONDS)

    def part(self, share: float) -> Self:
        """With this share of the budget. The paper's own is never cut."""
        if self.has_the_papers_budget:
            return self
        seconds = self.most_seconds and share * self.most_seconds
        evaluations = self.evaluations and max(1, round(share * self.evaluations))
        return self.model_copy(update={"seconds": seconds, "evaluations": evaluations})


@dataclass(frozen=True)
class Progress:
    """Where a search stands. The figures are those of its best whole plan so far."""

    stage: Stage
    fraction: float
    seconds: float = 0
    evaluations: int = 0
    objective: float | None = None
    vessel_hours: float | None = None
    truck_wait_hours: float | None = None
    feasible: bool = False
