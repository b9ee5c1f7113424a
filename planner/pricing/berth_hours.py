"""Which berths a call may take, how long it works there, and when they are closed."""

import math
from itertools import pairwise

import numpy as np

from planner.model.call import Call
from planner.model.problem import WEEK_H, Problem
from planner.model.terminal import Berth
from planner.pricing.tables import Floats

Span = tuple[float, float]


def refusal(call: Call, berth: Berth) -> str | None:
    """Why the berth cannot take the call, if it cannot."""
    if call.allowed_berths and berth.name not in call.allowed_berths:
        return f"{berth.name} is not among its allowed berths"
    if call.loa_m and berth.max_loa_m and call.loa_m > berth.max_loa_m:
        return f"it is {call.loa_m:g} m long and {berth.name} takes {berth.max_loa_m:g} m"
    if call.draft_m and berth.max_draft_m and call.draft_m > berth.max_draft_m:
        return f"it draws {call.draft_m:g} m and {berth.name} takes {berth.max_draft_m:g} m"
    return None


def working_hours(call: Call, berth: Berth) -> float:
    return call.hours.get(berth.name, (call.discharge_teu + call.load_teu) / berth.teu_per_h)


def distance_ratios(problem: Problem) -> Floats:
    """By berth and zone: the distance, over that to the berth's nearest zone."""
    terminal = problem.terminal
    ratios = np.ones((len(terminal.berths), len(terminal.zones)))
    if terminal.zones:
        metres = np.array(
            [[zone.distance_m[berth.name] for zone in terminal.zones] for berth in terminal.berths]
        )
        ratios = metres / metres.min(axis=1, keepdims=True)
    return ratios


def closures(problem: Problem, berth: Berth) -> list[Span]:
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


def first_gap(spans: list[Span], earliest: float, handling: float) -> float:
    """The first start that no closure is in the way of, for sizing the time axis."""
    for begins, ends in spans:
        if earliest + handling > begins:
            earliest = max(earliest, ends)
    return earliest
