"""Stand-ins give way when a week cannot be planned beside them, but can without them.

Short trial searches decide that before the real one, which then has one problem for all its plans.
"""

import math
import time
from collections.abc import Callable, Mapping

from planner.model.plan import Decision, Plan
from planner.model.problem import Problem
from planner.model.settings import Search
from planner.replan.concessions import concessions, everything
from planner.replan.room import Room
from planner.replan.solve import replan
from planner.replan.stand_ins import having_given_way
from planner.search.solve import run

# Evaluations for each call. A glance finds a feasible plan for most weeks.
GLANCE, LOOK = 150, 4000
# Shares of the budget. A look, and the search that tells if a hard week can be planned at all.
FOR_A_LOOK, FOR_A_HARD_WEEK = 0.08, 0.2
# With this share used, concessions get only a glance. With the second, they are not tried.
FOR_LOOKS, FOR_TRIALS = 0.25, 0.5


def make_room(
    problem: Problem,
    search: Search,
    earlier: Mapping[str, Decision] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Room:
    """Published bookings never give way. Nor do stand-ins, if the week has no plan without them.

    `earlier` is the plan that a replan starts from.
    """
    if not any(one.stand_in for one in problem.bookings):
        return Room(problem, search)
    trials = _Trials(search, earlier or {}, should_stop or (lambda: False))
    problem, plan = _first_that_fits(problem, trials)
    return Room(problem, trials.rest(), plan if plan.feasible else None, trials.evaluations)


def with_room_for_a_study(problem: Problem, should_stop: Callable[[], bool]) -> Problem:
    """A study's searches share their stand-ins. So this depends on no clock and no seed."""
    evaluations = math.ceil(LOOK * len(problem.calls) / FOR_A_LOOK)
    search = Search(evaluations=min(evaluations, 2_000_000), threads=1)
    return make_room(problem, search, should_stop=should_stop).problem


def _first_that_fits(problem: Problem, trials: "_Trials") -> tuple[Problem, Plan]:
    beside = trials.glance_then_look(problem)
    if beside.feasible:
        return problem, beside
    emptied = having_given_way(problem, everything(problem))
    alone = trials.glance(emptied)
    if alone.verdict == "none_found":
        alone = trials.search(emptied, FOR_A_HARD_WEEK)
    if not alone.feasible:
        return problem, beside
    for gave_way in concessions(problem):
        eased = having_given_way(problem, gave_way)
        plan = trials.glance_then_look(eased) if trials.used < FOR_LOOKS else trials.glance(eased)
        if plan.feasible:
            return eased, plan
        if trials.are_over:
            break
    return emptied, alone


class _Trials:
    """Searches for any feasible plan, out of the budget of the `whole` search."""

    def __init__(
        self, whole: Search, earlier: Mapping[str, Decision], should_stop: Callable[[], bool]
    ) -> None:
        self._whole, self._earlier, self._should_stop = whole, earlier, should_stop
        self._seconds = whole.most_seconds
        self._began, self.evaluations = time.monotonic(), 0

    def glance(self, problem: Problem) -> Plan:
        """It has no limit in seconds, so that a busy machine gives the same answer."""
        return self._run(problem, None, GLANCE * len(problem.calls))

    def glance_then_look(self, problem: Problem) -> Plan:
        plan = self.glance(problem)
        if plan.verdict != "none_found":
            return plan
        return self.search(problem, FOR_A_LOOK, LOOK * len(problem.calls))

    def search(self, problem: Problem, share: float, most: int | None = None) -> Plan:
        part = self._whole.evaluations and math.ceil(share * self._whole.evaluations)
        evaluations = min(filter(None, (part, most)), default=None)
        return self._run(problem, self._seconds and share * self._seconds, evaluations)

    @property
    def are_over(self) -> bool:
        return self.used >= FOR_TRIALS or self._should_stop()

    def rest(self) -> Search:
        return self._whole.part(1 - min(self.used, FOR_TRIALS))

    @property
    def used(self) -> float:
        """As a share of the whole."""
        return max(
            (time.monotonic() - self._began) / (self._seconds or math.inf),
            self.evaluations / (self._whole.evaluations or math.inf),
        )

    def _run(self, problem: Problem, seconds: float | None, evaluations: int | None) -> Plan:
        search = self._whole.model_copy(
            update={"engine": "hybrid", "seconds": seconds, "evaluations": evaluations}
        )
        plan = (
            replan(problem, self._earlier, search, should_stop=self._should_stop)
            if self._earlier
            else run(problem, search, should_stop=self._should_stop)
        )["integrated"]
        self.evaluations += plan.evaluations
        return plan
