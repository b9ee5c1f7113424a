"""What stand-ins gave up so that a week could be planned."""

from typing import Annotated, Literal

from pydantic import Field

from planner.model.fields import NO_FLAG, Frozen, Name, PlanMoment, rare


class GaveWay(Frozen):
    """A stand-in for the weeks either side that takes less room than it would."""

    vessel: Name
    eta: PlanMoment = Field(description="For a copy, in the week that it was copied to.")
    window_h: Annotated[int, Field(ge=1, le=10_000), NO_FLAG] | None = rare(
        None, description="Its window is cut to this length, and closes as before."
    )
    without: tuple[Literal["load", "berth"], ...] = rare((), description="What it does not take.")
