"""A priced plan's gate and yard, hour by hour."""

import math
from collections.abc import Sequence

import numpy as np

from planner.model.plan import PlannedCall, Profile
from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import lanes_between, other_trucks_between
from planner.pricing.tables import Floats
from planner.pricing.whole_plan import PricedPlan, price
from planner.pricing.yard.stock import holds_of, still_to_come, stock_of
from planner.pricing.yard.table import full_room


def profile_of(problem: Problem, priced: PricedPlan, calls: Sequence[PlannedCall]) -> Profile:
    tables, state = priced.tables, priced.state
    queue = state.queue[-1, 1:]
    first, end, origin = 0, WEEK_H, 0
    if not problem.repeating:
        origin = tables.first_hour
        opens = state.calls["opens"][tables.calls["load"] > 0]
        first = math.floor(min([0, tables.calls["eta"].min(), *opens]))
        queued = origin + np.flatnonzero(queue - _endless_queue(problem, priced) > 0.01)
        end = min(math.ceil(max([priced.departures.max(), *queued[-1:]])) + 2, tables.last_hour)
        first = max(first, origin)
    shown = slice(first - origin, end - origin)

    def series(values: Floats) -> tuple[float, ...]:
        return tuple((np.round(values, 3) + 0.0).tolist())

    # Ships that have sailed take no room from the plan, but their loads were there.
    gone = [
        hold for call in calls if call.phase == "sailed" for hold in holds_of(call, problem.start)
    ]
    yard_teu = {
        zone.name: full_room(zone, tables.by_parts)
        - free[shown]
        + stock_of(problem, (hold for hold in gone if hold.zone == zone.name), range(first, end))
        for zone, free in zip(problem.terminal.zones, state.free, strict=True)
    }
    others = other_trucks_between(problem, first, end)
    return Profile(
        first_hour=first,
        lanes=tuple(lanes_between(problem, first, end).tolist()),
        capacity=series(tables.slots["capacity"][shown]),
        arrivals=series(state.arrivals[tables.slots["arrivals"]][shown]),
        queue=series(queue[shown]),
        yard_teu={name: series(teu) for name, teu in yard_teu.items()},
        other_trucks=series(others) if others.any() else (),
    )


def _endless_queue(problem: Problem, priced: PricedPlan) -> Floats | float:
    """Other trucks always stand in line. The profile ends where the plan adds no more to it."""
    if not problem.terminal.gate.other_trucks_per_week:
        return 0.0
    calls = priced.tables.calls.copy()
    calls["trucks"] = 0
    queue: Floats = price(priced.tables._replace(calls=calls), priced.choices).state.queue[-1, 1:]
    return queue


def gradual_teu_days(problem: Problem, calls: Sequence[PlannedCall]) -> float | None:
    if problem.terminal.rules.yard_fill != "gradual":
        return None
    holds = [hold for call in calls for hold in holds_of(call, problem.start)]
    hours = [max(0, one.leaves - one.opens) - still_to_come(problem, one).sum() for one in holds]
    return round(float(np.dot([one.teu for one in holds], hours)) / 24, 3)
