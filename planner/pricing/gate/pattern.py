"""How a window's trucks are shared among its open hours (equation 9)."""

from functools import lru_cache

import numpy as np

from planner.model.problem import Problem
from planner.pricing.gate.hours import lanes_between, popularity_between
from planner.pricing.tables import Floats


@lru_cache(maxsize=1024)
def arrival_shares(shape: tuple[float, float], open_hours: int) -> Floats:
    # SciPy is slow to load, and a server that only draws plans seldom needs it.
    from scipy.special import betainc

    shares: Floats = np.diff(betainc(*shape, np.linspace(0, 1, open_hours + 1)))
    shares.flags.writeable = False
    return shares


@lru_cache(maxsize=4)
def arrival_patterns(shape: tuple[float, float], longest: int) -> Floats:
    """The shares for windows of 1 to `longest` open hours, one after the other."""
    return np.concatenate([arrival_shares(shape, hours) for hours in range(1, longest + 1)])


def window_shares(problem: Problem, opens: int, closes: int) -> Floats:
    """Step 3 outside the kernels: each hour's share of a window's trucks, 0 where it is closed."""
    shares, is_open = np.zeros(max(0, closes - opens)), lanes_between(problem, opens, closes) > 0
    shares[is_open] = arrival_shares(problem.terminal.rules.arrival_shape, int(is_open.sum()))
    if problem.terminal.gate.popularity and is_open.any():
        shares *= popularity_between(problem, opens, closes)
        shares /= shares.sum()
    return shares


def booked_trucks(problem: Problem, hours: range) -> Floats:
    """The trucks that other plans' calls send in each of these hours."""
    arrivals = np.zeros(len(hours))
    for booking in problem.bookings:
        if booking.window:
            opens, closes = problem.whole_hours(booking.window)
            at = np.arange(opens, closes) - hours.start
            inside = (at >= 0) & (at < len(hours))
            arrivals[at[inside]] += booking.trucks * window_shares(problem, opens, closes)[inside]
    return arrivals
