"""Several searches for the current plan, within its part of a run's budget."""

import math
import time
from collections.abc import Callable, Sequence

from planner.model.plan import Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.search.budget import Budget, Meter
from planner.search.solve import run
from planner.search.warm_up import compile_kernels

LEAST_SHARE = 0.25
Tell = Callable[[Progress], None]
Stop = Callable[[], bool]


class Searches:
    """Several searches that share a part of one budget, and report as one stage."""

    def __init__(self, search: Search, share: float, tell: Tell, should_stop: Stop) -> None:
        compile_kernels(on_compile=lambda: tell(Progress("compiling", 0)))
        self.search, self.share, self.tell, self.should_stop = search, share, tell, should_stop
        seconds = search.most_seconds or math.inf
        meter, self.extra = Meter(should_stop, time.monotonic()), False
        self.budget = Budget(meter, share * seconds, share * (search.evaluations or math.inf))

    def double(self) -> None:
        """As much again. Progress stays where it is."""
        old = self.budget
        self.budget, self.extra = Budget(old.meter, old.seconds, old.evaluations), True

    def run(
        self, problem: Problem, share: float, mode: Mode = "integrated", starts: Sequence[Plan] = ()
    ) -> Plan:
        """With this share of what is left."""
        part, meter = self.budget.part(share), self.budget.meter
        done = 1 if self.extra else self.budget.progress
        # On a busy machine the tables alone can use up a short budget.
        least_s = LEAST_SHARE * share * self.budget.seconds
        limits = {
            "engine": "hybrid",
            "seconds": max(part.seconds, least_s) if part.seconds < math.inf else None,
            "evaluations": max(int(part.evaluations), 1) if part.evaluations < math.inf else None,
        }

        def tell(one: Progress) -> None:
            fraction = self.share * (done + (1 - done) * share * one.fraction)
            tried = meter.evaluations + one.evaluations
            self.tell(Progress("current", fraction, meter.seconds, tried))

        search = self.search.model_copy(update=limits)
        plan = run(problem, search, mode, tell, self.should_stop, starts)[mode]
        meter.evaluations += plan.evaluations
        return plan
