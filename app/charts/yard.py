"""Yard occupancy against capacity: a panel for each zone, or a heat map when there are many."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from app.charts import figure
from app.charts.figure import Chart, Json, literal
from app.charts.hourly import booked_steps, hover_by_hour, step_line, steps
from app.charts.timeline import Span, Timeline
from planner import Plan, Terminal
from planner.explain import SharedZone, shared_zones
from planner.model import WEEK_H, Zone, shares_of

MOST_PANELS = 10
MOST_HEAT_MAP_COLUMNS = 600
# static/charts/charts.css has the legend's copy.
SHARED = "#8a5a00"


def yard_chart(plan: Plan, timeline: Timeline) -> Chart:
    return _panels(plan, timeline) if in_panels(timeline.terminal) else _heat_map(plan, timeline)


def in_panels(terminal: Terminal) -> bool:
    return len(terminal.zones) <= MOST_PANELS


def _panels(plan: Plan, timeline: Timeline) -> Chart:
    zones = timeline.terminal.zones
    height_px, domains = figure.panels([max(44, 150 // len(zones)) for _ in zones])
    layout = figure.layout(timeline, max(40, height_px))
    layout |= {"hovermode": "x", "annotations": [], "shapes": []}
    layout["xaxis"] |= {"anchor": "free", "position": 1}
    data: list[Json] = []
    places, shared = {}, _shared(plan, timeline)
    booked = timeline.other_weeks.teu(plan) if timeline.other_weeks and timeline.bookings else {}
    for number, (zone, domain) in enumerate(zip(zones, domains, strict=True), start=1):
        suffix = str(number) if number > 1 else ""
        yaxis, capacity = f"y{suffix}", zone.capacity_teu
        fullest = max(max([capacity, *_held(other, zone)]) for other in timeline.plans)
        layout[f"yaxis{suffix}"] = figure.value_axis(1.06 * fullest, domain)
        layout[f"yaxis{suffix}"] |= {"tickvals": [capacity], "showgrid": False}
        layout["annotations"].append(_title(plan, zone, yaxis, shared[zone.name]))
        layout["shapes"].append(figure.limit_line(timeline.extent, capacity, yaxis))
        data += _zone_traces(
            plan, timeline, zone, yaxis, shared[zone.name], booked.get(zone.name, ())
        )
        if shared[zone.name]:
            data.append(_warnings({0.1 * fullest: shared[zone.name]}, 0.2 * fullest, yaxis))
        places[zone.name] = yaxis
    spots = {
        key: [figure.spot(span, (0, teu), places[zone]) for zone, teu, span in stays]
        for key, stays in _stays(plan, timeline)
    }
    return Chart(data, layout, spots)


def _zone_traces(
    plan: Plan,
    timeline: Timeline,
    zone: Zone,
    yaxis: str,
    shared: Sequence[SharedZone],
    booked: Sequence[float],
) -> Iterator[Json]:
    held = _held(plan, zone)
    of_capacity = f"of {zone.capacity_teu:,.0f} TEU"
    texts = [f"{teu:,.0f} {of_capacity}" for teu in held]
    for one in shared:
        first = plan.profile.first_hour
        for hour in range(math.floor(one.begins) - first, math.ceil(one.ends) - first):
            if 0 <= hour < len(texts):
                texts[hour] += f"<br>{_warning(one)}"
    area = {"fill": "tozeroy", "fillcolor": f"{figure.YARD}44", "line": step_line(figure.YARD)}
    yield steps(plan, held, yaxis, name="held", **area, **hover_by_hour(plan, timeline, texts))
    if booked:
        yield booked_steps(plan, list(map(min, booked, held)), yaxis)
    if overflows := _overflows(plan, zone):
        yield {
            "type": "bar",
            "name": "breach",
            "x": [hour + 0.5 for hour in overflows],
            "y": list(overflows.values()),
            "base": zone.capacity_teu,
            "width": 1,
            "zorder": 1,
            "marker": {"color": figure.BREACH, "line": {"color": figure.BREACH, "width": 1}},
            "yaxis": yaxis,
            "hoverinfo": "skip",
        }


def _shared(plan: Plan, timeline: Timeline) -> dict[str, list[SharedZone]]:
    """By zone. What runs past the end of a repeating week is there again at its start."""
    by_zone = defaultdict(list)
    for one in shared_zones(plan, timeline.problem):
        by_zone[one.zone].append(one)
        if plan.horizon == "repeating" and one.ends > WEEK_H:
            by_zone[one.zone].append(one._replace(begins=0, ends=one.ends - WEEK_H))
    return by_zone


def _warning(shared: SharedZone) -> str:
    return f"⚠ {' and '.join(literal(ship, 40) for ship in shared.ships)} both load from here"


def _warnings(rows: Mapping[float, Sequence[SharedZone]], thickness: float, yaxis: str) -> Json:
    bars = [
        figure.Bar((one.begins, one.ends), row, _warning(one))
        for row, shared in rows.items()
        for one in shared
    ]
    trace = figure.bar_trace("shared", bars, thickness, figure.hatched(SHARED))
    return trace | {"yaxis": yaxis, "zorder": 2, "hoverinfo": "skip"}


def _title(plan: Plan, zone: Zone, yaxis: str, shared: Sequence[SharedZone]) -> Json:
    name = f"<b>{literal(zone.name, 30)}</b>"
    if overflows := _overflows(plan, zone):
        text = f"{name} ✕ up to {math.ceil(max(overflows.values())):,} TEU over capacity"
        return figure.panel_title(text, yaxis, figure.BREACH)
    peak = max(_held(plan, zone), default=0) / zone.capacity_teu
    text = f"{name} · at most {peak:.0%} full"
    if shared:
        text += f' · <span style="color:{SHARED}">⚠ two ships load at once</span>'
    return figure.panel_title(text, yaxis)


def _heat_map(plan: Plan, timeline: Timeline) -> Chart:
    zones = timeline.terminal.zones
    rows = {zone.name: row for row, zone in enumerate(zones)}
    step_h = max(1, math.ceil(len(plan.profile.lanes) / MOST_HEAT_MAP_COLUMNS))
    peaks = [_peaks(_held(plan, zone), step_h) for zone in zones]
    heat = {
        "type": "heatmap",
        "name": "held",
        "z": [
            [round(100 * teu / zone.capacity_teu) for teu in row]
            for zone, row in zip(zones, peaks, strict=True)
        ],
        "x0": plan.profile.first_hour + step_h / 2,
        "dx": step_h,
        "zmin": 0,
        "zmax": 100,
        "colorscale": [[0, "#ffffff"], [0.6, "#8fcdbf"], [1, "#0f6654"]],
        "showscale": False,
        "ygap": 1,
        "text": [list(map(round, row)) for row in peaks],
        "hovertemplate": "Zone %{y}: %{text:,} TEU, %{z}% full<extra></extra>",
    }
    overfull = [(row, hour) for row, zone in enumerate(zones) for hour in _overflows(plan, zone)]
    crosses = {
        "type": "scatter",
        "name": "breach",
        "mode": "markers",
        "x": [hour + 0.5 for _, hour in overfull],
        "y": [row for row, _ in overfull],
        "marker": {
            "symbol": "x",
            "size": 8,
            "color": figure.BREACH,
            "line": {"color": "white", "width": 0.5},
        },
        "hoverinfo": "skip",
    }
    layout = figure.layout(timeline, 13 * len(zones)) | {"yaxis": figure.row_axis(list(rows))}
    spots = {
        key: [figure.spot(span, (rows[zone] - 0.5, rows[zone] + 0.5)) for zone, _, span in stays]
        for key, stays in _stays(plan, timeline)
    }
    data: list[Json] = [heat, crosses]
    if shared := _shared(plan, timeline):
        marks = {rows[zone] + 0.2: found for zone, found in shared.items()}
        data.append(_warnings(marks, 0.5, "y") | {"hoverinfo": "text"})
    return Chart(data, layout, spots)


def _peaks(held: Sequence[float], step_h: int) -> list[float]:
    return [max(held[first : first + step_h]) for first in range(0, len(held), step_h)]


def _held(plan: Plan, zone: Zone) -> Sequence[float]:
    return plan.profile.yard_teu[zone.name]


def _overflows(plan: Plan, zone: Zone) -> dict[int, float]:
    """TEU over capacity, by hour."""
    held = enumerate(_held(plan, zone), start=plan.profile.first_hour)
    capacity = zone.capacity_teu
    return {hour: teu - capacity for hour, teu in held if teu > capacity + 1e-6}


def _stays(plan: Plan, timeline: Timeline) -> Iterator[tuple[str, list[tuple[str, float, Span]]]]:
    """By call, each part's zone, TEU and time in the yard."""
    for call in plan.calls:
        if call.zone and call.window_opens:
            spans = timeline.pieces(call.window_opens, call.departure)
            parts = [(zone, share * call.load_teu) for zone, share in shares_of(call).items()]
            yield call.key, [(*part, span) for part in parts for span in spans]
