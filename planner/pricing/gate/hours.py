"""The gate's lanes and capacity, hour by hour."""

from datetime import datetime

import numpy as np

from planner.model.errors import InputError
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import ROUNDING, Floats, Ints


def lanes_between(problem: Problem, first: int, end: int) -> Ints:
    """Lanes in each hour from `first` up to `end`. Shifts follow the local clock."""
    if not problem.repeating:
        return _dated_lanes(problem, first, end)
    week = _dated_lanes(problem, 0, WEEK_H)
    if not week.any():
        raise InputError(
            f"The gate never opens in the week from {problem.start:%Y-%m-%d}, so that week cannot "
            "repeat. Shorten the holiday in gate.closed, or plan these dates instead."
        )
    return week[np.arange(first, end) % WEEK_H]


def capacity_between(problem: Problem, first: int, end: int) -> Floats:
    """Trucks that each hour can serve. The first closed hour after an open one works overtime."""
    gate = problem.terminal.gate
    regular = lanes_between(problem, first - 1, end) * float(gate.trucks_per_lane_h)
    return np.where(regular[1:] > 0, regular[1:], gate.overtime_h * regular[:-1])


def _dated_lanes(problem: Problem, first: int, end: int) -> Ints:
    gate, zone, origin = problem.terminal.gate, problem.terminal.tz, problem.start.timestamp()
    clock = (datetime.fromtimestamp(origin + 3600 * hour, zone) for hour in range(first, end))
    weekly = gate.weekly_lanes()
    lanes = np.array([weekly[24 * time.weekday() + time.hour] for time in clock], np.int64)
    hours = np.arange(first, end)
    for holiday in gate.closed:
        # An hour that is closed in part is closed: nobody is invited to a shut gate.
        begins, ends = problem.hour(holiday.start), problem.hour(holiday.end)
        lanes[(hours + 1 > begins + ROUNDING) & (hours < ends - ROUNDING)] = 0
    return lanes
