"""A week at the gate: how long each truck waits, and when it is through."""

from typing import NamedTuple

import numpy as np

from planner.model.problem import WEEK_H, Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.tables import Floats, Ints
from planner.studies.stress.arrivals import Windows
from planner.studies.stress.draws import MAX_TRUCKS, draw_trucks, expected_trucks
from planner.studies.stress.lanes import Opening, opening_of, service_starts
from planner.studies.stress.others import OtherTrucks


class Line(NamedTuple):
    """Trucks in order of arrival. Other trucks have an owner that comes after all the rest."""

    arrivals: Floats
    services: Floats
    owners: Ints
    shifts: Floats
    """What to add to a time at the gate to have it on the clock of the truck's own call."""


class Served(NamedTuple):
    line: Line
    starts: Floats
    added_h: Floats
    """By truck: the waiting that counts as the plan's."""


class GateWeek(NamedTuple):
    waiting_h: float
    minutes_a_truck: float
    """What the plan's own trucks wait, on average."""
    through: Floats
    """By call: when its last truck has left the lane."""
    late_shares: Floats
    """By call: its trucks that are through after its deadline, as a share of them all."""
    arrivals: Ints
    queue: Ints


class Gate:
    """A repeating week is run after another such week, from an empty gate, as in the model."""

    def __init__(
        self, problem: Problem, windows: Windows, deadlines: Floats, shown: range, seed: int
    ) -> None:
        self._problem, self._windows, self._deadlines = problem, windows, deadlines
        self._shown = np.arange(shown.start, shown.stop + 1) + WEEK_H * problem.repeating
        self._shut_out = ((windows.lengths == 0) & (expected_trucks(problem) > 0))[: len(deadlines)]
        self._seed, self._others = seed, OtherTrucks(problem, seed)
        self._is_shared = problem.terminal.gate.other_trucks_per_week > 0
        first = min(windows.first, shown.start) - WEEK_H if self._is_shared else windows.first
        self._hours = range(first, windows.last + WEEK_H)
        self._shared_hours = range(first, max(windows.last + 24, shown.stop))
        if problem.repeating:
            self._hours = range(0, 3 * WEEK_H)
        self._opening = self._open()
        self._before: dict[int, Line] = {}

    def run(self, week: int) -> GateWeek:
        repeating, calls = self._problem.repeating, len(self._deadlines)
        line, starts, added_h = self._repeat(week) if repeating else self._run_dated(week)
        counted = line.arrivals >= (WEEK_H if repeating else -np.inf)
        ours = line.owners < calls
        felt_h = (starts - line.arrivals)[counted & ours]
        if repeating:
            # Two weeks hold two sailings of each call. Follow the one that closes in the second.
            closing_shifts = WEEK_H * ((self._windows.spans[:, 1] - 1) // WEEK_H - 1)
            ours[ours] = line.shifts[ours] == closing_shifts[line.owners[ours]]
        owners, done = line.owners[ours], (starts + line.services + line.shifts)[ours]
        through = np.full(calls, -np.inf)
        np.maximum.at(through, owners, done)
        late = np.bincount(owners[done > self._deadlines[owners]], minlength=calls)
        arrived = np.searchsorted(line.arrivals, self._shown)
        return GateWeek(
            waiting_h=float(added_h[counted].sum()),
            minutes_a_truck=60 * float(felt_h.sum()) / max(1, len(felt_h)),
            through=through,
            late_shares=late / np.maximum(np.bincount(owners, minlength=calls), 1) + self._shut_out,
            arrivals=np.diff(arrived),
            queue=(arrived - np.searchsorted(starts, self._shown))[1:],
        )

    def _repeat(self, week: int) -> Served:
        def whole(number: int) -> Line:
            return self._with_others(self._line_up(number), number, range(WEEK_H))

        before, line = self._before.get(week - 1) or whole(week - 1), whole(week)
        self._before = {week: line}
        later = line._replace(arrivals=line.arrivals + WEEK_H, shifts=line.shifts - WEEK_H)
        return self._serve(_joined(before, later))

    def _run_dated(self, week: int) -> Served:
        """Other trucks are followed until the plan's trucks no longer hold them up."""
        exports, hours = self._line_up(week), self._shared_hours
        while True:
            served = self._serve(self._with_others(exports, week, hours))
            held_up = (served.added_h > 0) & (served.starts >= hours.stop - 1)
            if not (self._is_shared and held_up.any()) or len(held_up) > MAX_TRUCKS:
                return served
            hours = range(hours.start, hours.stop + len(hours))

    def _line_up(self, week: int) -> Line:
        trucks, arrivals = self._windows.arrive(draw_trucks(self._problem, self._seed, week))
        shifts = np.zeros_like(arrivals)
        if self._problem.repeating:
            shifts = WEEK_H * np.floor(arrivals / WEEK_H)
        return _in_order(Line(arrivals - shifts, trucks.services, trucks.owners, shifts))

    def _with_others(self, line: Line, week: int, hours: range) -> Line:
        if not self._is_shared:
            return line
        arrivals, services = self._others.between(week, hours.start, hours.stop)
        owners = np.full(len(arrivals), len(self._windows.spans))
        others = Line(arrivals, services, owners, np.zeros_like(arrivals))
        # Two sorted runs, which a stable sort only has to merge.
        return _in_order(_joined(line, others), stable=True)

    def _serve(self, line: Line) -> Served:
        """Beside other trucks, the same line is served again without the plan's trucks."""
        starts = self._starts(line.arrivals, line.services)
        added_h, rest = starts - line.arrivals, line.owners >= len(self._deadlines)
        added_h[rest] = 0
        if self._is_shared:
            added_h[rest] = starts[rest] - self._starts(line.arrivals[rest], line.services[rest])
        return Served(line, starts, added_h)

    def _starts(self, arrivals: Floats, services: Floats) -> Floats:
        while (starts := service_starts(arrivals, services, self._opening)) is None:
            self._hours = range(self._hours.start, self._hours.stop + len(self._hours))
            self._opening = self._open()
        return starts

    def _open(self) -> Opening:
        # From the hour before, in case the line begins in overtime.
        first, gate = self._hours.start - 1, self._problem.terminal.gate
        lanes = lanes_between(self._problem, first, self._hours.stop)
        return opening_of(first, lanes, gate.overtime_h)


def _joined(one: Line, other: Line) -> Line:
    return Line._make(map(np.concatenate, zip(one, other, strict=True)))


def _in_order(line: Line, *, stable: bool = False) -> Line:
    order = np.argsort(line.arrivals, kind="stable" if stable else None)
    return Line._make(part[order] for part in line)
