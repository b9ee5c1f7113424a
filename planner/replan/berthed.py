"""Which calls have berthed by now, going by the announced plan and the newest ETAs."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from planner.model.call import Call
from planner.model.fields import SECOND_H
from planner.model.pins import Pin
from planner.model.plan import Decision
from planner.model.problem import Problem
from planner.pricing.quay.closures import closed_hours, first_gap
from planner.pricing.quay.handling import Handling


class _Stay(NamedTuple):
    key: str
    planned: float
    release: float
    """The soonest that its ETA and its window allow."""
    handling: float


def berthed_calls(
    problem: Problem, announced: Mapping[str, Decision], now: datetime
) -> dict[str, Pin]:
    """A pin for each, that holds it to its berth, its place and its time."""
    pins, handling = {}, Handling(problem)
    for berth in problem.terminal.berths:
        stays = [
            _stay(problem, handling, key, call, announced[key])
            for key, call in zip(problem.keys, problem.calls, strict=True)
            if key in announced and announced[key].berth == berth.name
        ]
        closed, free = closed_hours(problem, berth), float("-inf")
        for place, (begins, stay) in enumerate(_alongside(stays, closed, problem.hour(now))):
            # Where the order alone gives its time, a rounded one could only disturb that.
            by_order = first_gap(closed, max(stay.release, free), stay.handling - SECOND_H)
            not_before = problem.moment(begins) if begins > by_order + SECOND_H else None
            pins[stay.key] = Pin(berth=berth.name, place=place, not_before=not_before)
            free = begins + stay.handling
    return pins


def _alongside(
    stays: list[_Stay], closed: list[tuple[float, float]], now: float
) -> list[tuple[float, _Stay]]:
    """Ships that came in time berthed as planned. A late one took the first gap that they left."""
    found: list[tuple[float, _Stay]] = []
    free = float("-inf")
    for stay in sorted(stays, key=lambda stay: (_is_late(stay), max(stay.planned, stay.release))):
        taken = sorted([*closed, *((begins, begins + one.handling) for begins, one in found)])
        earliest = max(stay.planned, stay.release if _is_late(stay) else free)
        begins = first_gap(taken, earliest, stay.handling - SECOND_H)
        if begins <= now:
            found.append((begins, stay))
            free = begins + stay.handling
    return sorted(found, key=lambda pair: pair[0])


def _is_late(stay: _Stay) -> bool:
    return stay.release > stay.planned + SECOND_H


def _stay(problem: Problem, handling: Handling, key: str, call: Call, decision: Decision) -> _Stay:
    release, lead_h = problem.hour(call.eta), problem.terminal.rules.cutoff_lead_h
    if call.load_teu and decision.window_closes:
        release = max(release, problem.hour(decision.window_closes) + lead_h)
    hours = handling.hours(call, decision.berth, decision.zone)
    return _Stay(key, problem.hour(decision.planned_berthing), release, hours)
