"""Filling in what the file's plan leaves open, and planning the other ways from there."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from planner.current import pins
from planner.current.going_back import GoingBack
from planner.current.misfits import find_misfits, is_only_a_matter_of_zones
from planner.current.openings import Openings
from planner.current.start import as_a_start
from planner.current.stated import calls_with_a_plan, stated_of
from planner.explain.report import report
from planner.model.errors import InputError
from planner.model.plan import Mode, Plan, PlannedCall, window_of
from planner.model.problem import Problem
from planner.model.settings import DEFAULT_SECONDS, Progress, Search
from planner.pricing.choices import choices_of
from planner.pricing.tabulate import tabulate
from planner.search.budget import Budget, Meter
from planner.search.fixed import plan_fixed
from planner.search.paper import refuse_beyond_the_paper
from planner.search.solve import run
from planner.search.warm_up import compile_kernels

# The current plan's share of a run. It has far fewer decisions left than the others.
FOR_CURRENT = 0.25
# Of its time: for the lower bound, and with two searches, for the first and for the openings.
FOR_BOUND, FOR_FIRST, FOR_OPENINGS = 0.05, 0.4, 0.3
LEAST_SHARE = 0.25

Tell = Callable[[Progress], None]
Stop = Callable[[], bool]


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
    searches = _Searches(search, 1, tell, should_stop)
    bound = searches.run(problem, FOR_BOUND, "fixed").lower_bound
    return _bounded(_filled_in(problem, searches), bound)


def beside_current(
    problem: Problem, search: Search, tell: Tell, should_stop: Stop, planner: Planner | None = None
) -> dict[Mode, Plan]:
    """All four plans within one budget. The paper's algorithm starts as it always does."""
    planner = planner or partial(run, problem, should_stop=should_stop)
    if search.engine == "paper":
        refuse_beyond_the_paper(problem)
    searches = _Searches(search, FOR_CURRENT, tell, should_stop)
    current = _filled_in(problem, searches)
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


class _Searches:
    """Several searches that share a part of one budget, and report as one stage."""

    def __init__(self, search: Search, share: float, tell: Tell, should_stop: Stop) -> None:
        compile_kernels(on_compile=lambda: tell(Progress("compiling", 0)))
        self.search, self.share, self.tell, self.should_stop = search, share, tell, should_stop
        seconds = search.seconds or (math.inf if search.evaluations else DEFAULT_SECONDS)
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


def _filled_in(problem: Problem, searches: _Searches) -> Plan:
    """If an order or half a window cannot be pinned at once, a first search shows how."""
    held = pins.holding_the_file(problem)
    openings = Openings(held)
    held = pins.with_windows(held, openings.usual())
    if pins.order_is_stated(held):
        tables = tabulate(held)
        fixed = report(held, tables, plan_fixed(tables, held.terminal.rules.fixed_window_h).choices)
        held = pins.with_order(held, pins.in_file_order(held, fixed))
    opening_only = _opening_only(held)
    settled = not (openings.closes or opening_only) and (
        pins.order_is_stated(held) or not any(call.etb for call in held.calls)
    )
    plan = searches.run(held, 1 if settled else FOR_FIRST)
    if not settled:
        windows = {
            **openings.best(plan, searches.budget.part(FOR_OPENINGS)),
            **_closed_as_in(held, plan, opening_only),
        }
        orders = pins.in_file_order(held, plan)
        held = pins.with_order(pins.with_windows(held, windows), orders)
        plan = searches.run(held, 1, starts=[_under(held, plan, orders)])
    if searches.share < 1 and is_only_a_matter_of_zones(plan):
        searches.double()
        plan = searches.run(held, 1, starts=[plan])
    # A section was held by narrowing the berths that she may use. She is judged by her own.
    whole = replace(held, calls=problem.calls)
    plan = report(whole, tabulate(whole), choices_of(whole, plan))
    said = [f"{one.message} {one.cure}".strip() for one in find_misfits(problem, plan)]
    return plan.model_copy(
        update={
            "mode": "current",
            "evaluations": searches.budget.meter.evaluations,
            "warnings": (*plan.warnings, *said),
        }
    )


def _opening_only(problem: Problem) -> dict[str, int]:
    stated = {
        key: stated_of(problem, call) for key, call in zip(problem.keys, problem.calls, strict=True)
    }
    return {
        key: said.opens
        for key, said in stated.items()
        if said.opens is not None and not problem.pins[key].window
    }


def _closed_as_in(problem: Problem, plan: Plan, openings: dict[str, int]) -> pins.Windows:
    """An opening that is not before the cut-off that her berthing allows cannot be held."""
    closes = {c.key: problem.whole_hours(window)[1] for c in plan.calls if (window := window_of(c))}
    return {key: (opens, closes[key]) for key, opens in openings.items() if opens < closes[key]}


def _under(problem: Problem, plan: Plan, orders: dict[str, list[PlannedCall]]) -> Plan:
    """`plan`'s decisions in these orders, and with the windows that are now pinned."""
    calls = []
    for order in orders.values():
        for turn, call in enumerate(order, 1):
            update: dict[str, object] = {"order": turn}
            if call.loads and (window := problem.pins[call.key].window):
                update |= {
                    "window_opens": window[0],
                    "window_closes": window[1],
                    "pinned": ("window",),
                }
            calls.append(call.model_copy(update=update))
    return plan.model_copy(update={"calls": tuple(calls)})


def _rest_of(search: Search, seconds: float, evaluations: int) -> Search:
    """What the current plan has not used. The others get half even if it overran."""
    if search.engine == "paper" and not (search.seconds or search.evaluations):
        return search
    whole_s = search.seconds or (None if search.evaluations else DEFAULT_SECONDS)
    whole = search.evaluations
    return search.model_copy(
        update={
            "seconds": whole_s and max(whole_s - seconds, whole_s / 2),
            "evaluations": whole and max(whole - evaluations, math.ceil(whole / 2)),
        }
    )


def _bounded(current: Plan, bound: float | None) -> Plan:
    """The bound is that of all plans, and not only of those that hold what the file states."""
    return current.model_copy(update={"lower_bound": min(bound or 0, current.vessel_hours)})
