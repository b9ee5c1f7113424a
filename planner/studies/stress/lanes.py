"""One line of trucks before the gate's lanes, first come, first served."""

import math
from typing import NamedTuple

import numpy as np

from planner.pricing.jit.compiled import entry
from planner.pricing.tables import Floats, Ints


class Opening(NamedTuple):
    """Stretch n has `lanes[n]` lanes, and lasts from the end of the one before to `ends[n]`."""

    ends: Floats
    lanes: Ints


def opening_of(first_hour: int, hourly_lanes: Ints, overtime_h: float) -> Opening:
    """At closing time the lanes work on for `overtime_h`, or until the gate opens again."""
    changes = np.flatnonzero(np.diff(hourly_lanes, append=-1))
    ends, lanes = (first_hour + changes + 1).astype(np.float64), hourly_lanes[changes]
    closing = np.flatnonzero(lanes[1:] == 0)
    ends[closing] = np.minimum(ends[closing] + overtime_h, ends[closing + 1])
    return Opening(ends, lanes.astype(np.int64))


def service_starts(arrivals: Floats, services: Floats, opening: Opening) -> Floats | None:
    """When each truck reaches a lane. `arrivals` are sorted. None if `opening` ends too soon."""
    starts, free = np.empty_like(arrivals), np.full(max(1, opening.lanes.max()), -math.inf)
    return starts if _serve(arrivals, services, *opening, free, starts) else None


@entry
def _serve(
    arrivals: Floats, services: Floats, ends: Floats, lanes: Ints, free: Floats, starts: Floats
) -> bool:
    """A lane that closes finishes the truck in it."""
    stretch, now = 0, -math.inf
    for truck in range(len(arrivals)):
        now = max(now, arrivals[truck])
        while True:
            lane = 0
            for other in range(1, lanes[stretch]):
                if free[other] < free[lane]:
                    lane = other
            start = max(now, free[lane])
            if lanes[stretch] > 0 and start < ends[stretch]:
                break
            now = max(now, ends[stretch])
            stretch += 1
            if stretch == len(ends):
                return False
        starts[truck] = now = start
        free[lane] = start + services[truck]
    return True
