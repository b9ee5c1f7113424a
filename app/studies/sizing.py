"""A capacity map at a glance: which sizes are enough for the week, and which are tight."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from planner.studies import Capacity, Cell


class Grade(NamedTuple):
    name: str
    sign: str
    up_to: float
    """The share by which a cell's objective may lie above the best on the map."""


# A cell's search is short, so a finer scale would show mostly its luck.
ENOUGH = Grade("enough", "✓", 0.05)
GRADES = (ENOUGH, Grade("tight", "!", 0.15), Grade("very tight", "!!", math.inf))


class Sizing:
    """By the integrated plans."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        served = {c.capacity: c.integrated.objective for c in cells if c.integrated.feasible}
        best = min(served.values(), default=0)
        self.above_best = {at: (hours - best) / (best or 1) for at, hours in served.items()}
        """Of each cell with a feasible plan, as a share."""

    def grade(self, at: Capacity) -> Grade | None:
        if at not in self.above_best:
            return None
        return next(grade for grade in GRADES if self.above_best[at] <= grade.up_to)

    @property
    def smallest_enough(self) -> Capacity | None:
        """None if nothing larger was planned: the best of a map may still be too small."""
        enough = [at for at in self.above_best if self.grade(at) == ENOUGH]
        shown = [at for at in enough if any(at != other and at.within(other) for other in enough)]
        return min(shown, key=lambda at: (at.yard_teu * at.gate_per_h, at), default=None)
