"""What the why-lines look up in a plan and its problem."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from planner.explain.wording import hours_from, when
from planner.model.berth import Berth, overlap
from planner.model.plan import Plan, PlannedCall, berth_orders
from planner.model.problem import WEEK_H, Problem
from planner.pricing.quay.closures import Span, booked_metres
from planner.pricing.quay.tides import next_passable, tide_windows

# Shorter waits are not worth a word, and times this close are one time.
NOTABLE_H, SAME_H = 0.05, 0.001


class Block(NamedTuple):
    """When a berth, or some of it, is not to be had."""

    begins: datetime
    ends: datetime
    waits: str
    """What a ship then waits for."""
    state: str
    metres: Span


class Facts:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan, self.terminal = problem, plan, problem.terminal
        self.rules, self.changeover = (
            self.terminal.rules,
            timedelta(hours=self.terminal.rules.changeover_h),
        )
        self.calls = dict(zip(problem.keys, problem.calls, strict=True))
        self.tides = dict(zip(problem.keys, tide_windows(problem), strict=True))
        self.berths = {berth.name: berth for berth in self.terminal.berths}
        self.orders = dict(berth_orders(plan.calls))
        self.blocks = {name: list(self._blocks(berth)) for name, berth in self.berths.items()}

    def _blocks(self, berth: Berth) -> Iterator[Block]:
        for period in berth.unavailable:
            begins, ends = self.terminal.local(period.start), self.terminal.local(period.end)
            waits = f"for the closure of {berth.name} from {self.when(begins)} to {self.when(ends)}"
            yield Block(begins, ends, waits, "is closed", period.metres)
        for one in self.problem.bookings:
            if metres := booked_metres(self.terminal, one, berth):
                begins, ends = one.work_starts - self.changeover, one.departure + self.changeover
                yield Block(
                    begins, ends, f"behind {one.label} at {berth.name}", f"has {one.label}", metres
                )

    def same(self, one: datetime, other: datetime) -> bool:
        """In a repeating week, also in another week."""
        gap_h = hours_from(one, other)
        return abs(math.remainder(gap_h, WEEK_H) if self.problem.repeating else gap_h) < SAME_H

    def clash(self, one: PlannedCall, other: PlannedCall) -> bool:
        if not (one.hull_m and other.hull_m):
            return True
        clearance_m = self.rules.clearance_m
        return overlap(*one.hull_m, other.hull_m[0] - clearance_m, other.hull_m[1] + clearance_m)

    def planned_departure(self, call: PlannedCall) -> datetime:
        done = self.problem.hour(call.planned_berthing + worked(call))
        return self.problem.moment(next_passable(self.tides[call.key] or (), done - SAME_H / 2))

    def series(self, values: tuple[float, ...], begins: datetime, ends: datetime) -> list[float]:
        hours = range(math.floor(self.problem.hour(begins)), math.ceil(self.problem.hour(ends)))
        if self.problem.repeating:
            return [values[hour % WEEK_H] for hour in hours]
        first = self.plan.profile.first_hour
        return list(values[max(0, hours.start - first) : max(0, hours.stop - first)])

    def when(self, moment: datetime) -> str:
        return when(self.problem, self.problem.hour(moment))


def worked(call: PlannedCall) -> timedelta:
    return (call.work_ends or call.departure) - call.work_starts
