"""The time axis that all charts share.

It counts elapsed hours from the plan's start, and only its labels follow the terminal's clock.
A date axis would stretch or fold the bars across a daylight-saving change.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from app.announce.text import clock_time
from app.charts.other_weeks import OtherWeeks
from planner import Plan, Terminal
from planner.explain import Waters
from planner.model import WEEK_H, Booking, PlannedCall, Problem

Span = tuple[float, float]

# So few trucks in line are no jam, and must not be drawn as one.
SHORT_QUEUE = 20
# On a longer axis the ships' names and times no longer fit, so a longer plan opens on a week.
LONGEST_VIEW_H = 10 * 24


class Tick(NamedTuple):
    hour: float
    every_h: int
    """The widest spacing of ticks at which this one is still shown."""
    label: str


@dataclass(frozen=True)
class Timeline:
    terminal: Terminal
    plans: Sequence[Plan]
    problem: Problem | None = None
    """For its bookings, which are drawn in grey, and its calls' ETDs."""

    @cached_property
    def bookings(self) -> list[Booking]:
        """Those that can be seen on the axis."""
        first, last = self.extent
        return [
            booking
            for booking in (self.problem.bookings if self.problem else ())
            if self.hour(booking.departure) > first
            and self.hour(booking.window[0] if booking.window else booking.work_starts) < last
        ]

    @cached_property
    def other_weeks(self) -> OtherWeeks | None:
        problem = self.problem
        return OtherWeeks(problem, self.plans) if problem and problem.bookings else None

    @cached_property
    def waters(self) -> Waters | None:
        """A repeating week ignores the tide."""
        if self.repeating or not (tide := self.terminal.tide):
            return None
        hours = np.array([self.hour(water.at) for water in tide.heights])
        return Waters(hours, np.array([water.m for water in tide.heights]))

    def passable(self, call: PlannedCall) -> list[Span] | None:
        """When the tide lets her in or out. None: always."""
        return self._passable(call.draft_m) if call.draft_m else None

    @cached_property
    def _passable(self) -> Callable[[float], list[Span] | None]:
        def for_draft(draft_m: float) -> list[Span] | None:
            tide, waters = self.terminal.tide, self.waters
            if not (tide and waters):
                return None
            spans = waters.passable(tide.height_needed(draft_m))
            return None if spans == [(waters.hours[0], waters.hours[-1])] else spans

        return cache(for_draft)

    def low_water_before(self, call: PlannedCall) -> datetime | None:
        """If she berths as soon as the tide lets her, since when it has kept her out."""
        berths, since = self.hour(call.planned_berthing), self.hour(call.eta)
        for opens, closes in self.passable(call) or ():
            if abs(opens - berths) < 1e-3:
                return self.moment(since) if berths - since > 1e-3 else None
            since = max(since, closes)
        return None

    @property
    def repeating(self) -> bool:
        return self.plans[0].horizon == "repeating"

    def hour(self, moment: datetime) -> float:
        aware = moment if moment.tzinfo else self.terminal.local(moment)
        return (aware.timestamp() - self._origin_s) / 3600

    @cached_property
    def _origin_s(self) -> float:
        return self.plans[0].start.timestamp()

    def moment(self, hour: float) -> datetime:
        return self.terminal.local(self.plans[0].start + timedelta(hours=hour))

    def midnight(self, hour: float, days_later: int) -> float:
        day = self.moment(hour).date() + timedelta(days=days_later)
        return self.hour(datetime.combine(day, time()))

    # Every panel of every plan labels the same hours and moments.
    @cached_property
    def label(self) -> Callable[[datetime], str]:
        return cache(lambda moment: clock_time(moment, self.terminal.timezone))

    @cached_property
    def hour_label(self) -> Callable[[float], str]:
        return cache(lambda hour: self.label(self.plans[0].start + timedelta(hours=hour)))

    def period(self, begins: datetime, ends: datetime) -> str:
        return f"{self.label(begins)} to {self.label(ends)}"

    def pieces(self, begins: datetime, ends: datetime) -> list[Span]:
        """Where a stretch of time lies on the axis. In a repeating week it wraps round."""
        first, last = self.hour(begins), self.hour(ends)
        if not self.repeating:
            return [(first, last)]
        if last - first >= WEEK_H:
            return [(0, WEEK_H)]
        first, last = first % WEEK_H, first % WEEK_H + last - first
        return [(first, last)] if last <= WEEK_H else [(first, WEEK_H), (0, last - WEEK_H)]

    @cached_property
    def extent(self) -> Span:
        """All that happens in any of the plans."""
        if self.repeating:
            return 0, WEEK_H
        openings = [
            self.hour(call.window_opens)
            for plan in self.plans
            for call in plan.calls
            if call.window_opens
        ]
        first, last = self.in_port
        queue_ends = [hour + 2 for hour in self._hours_with_queue(1)]
        return min([first, *(hour - 1 for hour in openings)]), max([last, *queue_ends])

    @cached_property
    def in_port(self) -> Span:
        """From the first ship's arrival to the last one's departure, with a little air."""
        if self.repeating:
            return 0, WEEK_H
        calls = [call for plan in self.plans for call in plan.calls]
        return (
            math.floor(self.hour(min(call.eta for call in calls))) - 3,
            math.ceil(self.hour(max(call.departure for call in calls))) + 2,
        )

    @property
    def opening(self) -> Span:
        """The first view: the ships in port, and before that any cut-off, breach or long queue."""
        first, last = self.in_port
        if self.repeating:
            return first, last
        breaches = [
            self.hour(moment) - 3 for plan in self.plans for moment in _breach_beginnings(plan)
        ]
        cut_offs = [
            self.hour(call.cut_off) - 6
            for plan in self.plans
            for call in plan.calls
            if call.cut_off
        ]
        longest = max(max(plan.profile.queue, default=0) for plan in self.plans)
        half_an_hour = max(self.plans[0].profile.capacity, default=0) / 2
        long_queue = max(SHORT_QUEUE, half_an_hour, longest / 2)
        queues = [hour - 6 for hour in self._hours_with_queue(long_queue)]
        begins = max(self.extent[0], min([first, *cut_offs, *breaches, *queues]))
        return (begins, last) if last - first <= LONGEST_VIEW_H else (first, first + WEEK_H + 12)

    def ticks(self) -> Sequence[Tick]:
        """A tick for each hour on the clock. The page thins them out to suit the zoom."""
        return self._ticks

    @cached_property
    def _ticks(self) -> list[Tick]:
        return list(self._each_tick())

    def _each_tick(self) -> Iterator[Tick]:
        first, last = self.extent
        day = datetime.combine(self.moment(first).date(), time())
        while self.hour(day) <= last:
            for wall in (day + timedelta(hours=hours) for hours in range(24)):
                shown = self.terminal.local(wall)
                hour, skipped = self.hour(shown), shown.hour != wall.hour
                if first <= hour <= last and (wall == day or not skipped):
                    yield Tick(hour, *_spacing_and_label(wall))
            day += timedelta(days=1)

    def _hours_with_queue(self, least_trucks: float) -> list[int]:
        return [
            plan.profile.first_hour + index
            for plan in self.plans
            for index, trucks in enumerate(plan.profile.queue)
            if trucks >= least_trucks
        ]


def _breach_beginnings(plan: Plan) -> list[datetime]:
    at_fault = {key for breach in plan.problems for key in breach.calls}
    windows = [call.window_opens for call in plan.calls if call.key in at_fault]
    return [moment for moment in (*windows, *(breach.begins for breach in plan.problems)) if moment]


def _spacing_and_label(wall: datetime) -> tuple[int, str]:
    if wall.hour:
        return next(hours for hours in (12, 6, 3, 1) if wall.hour % hours == 0), f"{wall:%H:%M}"
    every_h = {0: WEEK_H, 2: 48, 4: 48}.get(wall.weekday(), 24)
    return every_h, f"<b>{wall:%a}</b><br>{wall.day} {wall:%b}"


def hours_between(begins: datetime, ends: datetime) -> float:
    """To a tenth, as pages show them."""
    return round((ends - begins).total_seconds() / 3600, 1)
