"""The strips under the berth chart: each quay's cranes against its pool, and the tide."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from app.charts import figure
from app.charts.figure import Json, literal
from app.charts.timeline import Timeline
from planner import Plan
from planner.model import Berth, Booking, PlannedCall

STRIP_PX = 46


class Strip(NamedTuple):
    title: str
    data: list[Json]
    scale: Json
    """The range and ticks of its axis."""
    limits: list[float]
    """Heights that get a dotted line."""


def strips_of(plan: Plan, timeline: Timeline) -> Iterator[Strip]:
    """The tide is the last."""
    for quay in timeline.terminal.quays:
        if quay.cranes:
            yield _cranes(quay, plan, timeline)
    if timeline.waters:
        yield _tide(plan, timeline)


def _cranes(quay: Berth, plan: Plan, timeline: Timeline) -> Strip:
    pool = quay.cranes or 0
    booked = [one for one in timeline.bookings if one.berth == quay.name and one.cranes]
    ours = [call for call in plan.calls if call.berth == quay.name]
    hours, busy = _in_use([*ours, *booked], timeline)
    hover = [
        f"<b>{timeline.hour_label(hour)}</b><br>{count} of {pool} cranes at work"
        for hour, count in zip(hours, busy, strict=True)
    ]
    data = [
        _area("cranes", hours, busy, figure.SHIP_PALE, figure.SHIP, "hv")
        | {"hoverinfo": "text", "hovertext": hover}
    ]
    if booked:
        others = _in_use(list(booked), timeline)
        data.append(_area("booked cranes", *others, figure.BOOKED, figure.BOOKED, "hv"))
    where = f" at {literal(quay.name)}" if len(timeline.terminal.berths) > 1 else ""
    title = f"<b>Cranes at work</b>{where}: up to {max(busy)} of {pool}"
    if ours and not any(busy):
        title = f"<b>Cranes</b>{where} are not planned: each ship has her own working time"
    return Strip(title, data, {"range": [0, 1.1 * max(pool, *busy)], "tickvals": [0, pool]}, [pool])


def _in_use(
    ships: list[PlannedCall | Booking], timeline: Timeline
) -> tuple[list[float], list[int]]:
    """The hours at which the number changes, and the number from each on."""
    changes = Counter(dict.fromkeys(map(float, timeline.extent), 0))
    for ship in ships:
        for begins, ends in timeline.pieces(ship.work_starts, ship.work_ends or ship.departure):
            changes[round(begins, 6)] += ship.cranes or 0
            changes[round(ends, 6)] -= ship.cranes or 0
    hours = sorted(changes)
    steps = list(zip(hours, accumulate(changes[hour] for hour in hours), strict=True))
    # Times are rounded to the second, so a crane may seem to work two ships for as long.
    lasting = [one for one, after in zip(steps, hours[1:], strict=False) if after - one[0] > 1e-3]
    lasting.append(steps[-1])
    return [round(hour, 3) for hour, _ in lasting], [count for _, count in lasting]


def _tide(plan: Plan, timeline: Timeline) -> Strip:
    tide, waters = timeline.terminal.tide, timeline.waters
    assert tide and waters
    hours, heights = waters.curve(*timeline.extent)
    hover = [
        f"<b>{timeline.hour_label(hour)}</b><br>Tide {height:.2f} m"
        for hour, height in zip(hours, heights, strict=True)
    ]
    curve = _area("tide", hours, heights, figure.TIDE_PALE, figure.TIDE, "linear")
    title, limits = "<b>Tide</b>, in metres", []
    if tidal := [call for call in plan.calls if timeline.passable(call) is not None]:
        deepest = max(tidal, key=lambda call: call.draft_m or 0)
        limits = [tide.height_needed(deepest.draft_m or 0)]
        title += f". The deepest ship, {literal(deepest.vessel, 30)}, needs {limits[0]:.1f} m"
    if not hours:
        title += ". The table does not cover these dates"
    low, high = min([0, *heights]), max([0.5, *heights, *limits])
    scale = {"range": [low, high + (high - low) / 10], "tickvals": [0, round(high, 1)]}
    return Strip(title, [curve | {"hoverinfo": "text", "hovertext": hover}], scale, limits)


def _area(name: str, hours: list[float], values: object, fill: str, line: str, shape: str) -> Json:
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines",
        "x": hours,
        "y": values,
        "fill": "tozeroy",
        "fillcolor": fill,
        "line": {"color": line, "width": 1, "shape": shape},
        "hoverinfo": "skip",
    }
