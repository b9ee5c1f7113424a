"""What a picture of the quay needs beside the plan: other weeks' metres, and the water."""

from typing import NamedTuple

import numpy as np

from planner.model.berth import Berth
from planner.model.pins import Booking
from planner.model.terminal import Terminal
from planner.pricing.quay.closures import Span, booked_metres
from planner.pricing.quay.tides import passable_hours
from planner.pricing.tables import Floats


def booked_hull(terminal: Terminal, booking: Booking, berth: Berth) -> Span | None:
    """Where at this berth another week's ship lies. Without a hull, all that she blocks."""
    blocked = booked_metres(terminal, booking, berth)
    return booking.hull_m if blocked and booking.hull_m and booking.berth == berth.name else blocked


class Waters(NamedTuple):
    """A tide table, with its times in hours."""

    hours: Floats
    heights_m: Floats

    def passable(self, needed_m: float) -> list[Span]:
        return passable_hours(self.hours, self.heights_m, needed_m)

    def curve(self, first: float, last: float, points: int = 8) -> tuple[list[float], list[float]]:
        """Hours and heights, with `points` for each rise or fall between `first` and `last`."""
        seen = np.flatnonzero((self.hours[1:] > first) & (self.hours[:-1] < last))
        shares = np.linspace(0, 1, points + 1)
        hours = self.hours[seen, None] + np.diff(self.hours)[seen, None] * shares
        risen = np.diff(self.heights_m)[seen, None] * (1 - np.cos(np.pi * shares)) / 2
        heights = self.heights_m[seen, None] + risen
        return hours.round(2).ravel().tolist(), heights.round(2).ravel().tolist()
