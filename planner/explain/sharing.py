"""When two ships would load from one zone at once. No rule forbids it, but it slows both."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from planner.explain.wording import hours_from
from planner.model.fields import SECOND_H
from planner.model.parts import shares_of
from planner.model.pins import Booking
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import WEEK_H, Problem


class SharedZone(NamedTuple):
    zone: str
    begins: float
    ends: float
    """In hours from the plan's start. In a repeating week it begins within the first week."""
    ships: tuple[str, str]


class _Work(NamedTuple):
    begins: float
    ends: float
    label: str
    is_ours: bool


def shared_zones(plan: Plan, problem: Problem | None = None) -> list[SharedZone]:
    """In order of time. A plan does not say when in her stay a ship loads, so all of it counts."""
    ships: list[PlannedCall | Booking] = [call for call in plan.calls if call.phase != "sailed"]
    # A stand-in's load is spread over every zone only because nobody knows where it lies.
    ships += [one for one in problem.bookings if one.berth and not one.stand_in] if problem else []
    by_zone, repeating = defaultdict(list), plan.horizon == "repeating"
    hour = problem.hour if problem else partial(hours_from, plan.start)
    for ship in ships:
        begins, ends = (
            hour(moment) for moment in (ship.work_starts, ship.work_ends or ship.departure)
        )
        shift = begins // WEEK_H * WEEK_H if repeating else 0
        work = _Work(begins - shift, ends - shift, ship.label, isinstance(ship, PlannedCall))
        for zone in shares_of(ship):
            by_zone[zone].append(work)
            if repeating and work.ends > WEEK_H:
                by_zone[zone].append(_Work(work.begins - WEEK_H, work.ends - WEEK_H, *work[2:]))
    found = (one for zone, works in by_zone.items() for one in _overlaps(zone, sorted(works)))
    return sorted((one for one in found if one.begins >= 0 or not repeating), key=lambda o: o[1:])


def _overlaps(zone: str, works: list[_Work]) -> Iterator[SharedZone]:
    at_work: list[_Work] = []
    for work in works:
        at_work = [one for one in at_work if one.ends > work.begins + 2 * SECOND_H]
        for one in at_work:
            if one.is_ours or work.is_ours:
                ends = min(one.ends, work.ends)
                yield SharedZone(zone, work.begins, ends, (one.label, work.label))
        at_work.append(work)
