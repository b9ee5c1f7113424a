"""The current plan by itself, or with the other three in one budget."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from planner.current.filling import filled_in
from planner.current.going_back import GoingBack
from planner.current.searches import Searches, Stop, Tell
from planner.current.start import as_a_start
from planner.current.stated import calls_with_a_plan
from planner.model.errors import InputError
from planner.model.plan import Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.pricing.tabulate import tabulate
from planner.search.paper import refuse_beyond_the_paper
from planner.search.solve import run

# The current plan's share of a run. It has far fewer decisions left than the others.
FOR_CURRENT = 0.25
# Of its time, for the lower bound.
FOR_BOUND = 0.05


class Planner(Protocol):
    """Makes the other three plans, and starts its integrated search from `starts` too."""

    def __call__(
        self, *, search: Search, on_progress: Tell, starts: Sequence[Plan]
    ) -> dict[Mode, Plan]: ...


def plan_current(problem: Problem, search: Search, tell: Tell, should_stop: Stop) -> Plan:
    """The current plan alone, with all of the budget."""
    if not calls_with_a_plan(problem):
        raise InputError(
            "The schedule states no plan of its own for this terminal. That takes a column berth, "
            "position_m, etb, receiving_opens or cut_off. Name one with --map if it was not found."
        )
    searches = Searches(search, 1, tell, should_stop)
    bound = searches.run(problem, FOR_BOUND, "fixed").lower_bound
    return _bounded(filled_in(problem, searches), bound)


def beside_current(
    problem: Problem, search: Search, tell: Tell, should_stop: Stop, planner: Planner | None = None
) -> dict[Mode, Plan]:
    """All four plans within one budget. The paper's algorithm starts as it always does."""
    planner = planner or partial(run, problem, should_stop=should_stop)
    if search.engine == "paper":
        refuse_beyond_the_paper(problem)
    searches = Searches(search, FOR_CURRENT, tell, should_stop)
    current = filled_in(problem, searches)
    starts = [as_a_start(problem, current)] if search.engine == "hybrid" else []
    seconds, evaluations = searches.budget.meter.seconds, current.evaluations
    share = min(seconds / search.seconds, FOR_CURRENT) if search.seconds else FOR_CURRENT

    def later(one: Progress) -> None:
        fraction, tried = share + (1 - share) * one.fraction, evaluations + one.evaluations
        tell(replace(one, fraction=fraction, seconds=seconds + one.seconds, evaluations=tried))

    plans = planner(search=_rest_of(search, seconds, evaluations), on_progress=later, starts=starts)
    for start in starts:
        rivals = (plans["sequential"], plans["fixed"], start)
        back = GoingBack(problem, tabulate(problem), plans["integrated"], rivals)
        back.to_the_places_of(start, should_stop)
        back.to_the_files_windows()
        plans["integrated"] = back.plan
    plans = {
        mode: plan.model_copy(update={"evaluations": evaluations + plan.evaluations})
        for mode, plan in plans.items()
    }
    return plans | {"current": _bounded(current, plans["integrated"].lower_bound)}


def _rest_of(search: Search, seconds: float, evaluations: int) -> Search:
    """What the current plan has not used. The others get half even if it overran."""
    if search.has_the_papers_budget:
        return search
    whole_s, whole = search.most_seconds, search.evaluations
    return search.model_copy(
        update={
            "seconds": whole_s and max(whole_s - seconds, whole_s / 2),
            "evaluations": whole and max(whole - evaluations, math.ceil(whole / 2)),
        }
    )


def _bounded(current: Plan, bound: float | None) -> Plan:
    """The bound is that of all plans, and not only of those that hold what the file states."""
    return current.model_copy(update={"lower_bound": min(bound or 0, current.vessel_hours)})
