"""A tide table as a curve that scrolls sideways, with every high and low water written on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from planner import Terminal
from planner.model import Water

DAY_PX, TOP_PX, PLOT_PX = 150, 56, 150
# With its handles this far along, a Bézier curve follows half a cosine.
HANDLE = 0.3642


class Point(NamedTuple):
    x: float
    y: float
    at: datetime
    m: float
    high: bool


@dataclass(frozen=True)
class TideChart:
    width: int
    curve: str
    points: list[Point]
    midnights: list[tuple[float, datetime]]


def tide_chart(waters: Sequence[Water], terminal: Terminal) -> TideChart:
    times = [terminal.local(water.at) for water in waters]
    first = datetime(times[0].year, times[0].month, times[0].day)
    origin, heights = terminal.local(first), [water.m for water in waters]
    top, span = max(heights), max(heights) - min(heights) or 1

    def x(at: datetime) -> float:
        return round(20 + DAY_PX * ((at - origin) / timedelta(days=1)), 1)

    points = [
        Point(x(at), round(TOP_PX + PLOT_PX * (top - m) / span, 1), at, m, m > beside)
        for at, m, beside in zip(times, heights, [heights[1], *heights], strict=False)
    ]
    curve = [f"M{points[0].x} {points[0].y}"]
    for one, other in pairwise(points):
        reach = HANDLE * (other.x - one.x)
        curve.append(
            f"C{one.x + reach:.1f} {one.y} {other.x - reach:.1f} {other.y} {other.x} {other.y}"
        )
    days = (times[-1].date() - first.date()).days + 1
    midnights = [terminal.local(first + timedelta(days=day)) for day in range(days)]
    width = math.ceil(x(midnights[-1])) + DAY_PX + 20
    return TideChart(width, "".join(curve), points, [(x(at), at) for at in midnights])
