"""The gate's lanes, capacity and rush hours, hour by hour."""

from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from planner.model.errors import InputError
from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Gate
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


def clock_hours(problem: Problem, first: int, end: int) -> Ints:
    """For each hour, the hour of the local week from Monday 00:00."""
    if problem.repeating:
        return _dated_clock(problem, 0, WEEK_H)[np.arange(first, end) % WEEK_H]
    return _dated_clock(problem, first, end)


def popularity_between(problem: Problem, first: int, end: int) -> Floats:
    return np.array(problem.terminal.gate.weekly_popularity(), np.float64)[
        clock_hours(problem, first, end)
    ]


def other_trucks_between(problem: Problem, first: int, end: int) -> Floats:
    """A holiday's share does not come on another day."""
    gate = problem.terminal.gate
    if not gate.other_trucks_per_week:
        return np.zeros(end - first)
    weekly = np.dot(gate.weekly_popularity(), np.array(gate.weekly_lanes()) > 0)
    weights = popularity_between(problem, first, end) * (lanes_between(problem, first, end) > 0)
    trucks: Floats = gate.other_trucks_per_week * weights / weekly
    return trucks


def _dated_clock(problem: Problem, first: int, end: int) -> Ints:
    return _clock(problem.terminal.timezone, problem.start.timestamp(), first, end)


@lru_cache(maxsize=512)
def _clock(zone_name: str, origin: float, first: int, end: int) -> Ints:
    zone = ZoneInfo(zone_name)
    times = (datetime.fromtimestamp(origin + 3600 * hour, zone) for hour in range(first, end))
    hours = np.array([24 * time.weekday() + time.hour for time in times], np.int64)
    hours.flags.writeable = False
    return hours


@lru_cache(maxsize=16)
def _weekly_lanes(gate: Gate) -> Ints:
    lanes = np.array(gate.weekly_lanes(), np.int64)
    lanes.flags.writeable = False
    return lanes


def _dated_lanes(problem: Problem, first: int, end: int) -> Ints:
    gate, hours = problem.terminal.gate, np.arange(first, end)
    lanes = _weekly_lanes(gate)[_dated_clock(problem, first, end)]
    for holiday in gate.closed:
        # An hour that is closed in part is closed: nobody is invited to a shut gate.
        begins, ends = problem.hour(holiday.start), problem.hour(holiday.end)
        lanes[(hours + 1 > begins + ROUNDING) & (hours < ends - ROUNDING)] = 0
    return lanes
