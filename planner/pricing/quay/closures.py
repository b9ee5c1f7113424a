"""When a berth is closed, and how a stay fits between its closures."""

import math
from collections.abc import Sequence
from itertools import pairwise

from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Berth
from planner.pricing.tables import ROUNDING, Floats

Span = tuple[float, float]


def closed_hours(problem: Problem, berth: Berth) -> list[Span]:
    """Sorted and disjoint. In a repeating week, enough weeks for any stay that begins in week 0."""
    periods = [(period.start, period.end) for period in berth.unavailable]
    periods += [
        (booking.work_starts, booking.departure)
        for booking in problem.bookings
        if booking.berth == berth.name
    ]
    spans = [(problem.hour(begins), problem.hour(ends)) for begins, ends in periods]
    if problem.repeating:
        weekly = [
            (begins % WEEK_H, begins % WEEK_H + ends - begins)
            for begins, ends in spans
            if begins < WEEK_H and ends > 0
        ]
        spans = [
            (begins + WEEK_H * week, ends + WEEK_H * week)
            for begins, ends in weekly
            for week in range(-2, 4)
        ]
    merged: list[Span] = []
    for begins, ends in sorted(spans):
        if merged and begins <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], ends))
        else:
            merged.append((begins, ends))
    return merged


def longest_gap(problem: Problem, spans: list[Span]) -> float:
    """The longest stay that recurring closures leave room for."""
    if not (problem.repeating and spans):
        return math.inf
    return max(
        (after[0] - before[1] for before, after in pairwise(spans)),
        default=-1.0,
    )


def first_gap(
    spans: Sequence[Span] | Floats, earliest: float, stay: float, shift: float = 0
) -> float:
    """The first start from `earliest` at which a whole stay meets none of the sorted `spans`.

    The spans lie `shift` hours later than they say.
    """
    start = earliest
    for span in range(len(spans)):
        if start + stay <= shift + spans[span][0] + ROUNDING:
            break
        start = max(start, shift + spans[span][1])
    return start
