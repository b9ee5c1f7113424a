"""How much searching is left, in seconds or in evaluations."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Meter:
    """What a whole run has used."""

    should_stop: Callable[[], bool]
    began: float
    evaluations: int = 0
    stopped: bool = False

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began


class Budget:
    """A part of a run, which ends at whichever of its two limits comes first.

    Without a limit in seconds nothing depends on the clock, so the search can be repeated.
    """

    def __init__(self, meter: Meter, seconds: float, evaluations: float) -> None:
        self.meter, self.seconds, self.evaluations = meter, seconds, evaluations
        self._began, self._evaluations_before = meter.seconds, meter.evaluations

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.seconds - (self.meter.seconds - self._began))

    @property
    def evaluations_left(self) -> float:
        return max(0.0, self.evaluations - (self.meter.evaluations - self._evaluations_before))

    @property
    def progress(self) -> float:
        """From 0 to 1. A run that was told to stop has nothing left."""
        self.meter.stopped = self.meter.stopped or self.meter.should_stop()
        if self.meter.stopped:
            return 1.0
        limits = ((self.seconds_left, self.seconds), (self.evaluations_left, self.evaluations))
        return max(1 - left / whole if whole else 1.0 for left, whole in limits if whole < math.inf)

    def part(self, share: float, most_evaluations: float = math.inf) -> "Budget":
        """This share of what is left."""
        evaluations = min(share * self.evaluations_left, most_evaluations)
        return Budget(self.meter, share * self.seconds_left, evaluations)

    def affordable(self, per_second: float) -> float:
        """The evaluations left, at this speed."""
        return min(self.evaluations_left, self.seconds_left * per_second)
