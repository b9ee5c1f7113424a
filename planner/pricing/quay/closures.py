"""When a berth is closed, and how a stay fits between its closures."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from planner.model.berth import Berth
from planner.model.pins import Booking
from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Terminal
from planner.pricing.tables import ROUNDING, Floats

Span = tuple[float, float]


class Closed(NamedTuple):
    """Hours in which no hull may lie on these metres."""

    begins: float
    ends: float
    low_m: float = -math.inf
    high_m: float = math.inf


def booked_metres(terminal: Terminal, booking: Booking, berth: Berth) -> Span | None:
    """What another week's ship takes of this berth, if anything."""
    if booking.berth is None:
        return None
    everything, place = (-math.inf, math.inf), terminal.place(booking.berth)
    if place is None:
        return everything if berth.is_quay else None
    if place[0].name != berth.name:
        return None
    if section := place[1]:
        return section.from_m, section.to_m
    if not (berth.is_quay and booking.hull_m):
        return everything
    clearance_m = terminal.rules.clearance_m
    return booking.hull_m[0] - clearance_m, booking.hull_m[1] + clearance_m


def closures_of(problem: Problem, berth: Berth) -> list[Closed]:
    """In order. In a repeating week, enough weeks for any stay that begins in week 0.

    Other weeks' ships are closures too. Those of the whole berth are joined where they overlap.
    """
    hour, changeover_h = problem.hour, problem.terminal.rules.changeover_h
    closures = [Closed(hour(one.start), hour(one.end), *one.metres) for one in berth.unavailable]
    closures += [
        Closed(hour(one.work_starts) - changeover_h, hour(one.departure) + changeover_h, *metres)
        for one in problem.bookings
        if (metres := booked_metres(problem.terminal, one, berth))
    ]
    if problem.repeating:
        weekly = [
            Closed(begins % WEEK_H, begins % WEEK_H + ends - begins, *metres)
            for begins, ends, *metres in closures
            if begins < WEEK_H and ends > 0
        ]
        closures = [
            Closed(begins + WEEK_H * week, ends + WEEK_H * week, *metres)
            for begins, ends, *metres in weekly
            for week in range(-2, 4)
        ]
    whole: list[Closed] = []
    for one in sorted(of_whole_berth(closures)):
        if whole and one.begins <= whole[-1].ends:
            whole[-1] = whole[-1]._replace(ends=max(whole[-1].ends, one.ends))
        else:
            whole.append(one)
    return sorted([*whole, *(one for one in closures if not of_whole_berth([one]))])


def of_whole_berth(closures: Iterable[Closed]) -> list[Closed]:
    return [one for one in closures if (one.low_m, one.high_m) == (-math.inf, math.inf)]


def longest_gap(problem: Problem, closures: list[Closed]) -> float:
    """The longest stay that recurring closures of the whole berth leave room for."""
    spans = of_whole_berth(closures)
    if not (problem.repeating and spans):
        return math.inf
    return max(
        (after[0] - before[1] for before, after in pairwise(spans)),
        default=-1.0,
    )


def first_gap(
    spans: Sequence[Sequence[float]] | Floats, earliest: float, stay: float, shift: float = 0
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
