"""The weeks either side of a dated plan: which calls stand in for them, and what replaces those."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import Literal, NamedTuple, Self, get_args

from planner.current.shifting import moved_by_weeks
from planner.explain.wording import listing
from planner.model.call import Call, call_keys
from planner.model.fields import Frozen, PlanMoment
from planner.model.pins import Booking, StandIn
from planner.model.problem import WEEK_H, Problem, in_eta_order

Side = Literal["before", "after"]
WEEK = timedelta(weeks=1)
# How long after the period its last ship may still lie at the quay.
LINGERING_H = 48
MOST_WEEKS = 3


class PublishedWeek(Frozen):
    """The ETAs of another week's published calls."""

    first: PlanMoment
    middle: PlanMoment
    last: PlanMoment

    @classmethod
    def of(cls, etas: Iterable[datetime]) -> Self:
        etas = sorted(etas)
        return cls(first=etas[0], middle=etas[len(etas) // 2], last=etas[-1])


class Surround(Frozen):
    """What is published around a plan, and so needs no stand-in."""

    calls: tuple[str, ...] = ()
    """Keys of the file's calls."""
    weeks: tuple[PublishedWeek, ...] = ()

    def replaces(self, problem: Problem, stand_in: StandIn) -> bool:
        """The week next to the period replaces all copies on its side. Another, those it covers."""
        if stand_in.key is not None:
            return stand_in.key in self.calls
        begins = problem.start - WEEK if stand_in.side == "before" else period_end(problem)
        return any(
            begins <= week.middle < begins + WEEK or week.first <= stand_in.eta <= week.last
            for week in self.weeks
        )


class Visitor(NamedTuple):
    call: Call
    stand_in: StandIn


def real_bookings(bookings: Iterable[Booking]) -> tuple[Booking, ...]:
    return tuple(one for one in bookings if not one.stand_in)


def still_standing_in(problem: Problem, surround: Surround) -> tuple[Booking, ...]:
    """The problem's stand-ins that nothing published has replaced."""
    return tuple(
        one
        for one in problem.bookings
        if one.stand_in and not surround.replaces(problem, one.stand_in)
    )


def period_end(problem: Problem) -> datetime:
    """With no `days`, the midnight after the last ETA."""
    last = max(problem.terminal.local(call.eta) for call in problem.calls).date()
    day = problem.start.date() + timedelta(problem.days) if problem.days else last + timedelta(1)
    return problem.terminal.local(datetime.combine(day, time()))


def visitors(problem: Problem, side: Side, surround: Surround) -> list[Visitor]:
    """In ETA order: the file's calls on this side, or if it has none, copies of the period's."""
    everyone = in_eta_order(problem.terminal, [*problem.calls, *problem.left_out])
    planned, end = set(problem.keys), period_end(problem)
    outside = [
        Visitor(call, StandIn(side=side, eta=call.eta, key=key))
        for key, call in zip(call_keys(everyone), everyone, strict=True)
        if key not in planned
        and (call.eta < problem.start if side == "before" else call.eta >= end)
    ]
    found = _within_reach(problem, outside) if outside else _copies(problem, side)
    return sorted(
        (one for one in found if not surround.replaces(problem, one.stand_in)),
        key=lambda one: one.call.eta,
    )


def _weeks_that_matter(problem: Problem) -> int:
    """Those in which a window of the plan can lie, or from which one can reach into it."""
    rules = problem.terminal.rules
    reach_h = max(rules.max_stay_h, rules.fixed_window_h + rules.cutoff_lead_h + LINGERING_H)
    return min(math.ceil(reach_h / WEEK_H), MOST_WEEKS)


def _within_reach(problem: Problem, outside: Sequence[Visitor]) -> Iterator[Visitor]:
    local, end = problem.terminal.local, period_end(problem)
    reach = _weeks_that_matter(problem) * WEEK + timedelta(hours=LINGERING_H)
    for one in outside:
        call = one.call
        stays_on = call.etd and call.eta < problem.start < local(call.etd)
        opens_soon = call.receiving_opens and local(call.receiving_opens) < end <= call.eta
        near = problem.start - reach <= call.eta < end + reach
        if near or ((stays_on or opens_soon) and _is_recent(problem, call)):
            yield one


def _is_recent(problem: Problem, call: Call) -> bool:
    """Further off, a date that reaches into the period is more likely a typo."""
    reach = 2 * MOST_WEEKS * WEEK
    return problem.start - reach <= call.eta < period_end(problem) + reach


def _copies(problem: Problem, side: Side) -> Iterator[Visitor]:
    """The period's first seven days stand for the weeks before it, and its last for those after."""
    step = -1 if side == "before" else 1
    begins = problem.start if side == "before" else period_end(problem)
    first = begins.date() - (WEEK if side == "after" else timedelta())
    for call in problem.calls:
        if first <= problem.terminal.local(call.eta).date() < first + WEEK:
            for weeks in range(1, _weeks_that_matter(problem) + 1):
                copy = moved_by_weeks(problem.terminal, call, step * weeks)
                yield Visitor(copy, StandIn(side=side, eta=copy.eta))


def describe_stand_ins(problem: Problem) -> Iterator[str]:
    """A sentence for each side that has some, and one for those at the quay."""
    for side in get_args(Side):
        here = [
            one.stand_in for one in problem.bookings if one.stand_in and one.stand_in.side == side
        ]
        if here:
            many = len(here) > 1
            what = (
                f"call{'s' * many} of the file"
                if here[0].key is not None
                else f"cop{'ies' if many else 'y'} of the period's own calls"
            )
            yield f"Standing in {side} the period: {len(here):,} {what}."
    lying = [
        one.vessel
        for one in problem.bookings
        if one.stand_in and one.berth and one.departure > problem.start
    ]
    if lying:
        yield f"Still at the quay when the period begins: {listing(lying)}."
