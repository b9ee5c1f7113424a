"""A week at the gate: when each truck comes, how long it waits, and when it is through."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.tables import Floats, Ints
from planner.studies.stress.draws import Trucks, expected_trucks
from planner.studies.stress.lanes import Opening, opening_of, service_starts

Window = tuple[int, int]


class Line(NamedTuple):
    """Trucks in order of arrival."""

    arrivals: Floats
    services: Floats
    owners: Ints
    shifts: Floats
    """What to add to a time at the gate to have it on the clock of the truck's own call."""


class GateWeek(NamedTuple):
    waiting_h: float
    through: Floats
    """By call: when its last truck has left the lane."""
    late_shares: Floats
    """By call: its trucks that are through after its deadline, as a share of them all."""
    arrivals: Ints
    queue: Ints


class Gate:
    """A repeating week is run after another such week, from an empty gate, as in the model."""

    def __init__(
        self, problem: Problem, windows: Sequence[Window | None], deadlines: Floats, shown: range
    ) -> None:
        self._problem, self._deadlines = problem, deadlines
        self._shown = np.arange(shown.start, shown.stop + 1) + WEEK_H * problem.repeating
        booked = [one.window and problem.whole_hours(one.window) for one in problem.bookings]
        spans = np.array([window or (0, 0) for window in (*windows, *booked)])
        self._closes, first, last = spans[:, 1], int(spans.min()), int(spans.max())
        self._open_hours = first + np.flatnonzero(lanes_between(problem, first, last + 1))
        self._firsts, ends = np.searchsorted(self._open_hours, spans).T
        self._lengths = ends - self._firsts
        self._shut_out = ((self._lengths == 0) & (expected_trucks(problem) > 0))[: len(windows)]
        self._hours = range(0, 3 * WEEK_H) if problem.repeating else range(first, last + WEEK_H)
        self._opening = self._open()

    def line_up(self, trucks: Trucks) -> Line:
        """No truck comes for a window that has no open hour."""
        owners, places, services = (part[self._lengths[trucks.owners] > 0] for part in trucks)
        lengths = self._lengths[owners]
        hours_in = places * lengths
        whole = np.minimum(hours_in.astype(np.int64), lengths - 1)
        # A Beta draw can be exactly 1, and the window's end is exclusive.
        within = np.minimum(hours_in - whole, 1 - 1e-9)
        arrivals = self._open_hours[self._firsts[owners] + whole] + within
        shifts = np.zeros_like(arrivals)
        if self._problem.repeating:
            shifts = WEEK_H * np.floor(arrivals / WEEK_H)
        order = np.argsort(arrivals - shifts)
        return Line((arrivals - shifts)[order], services[order], owners[order], shifts[order])

    def run(self, line: Line, week_before: Line) -> GateWeek:
        counted = slice(0, None)
        if self._problem.repeating:
            counted = slice(len(week_before.arrivals), None)
            later = line._replace(arrivals=line.arrivals + WEEK_H, shifts=line.shifts - WEEK_H)
            line = Line._make(map(np.concatenate, zip(week_before, later, strict=True)))
        starts, calls = self._serve(line), len(self._deadlines)
        ours = line.owners < calls
        waiting_h = float((starts - line.arrivals)[counted][ours[counted]].sum())
        if self._problem.repeating:
            # Two weeks hold two sailings of each call. Follow the one that closes in the second.
            closing_shifts = WEEK_H * ((self._closes - 1) // WEEK_H - 1)
            ours &= line.shifts == closing_shifts[line.owners]
        owners, done = line.owners[ours], (starts + line.services + line.shifts)[ours]
        through = np.full(calls, -np.inf)
        np.maximum.at(through, owners, done)
        late = np.bincount(owners[done > self._deadlines[owners]], minlength=calls)
        late_shares = late / np.maximum(np.bincount(owners, minlength=calls), 1) + self._shut_out
        arrived = np.searchsorted(line.arrivals, self._shown)
        queue = (arrived - np.searchsorted(starts, self._shown))[1:]
        return GateWeek(waiting_h, through, late_shares, np.diff(arrived), queue)

    def _serve(self, line: Line) -> Floats:
        while (starts := service_starts(line.arrivals, line.services, self._opening)) is None:
            self._hours = range(self._hours.start, self._hours.stop + len(self._hours))
            self._opening = self._open()
        return starts

    def _open(self) -> Opening:
        # From the hour before, in case the line begins in overtime.
        first, gate = self._hours.start - 1, self._problem.terminal.gate
        lanes = lanes_between(self._problem, first, self._hours.stop)
        return opening_of(first, lanes, gate.overtime_h)
