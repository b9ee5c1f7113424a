"""When a random week's trucks come to the gate."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from planner.model.problem import Problem
from planner.pricing.gate.hours import lanes_between
from planner.pricing.gate.pattern import window_shares
from planner.pricing.tables import Floats
from planner.studies.stress.draws import Trucks

Window = tuple[int, int]
SharesOf = Callable[[int, int], Floats]


class Windows:
    """Those of the problem's calls, and then those of other plans' bookings."""

    def __init__(
        self, problem: Problem, own: Sequence[Window | None], shares_of: SharesOf | None = None
    ) -> None:
        """Plans with the same bookings can share a `shares_of` that remembers its answers."""
        self._problem, self._shares_of = problem, shares_of or partial(window_shares, problem)
        booked = [one.window and problem.whole_hours(one.window) for one in problem.bookings]
        self.spans = np.array([window or (0, 0) for window in (*own, *booked)])
        self.first, self.last = int(self.spans.min()), int(self.spans.max())
        is_open = lanes_between(problem, self.first, self.last + 1)
        self._open_hours = self.first + np.flatnonzero(is_open)
        self._firsts, ends = np.searchsorted(self._open_hours, self.spans).T
        self.lengths = ends - self._firsts
        """In open hours."""

    @cached_property
    def shares(self) -> list[Floats]:
        """What each hour of each window can expect of its trucks."""
        return [self._shares_of(opens, closes) for opens, closes in self.spans.tolist()]

    def arrive(self, trucks: Trucks) -> tuple[Trucks, Floats]:
        """The trucks that come, and when. None comes for a window that has no open hour."""
        trucks = Trucks._make(part[self.lengths[trucks.owners] > 0] for part in trucks)
        lengths = self.lengths[trucks.owners]
        has_rush = self._problem.terminal.gate.popularity
        hours_in = self._by_popularity(trucks) if has_rush else trucks.places * lengths
        whole = np.minimum(hours_in.astype(np.int64), lengths - 1)
        # A Beta draw can be exactly 1, and the window's end is exclusive.
        within = np.minimum(hours_in - whole, 1 - 1e-9)
        return trucks, self._open_hours[self._firsts[trucks.owners] + whole] + within

    def _by_popularity(self, trucks: Trucks) -> Floats:
        hours_in = np.empty_like(trucks.places)
        bounds = np.searchsorted(trucks.owners, np.arange(len(self.spans) + 1))
        for come, (first, end) in zip(self._come_by_hour, pairwise(bounds), strict=True):
            hours_in[first:end] = np.interp(trucks.places[first:end], come, np.arange(len(come)))
        return hours_in

    @cached_property
    def _come_by_hour(self) -> list[Floats]:
        """For each window, the share of its trucks that have come after so many open hours."""
        return [
            np.cumsum([0.0, *shares[self._open_hours[first : first + length] - opens]])
            for shares, first, length, (opens, _) in zip(
                self.shares, self._firsts, self.lengths, self.spans, strict=True
            )
        ]
