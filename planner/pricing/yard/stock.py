"""What a zone holds in an hour, outside the kernels.

Each part of a load is there from its opening to the hour of sailing: whole, or with a gradual fill
as far as its trucks have come.

Loads are multiples of GRAIN, so every sum is exact: taking a load out of a zone leaves it just as
it was before the load went in.
"""

import math
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from planner.model.parts import shares_of
from planner.model.pins import Booking
from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.pattern import window_shares
from planner.pricing.tables import ROUNDING, Floats, Ints, Number

GRAIN = 2.0**-20
# By a hold's three hours, for one range of hours: how often it counts, and where what share is
# still to come. The parts of one load share it.
Fills = dict[tuple[int, int, int], tuple[Floats, Ints, Floats]]


def in_grains(teu: float) -> float:
    """Rounded down, so that loads which fill a zone exactly still fit."""
    return max(math.floor(teu / GRAIN), 1 if teu else 0) * GRAIN


def leaving_hour(departure: Number) -> Number:
    """The whole hour up to which a load holds its zone."""
    hour: Number = np.ceil(departure - ROUNDING)
    return hour


def times_held(opens: ArrayLike, leaves: ArrayLike, hours: ArrayLike, repeating: bool) -> Floats:
    """How often a load counts in an hour. In a repeating week a long stay meets itself."""
    since, stay = np.subtract(hours, opens), np.subtract(leaves, opens)
    times: Floats = (
        np.maximum(0, np.ceil((stay - since % WEEK_H) / WEEK_H))
        if repeating
        else ((since >= 0) & (since < stay)) * 1.0
    )
    return times


class Hold(NamedTuple):
    """A part of a load."""

    zone: str
    teu: float
    opens: int
    closes: int
    leaves: int


def holds_of(call: Booking | PlannedCall, start: datetime) -> list[Hold]:
    """In hours from `start`."""
    window = call.window if isinstance(call, Booking) else window_of(call)
    if window is None:
        return []
    opens, closes, departs = (
        (moment - start).total_seconds() / 3600 for moment in (*window, call.departure)
    )
    hours = round(opens), round(closes), int(leaving_hour(departs))
    return [Hold(zone, share * call.load_teu, *hours) for zone, share in shares_of(call).items()]


def booked_holds(problem: Problem, zone: str | None = None) -> list[Hold]:
    """What other plans' calls hold of a zone, or by default of every zone."""
    local = problem.terminal.local
    on_the_clock = (
        one.model_copy(
            update={"window": tuple(map(local, one.window)), "departure": local(one.departure)}
        )
        for one in problem.bookings
        if one.window and (zone is None or zone in shares_of(one))
    )
    return [
        hold
        for one in on_the_clock
        for hold in holds_of(one, problem.start)
        if zone in (None, hold.zone)
    ]


def still_to_come(problem: Problem, hold: Hold) -> Floats:
    """For each hour from the opening, the share of the part that is not yet there. Then it is 0."""
    if problem.terminal.rules.yard_fill != "gradual":
        return np.zeros(0)
    missing: Floats = 1 - np.cumsum(window_shares(problem, hold.opens, hold.closes))
    return missing[: max(0, hold.leaves - hold.opens)]


def stock_of(
    problem: Problem, holds: Iterable[Hold], hours: range, fills: Fills | None = None
) -> Floats:
    """TEU in each of these hours, which in a repeating week are one whole week."""
    fills = {} if fills is None else fills
    stock, numbers = np.zeros(len(hours)), np.arange(hours.start, hours.stop)
    for hold in holds:
        if (times := (hold.opens, hold.closes, hold.leaves)) not in fills:
            missing = still_to_come(problem, hold)
            at = hold.opens - hours.start + np.arange(len(missing))
            at = at % WEEK_H if problem.repeating else at
            inside = (at >= 0) & (at < len(hours))
            held = times_held(hold.opens, hold.leaves, numbers, problem.repeating)
            fills[times] = held, at[inside], missing[inside]
        held, at, missing = fills[times]
        stock += in_grains(hold.teu) * held
        np.subtract.at(stock, at, np.ceil(hold.teu * missing / GRAIN) * GRAIN)
    return np.maximum(stock, 0)


def booked_stocks(problem: Problem, hours: range) -> Floats:
    """By zone and hour."""
    zones, holds, fills = problem.terminal.zones, booked_holds(problem), Fills()
    stocks = np.zeros((len(zones), len(hours)))
    for row, zone in zip(stocks, zones, strict=True):
        row[:] = stock_of(problem, (one for one in holds if one.zone == zone.name), hours, fills)
    return stocks


def planned_holds(plan: Plan) -> list[tuple[str, Hold]]:
    """Each with its call's key."""
    return [(call.key, hold) for call in plan.calls for hold in holds_of(call, plan.start)]
