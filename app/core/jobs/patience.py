"""How long a worker waits for a job that should have ended."""

from dataclasses import dataclass

# Beyond a search's own time: for laying out the week before it, and writing the plans after it.
GRACE_S = 20
STOP_GRACE_S = 10
GRACE_PER_CALL_S = 0.05
# For work that states no time of its own.
UNSTATED_S = 120
# A longer gap between two looks at a job means that the machine slept, and the job with it.
LONGEST_STEP_S = 1


@dataclass
class Patience:
    """The seconds that are left: for the work itself, and for obeying a Stop."""

    left_s: float = UNSTATED_S
    left_after_stop_s: float = STOP_GRACE_S

    @classmethod
    def for_work(cls, seconds: float, calls: int) -> "Patience":
        for_size = GRACE_PER_CALL_S * calls
        return cls(seconds + GRACE_S + for_size, STOP_GRACE_S + for_size)

    def spend(self, seconds: float, *, stopped: bool) -> None:
        step = min(seconds, LONGEST_STEP_S)
        self.left_s -= step
        if stopped:
            self.left_after_stop_s -= step

    @property
    def exhausted(self) -> bool:
        return min(self.left_s, self.left_after_stop_s) <= 0
