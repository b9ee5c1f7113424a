"""How many hours the tables must cover."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.model.errors import InputError
from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import lanes_between

LONGEST_AXIS_H = 5 * 365 * 24


class Axis(NamedTuple):
    first_hour: int
    last_close: int
    last_hour: int


def size_axis(problem: Problem, earliest: float, latest: float, hours: Sequence[int]) -> Axis:
    """Room for calls that berth from `earliest` to `latest`, and for windows at `hours`."""
    rules = problem.terminal.rules
    stay = max(rules.max_stay_h, rules.fixed_window_h)
    first = min([math.floor(earliest - rules.cutoff_lead_h) - rules.cutoff_slack_h - stay, *hours])
    last_close = max([math.ceil(latest), *hours])
    _refuse_beyond_reach(last_close - first, "The calls, windows and berth closures reach over")
    # A week early, for gates that are seldom open. Weeks begin at slot 0.
    first = WEEK_H * (first // WEEK_H - 1)
    last = last_close + rules.max_stay_h + WEEK_H
    if not problem.repeating:
        while not lanes_between(problem, first, last_close).any():
            first -= WEEK_H * (1 + (last_close - first) // WEEK_H)
            _refuse_beyond_reach(last - first, "The gate is closed for")
        last = max(last, _drained_by(problem, last_close))
    return Axis(first, last_close, last)


def _drained_by(problem: Problem, hour: int) -> int:
    """An hour by which the gate has served every truck, even if all stood in line at `hour`."""
    trucks = sum(problem.trucks) + sum(booking.trucks for booking in problem.bookings)
    lane_hours = 1.2 * trucks / problem.terminal.gate.trucks_per_lane_h
    span = WEEK_H
    while trucks:
        lanes = lanes_between(problem, hour, hour + span)
        # The last few trucks of a random queue take some more hours to die away.
        if lanes[np.flatnonzero(lanes)[:-24]].sum() >= lane_hours:
            break
        span += max(WEEK_H, span // 2)
        _refuse_beyond_reach(span, f"To serve {trucks:,.0f} trucks, this gate would need")
    return hour + span


def _refuse_beyond_reach(hours: int, subject: str) -> None:
    if hours > LONGEST_AXIS_H:
        raise InputError(
            f"{subject} more than five years. Check the dates, the volumes, the berths' "
            "teu_per_h and the gate's trucks_per_lane_h."
        )
