"""The berth chart: each ship a box in time and place, with her waiting as a thin line before it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from app.announce import ships
from app.charts import figure, ship_words
from app.charts.figure import Bar, Chart, Json, literal
from app.charts.lanes import (
    STRIP_MIDDLES,
    STRIP_THICKNESS,
    TITLE_PX,
    Lane,
    lane_axis,
    lane_names,
    lane_shapes,
    lanes_of,
)
from app.charts.strips import STRIP_PX, strips_of
from app.charts.timeline import Span, Timeline
from planner import Plan
from planner.explain import booked_hull
from planner.model import PlannedCall

LINE_PX = 3.5


def _outlined(fill: str, line: str, width: float = 1) -> Json:
    return {"color": fill, "line": {"color": line, "width": width}, "cornerradius": 2}


# From the lowest layer up. A ship's box is a little clear, so that a line behind it shows.
MARKERS = {
    "closed": figure.hatched(figure.CLOSED, "x"),
    "booked": _outlined("#dfe3e8", figure.CLOSED),
    "waiting": {"color": figure.WAITING},
    "gate delay": {"color": figure.GATE},
    "tide wait": {"color": figure.TIDE},
    "stay": _outlined("rgba(207,226,243,0.85)", figure.SHIP),
    "late": _outlined("rgba(253,232,184,0.88)", figure.LATE),
    "breach": _outlined("rgba(250,205,192,0.88)", figure.BREACH, 2),
    "tide out": figure.hatched(figure.TIDE),
}


def berth_chart(plan: Plan, timeline: Timeline) -> Chart:
    lanes = lanes_of(timeline.terminal)
    rules = figure.broken_rules(plan, ("berth", "latest_departure", "berth_week", "pin", "tide"))
    late = ships.hours_past_etd(timeline.problem, plan) if timeline.problem else {}
    lines = _waiting_lines(plan, lanes, timeline)
    bars: dict[str, list[Bar]] = {name: [] for name in MARKERS}
    spots = {}
    for call in plan.calls:
        hull = lanes[call.berth].across(call.hull_m)
        told = ship_words.describe(call, timeline, late.get(call.key))
        hover = "<br>".join([*told, *rules.get(call.key, ())])
        name = ship_words.box_name(call, broken=call.key in rules, late=call.key in late)
        kind = "breach" if call.key in rules else "late" if call.key in late else "stay"
        details = ship_words.box_lines(call, timeline)
        for span in timeline.pieces(call.work_starts, call.work_ends or call.departure):
            bars[kind].append(Bar.across(span, hull, hover, call.key, name, details))
        for wait, spans in _waits(call, timeline).items():
            where = hull if wait == "tide out" else lines[call.key]
            bars[wait] += [Bar.across(span, where, hover, call.key) for span in spans]
        around = (min(hull[0], lines[call.key][0]) - 1.5, hull[1] + 1.5)
        spots[call.key] = [
            figure.spot(span, around) for span in timeline.pieces(call.eta, call.departure)
        ]
    bars["closed"] += _closures(lanes, timeline)
    bars["booked"] += _booked(lanes, timeline)
    ink = {"textfont": {"size": 10, "color": figure.INK}}
    data = [figure.bar_trace(name, bars[name], 0, MARKERS[name]) | ink for name in MARKERS]
    chart = Chart(data, {}, spots, _grips(plan, lanes, timeline))
    _lay_out(chart, plan, list(lanes.values()), timeline)
    return chart


def _lay_out(chart: Chart, plan: Plan, lanes: list[Lane], timeline: Timeline) -> None:
    """The lanes, and under them the strips."""
    strips = list(strips_of(plan, timeline))
    lanes_px = round(lanes[-1].bottom) + 1
    total, domains = figure.panels([lanes_px - TITLE_PX, *[STRIP_PX] * len(strips)], TITLE_PX)
    chart.layout = layout = figure.layout(timeline, total)
    layout["xaxis"]["gridcolor"] = "#cdd5dd"
    layout["yaxis"] = lane_axis(lanes, (domains[0][0], 1))
    layout["shapes"] = list(lane_shapes(lanes, timeline))
    layout["annotations"] = list(lane_names(lanes))
    for number, (strip, domain) in enumerate(zip(strips, domains[1:], strict=True), start=2):
        axis = f"y{number}"
        layout[f"yaxis{number}"] = figure.value_axis(1, domain) | strip.scale
        layout["annotations"].append(figure.panel_title(strip.title, axis))
        layout["shapes"] += [figure.limit_line(timeline.extent, one, axis) for one in strip.limits]
        chart.data += [trace | {"yaxis": axis} for trace in strip.data]
    first, last = timeline.extent
    for call in plan.calls:
        # With a ship picked, the tide's strip shows when she can pass.
        chart.spots[call.key] += [
            figure.box(span, (0, 1), f"y{len(strips) + 1} domain", fillcolor="#00797f38")
            for span in timeline.passable(call) or ()
            if span[1] > max(first, timeline.hour(call.eta) - 24)
            and span[0] < min(last, timeline.hour(call.departure) + 24)
        ]


def _waits(call: PlannedCall, timeline: Timeline) -> dict[str, list[Span]]:
    low_water = timeline.low_water_before(call)
    periods = {
        "waiting": (call.eta, low_water or call.planned_berthing),
        "tide wait": (low_water or call.planned_berthing, call.planned_berthing),
        "gate delay": (call.planned_berthing, call.work_starts),
        "tide out": (call.work_ends or call.departure, call.departure),
    }
    return {name: timeline.pieces(*one) for name, one in periods.items() if one[1] > one[0]}


def _waiting_lines(plan: Plan, lanes: Mapping[str, Lane], timeline: Timeline) -> dict[str, Span]:
    """At a quay a line leads to the ship's corner. A named berth has a few, to keep ships apart."""
    taken: dict[tuple[str, float], list[Span]] = defaultdict(list)
    lines = {}
    for call in sorted(plan.calls, key=lambda call: call.eta):
        lane = lanes[call.berth]
        if lane.berth.is_quay:
            top = lane.across(call.hull_m)[0]
            lines[call.key] = (top, top + LINE_PX)
            continue
        spans = timeline.pieces(call.eta, call.work_starts)
        overlaps = {share: _overlap_h(spans, taken[call.berth, share]) for share in STRIP_MIDDLES}
        share = min(overlaps, key=overlaps.__getitem__)
        taken[call.berth, share] += spans
        middle, half = lane.top + share * lane.height, STRIP_THICKNESS * lane.height / 2
        lines[call.key] = (middle - half, middle + half)
    return lines


def _overlap_h(some: list[Span], others: list[Span]) -> float:
    return sum(
        max(0, min(one[1], other[1]) - max(one[0], other[0])) for one in some for other in others
    )


def _closures(lanes: Mapping[str, Lane], timeline: Timeline) -> Iterator[Bar]:
    first, last = timeline.extent
    for name, lane in lanes.items():
        for closure in lane.berth.unavailable:
            begins, ends = map(timeline.terminal.local, (closure.start, closure.end))
            if timeline.hour(begins) < last and timeline.hour(ends) > first:
                low, high = closure.from_m or 0, closure.to_m or lane.berth.length_m
                part = f" from {low:g} to {high:g} m" if closure.from_m or closure.to_m else ""
                hover = f"<b>{literal(name)} is closed{part}</b><br>{timeline.period(begins, ends)}"
                for span in timeline.pieces(begins, ends):
                    yield Bar.across(span, lane.across(closure.metres), hover)


def _booked(lanes: Mapping[str, Lane], timeline: Timeline) -> Iterator[Bar]:
    for booking in timeline.bookings:
        stay = (booking.work_starts, booking.departure)
        state = "Probably" if booking.stand_in else "Published"
        hover = f"<b>{literal(booking.label, 90)}</b><br>{state}: {timeline.period(*stay)}"
        for lane in lanes.values():
            if metres := booked_hull(timeline.terminal, booking, lane.berth):
                (span,), said = (
                    timeline.pieces(*stay),
                    [["stand-in" if booking.stand_in else "another week"]],
                )
                yield Bar.across(span, lane.across(metres), hover, None, booking.vessel, said)


def _grips(plan: Plan, lanes: Mapping[str, Lane], timeline: Timeline) -> Json:
    """What static/publishing/gestures.js needs to move a ship."""
    rules = timeline.terminal.rules
    return {
        "clearance": rules.clearance_m,
        "changeover": rules.changeover_h,
        "lanes": [
            {
                "name": name,
                "top": lane.top,
                "bottom": lane.bottom,
                "length": lane.berth.length_m,
                "stay": lane.across(None),
            }
            for name, lane in lanes.items()
        ],
        "calls": [
            {
                "key": call.key,
                "label": call.label,
                "berth": call.berth,
                "position": call.position_m,
                "length": call.loa_m or rules.default_loa_m,
                "cranes": call.cranes,
                "eta": timeline.hour(call.eta),
                "hours": (timeline.hour(call.work_starts), timeline.hour(call.departure)),
                "heights": lanes[call.berth].across(call.hull_m),
            }
            for call in plan.calls
        ],
    }
