"""Where ships lie: a named berth takes one at a time, and a quay is shared by the metre."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, ValidationError, model_validator
from pydantic_core import InitErrorDetails

from planner.model.fields import NO_FLAG, Frozen, Metres, Moment, Name, Positive, SomeCranes, rare
from planner.model.limits import MAX_SECTIONS

Rate = Annotated[float, Field(ge=0.01, le=100_000), NO_FLAG]
# Metres this close are one mark.
SAME_M = 1e-6


class Period(Frozen):
    """A closure of the gate or of a berth. Its end is exclusive."""

    start: Moment = Field(alias="from")
    end: Moment = Field(alias="to")
    from_m: Metres | None = rare(None, description="At a quay, to close only some metres.")
    to_m: Metres | None = rare(None)

    @property
    def metres(self) -> tuple[float, float]:
        return (
            -math.inf if self.from_m is None else self.from_m,
            math.inf if self.to_m is None else self.to_m,
        )


class Section(Frozen):
    """A named stretch of a quay."""

    name: Name
    from_m: Metres
    to_m: Metres
    max_draft_m: Positive | None = None


class Berth(Frozen):
    name: Name
    teu_per_h: Rate | None = None
    max_loa_m: Positive | None = None
    max_draft_m: Positive | None = None
    unavailable: tuple[Period, ...] = Field(default=(), max_length=1000)
    length_m: Annotated[Metres, Field(gt=0)] | None = rare(None, description="Makes it a quay.")
    sections: tuple[Section, ...] = rare((), max_length=MAX_SECTIONS)
    cranes: SomeCranes | None = rare(None, description="A quay's pool.")
    teu_per_crane_h: Rate | None = rare(None)
    bollard_spacing_m: Annotated[Metres, Field(gt=0)] | None = rare(
        None, description="Turns a schedule's bollard numbers into metres."
    )
    first_bollard: Annotated[int, Field(ge=0, le=10_000), NO_FLAG] = rare(
        1, description="The number of the bollard at 0 m."
    )

    @property
    def is_quay(self) -> bool:
        return self.length_m is not None

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if (self.teu_per_h, self.cranes, self.teu_per_crane_h) == (None, None, None):
            # As pydantic would say it, so that a form can mark the field.
            missing = InitErrorDetails(type="missing", loc=("teu_per_h",), input=None)
            raise ValidationError.from_exception_data("Berth", [missing])
        if faults := [*self._rate_faults(), *self._metre_faults()]:
            raise ValueError("; ".join(faults))
        return self

    def _rate_faults(self) -> Iterator[str]:
        if (self.cranes is None) != (self.teu_per_crane_h is None):
            yield "cranes and teu_per_crane_h go together: give both, or neither"
        elif self.cranes and not self.is_quay:
            yield "only a quay has cranes: give it a length_m, or use teu_per_h"
        elif self.cranes and self.teu_per_h:
            yield "cranes and teu_per_crane_h take the place of teu_per_h: give one or the other"

    def _metre_faults(self) -> Iterator[str]:
        if self.bollard_spacing_m and not self.is_quay:
            yield "only a quay has a bollard_spacing_m: give it a length_m"
        stretches = [(f"section {one.name}", one.from_m, one.to_m) for one in self.sections]
        for one in self.unavailable:
            if one.from_m is not None or one.to_m is not None:
                ends = (self.length_m or 0) if one.to_m is None else one.to_m
                stretches.append((f"the closure from {one.start:%Y-%m-%d}", one.from_m or 0, ends))
        for name, begins, ends in stretches:
            if self.length_m is None:
                yield f"{name} has metre marks, and only a quay has those: give it a length_m"
            elif begins >= ends:
                yield f"{name} must end after it begins at {begins:g} m, not at {ends:g} m"
            elif ends > self.length_m + SAME_M:
                yield f"{name} ends at {ends:g} m, but the quay is {self.length_m:g} m long"

    def sections_under(self, low_m: float, high_m: float) -> list[Section]:
        return [one for one in self.sections if overlap(one.from_m, one.to_m, low_m, high_m)]


def overlap(low_m: float, high_m: float, other_low_m: float, other_high_m: float) -> bool:
    """Two stretches that only touch do not overlap."""
    return low_m < other_high_m - SAME_M and other_low_m < high_m - SAME_M
