"""The depth of a terminal's approach, and its tide table."""

from typing import Annotated

from pydantic import Field

from planner.model.fields import NO_FLAG, Frozen, Moment, Share
from planner.model.limits import MAX_TIDES


class Water(Frozen):
    """A high or a low water, above chart datum."""

    at: Moment
    m: Annotated[float, Field(ge=-20, le=30), NO_FLAG]


class Tide(Frozen):
    depth_m: Annotated[float, Field(gt=0, le=1000), NO_FLAG] = Field(description="At chart datum.")
    under_keel: Share = Field(default=0.1, description="The margin, as a share of the draft.")
    heights: tuple[Water, ...] = Field(min_length=2, max_length=MAX_TIDES)

    def height_needed(self, draft_m: float) -> float:
        return draft_m * (1 + self.under_keel) - self.depth_m

    def deepest_draft(self, height_m: float) -> float:
        return (self.depth_m + height_m) / (1 + self.under_keel)
