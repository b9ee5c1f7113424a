"""Which loads a zone holds in an hour: each whole load, from its opening to the hour of sailing.

Loads are multiples of GRAIN, so every sum is exact: taking a load out of a zone leaves it just as
it was before the load went in.
"""

import math
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from planner.model.plan import Plan
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import ROUNDING, Floats, Number

GRAIN = 2.0**-20


class Hold(NamedTuple):
    zone: str
    teu: float
    opens: int
    leaves: int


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


def booked_holds(problem: Problem, zone: str) -> list[Hold]:
    """What other plans' calls hold of a zone."""
    return [
        Hold(
            zone,
            one.load_teu,
            problem.whole_hours(one.window)[0],
            int(leaving_hour(problem.hour(one.departure))),
        )
        for one in problem.bookings
        if one.window and one.zone == zone
    ]


def planned_holds(plan: Plan) -> dict[str, Hold]:
    """By call key, in hours from the plan's start."""

    def hour(moment: datetime) -> float:
        return (moment - plan.start).total_seconds() / 3600

    return {
        call.key: Hold(
            call.zone,
            call.load_teu,
            round(hour(call.window_opens)),
            int(leaving_hour(hour(call.departure))),
        )
        for call in plan.calls
        if call.zone and call.window_opens
    }


def booked_stock(problem: Problem, zone: str, hours: range) -> Floats:
    stock, numbers = np.zeros(len(hours)), np.arange(hours.start, hours.stop)
    for hold in booked_holds(problem, zone):
        stock += in_grains(hold.teu) * times_held(hold.opens, hold.leaves, numbers, False)
    return stock


def room_table(problem: Problem, hours: range) -> Floats:
    """TEU by zone and hour, less what other plans have booked."""
    room = np.zeros((len(problem.terminal.zones), len(hours)))
    for row, zone in zip(room, problem.terminal.zones, strict=True):
        row[:] = math.ceil(zone.capacity_teu / GRAIN) * GRAIN - booked_stock(
            problem, zone.name, hours
        )
    # What other plans overfill by themselves is not this plan's breach.
    return np.maximum(room, 0)
