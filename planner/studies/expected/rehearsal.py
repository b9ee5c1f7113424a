"""The end of a run: its share of the budget, the choice of a plan, and the expected figures."""

import math
import time
from collections.abc import Callable, Mapping

from planner.model.plan import Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import MAX_SEED, Search
from planner.search.budget import Budget, Meter
from planner.search.threads import usable_cores
from planner.studies.expected.choosing import choose, near_plans
from planner.studies.expected.figures import Choice, Expected
from planner.studies.expected.summing import saved, sum_up
from planner.studies.expected.weeks import Bench, affordable
from planner.studies.stress.outcome import Upsets

# Shares of a run: for the expected figures, and for finding and choosing a robust plan.
FOR_FIGURES, FOR_CHOOSING = 0.08, 0.18
MOST_SECONDS_FOR_FIGURES = 5.0
# Of the time for choosing: for the climb. Of the time for any weeks: for their trucks.
FOR_CLIMBING, FOR_TRUCKS = 0.6, 0.6
# A budget in evaluations has this many batches, so that it gives the same result each time.
COUNTED_BATCHES = 24


class Rehearsal:
    """Make it before the search, give the search `self.search`, and then call `finish`."""

    def __init__(self, whole: Search, *, robust: bool, should_stop: Callable[[], bool]) -> None:
        self._whole, self._robust = whole, robust
        self._meter = Meter(should_stop, time.monotonic())
        seconds = whole.most_seconds
        self._for_figures = min(FOR_FIGURES, MOST_SECONDS_FOR_FIGURES / seconds) if seconds else 0
        self.share = 1 - self._for_figures - FOR_CHOOSING * robust
        """The search's part of the whole."""
        self.search = whole.part(self.share)

    def finish(
        self, problem: Problem, plans: Mapping[Mode, Plan], upsets: Upsets
    ) -> tuple[dict[Mode, Plan], Expected | None]:
        """The plans, with the recommended one as the integrated. No figures: there was no time.

        The climb, the choice and the figures each have random weeks of their own.
        """
        # A small week's search ends long before its time, and what follows shrinks with it.
        searched_s = min(self._meter.seconds, self.search.seconds or math.inf)
        whole_s = searched_s / self.share if self.search.seconds else math.inf
        for_figures_s = self._for_figures * whole_s if self.search.seconds else math.inf
        best, plans = plans["integrated"], dict(plans)
        if not affordable(problem, list(plans.values()), 0 if self._stopped else for_figures_s):
            return plans, None
        bench, candidates = Bench(problem), 0
        if self._robust and best.feasible and not self._stopped:
            evaluations = FOR_CHOOSING * (self._whole.evaluations or math.inf)
            budget = Budget(self._meter, FOR_CHOOSING * whole_s, evaluations)
            plans["integrated"], candidates = self._chosen(bench, plans, upsets, budget)

        passed_over = [] if plans["integrated"] is best else [best]
        upsets = self._weeks(upsets, 0)
        goes_on = self._within(for_figures_s)
        tried = bench.try_plans([*plans.values(), *passed_over], upsets, goes_on)
        by_mode = dict(zip(plans, tried, strict=False))
        saving = saved(by_mode["integrated"], tried[-1]) if passed_over else None
        choice = Choice(candidates=candidates, best_objective=best.objective, saving=saving)
        return plans, sum_up(problem, by_mode, upsets, choice if candidates else None)

    @property
    def seconds(self) -> float:
        """Since the search began."""
        return self._meter.seconds

    @property
    def _stopped(self) -> bool:
        return self._meter.should_stop()

    def _chosen(
        self, bench: Bench, plans: Mapping[Mode, Plan], upsets: Upsets, budget: Budget
    ) -> tuple[Plan, int]:
        best, threads = plans["integrated"], self._whole.threads or usable_cores()
        climbing = budget.part(FOR_CLIMBING)
        others, tried = near_plans(bench, plans, self._weeks(upsets, 1), threads, climbing)
        if not others:
            return best, tried
        goes_on = self._within(min(budget.seconds_left, (1 - FOR_CLIMBING) * budget.seconds))
        return choose(bench, best, others, self._weeks(upsets, 2), goes_on), tried

    def _weeks(self, upsets: Upsets, number: int) -> Upsets:
        return upsets.model_copy(update={"seed": (self._whole.seed + number) % (MAX_SEED + 1)})

    def _within(self, seconds: float) -> Callable[[int], bool]:
        ends = self._meter.seconds + FOR_TRUCKS * seconds

        def goes_on(done: int) -> bool:
            more = self._meter.seconds < ends if seconds < math.inf else done < COUNTED_BATCHES
            return more and not self._stopped

        return goes_on
