"""The berth Gantt: each ship's stay, with its waiting drawn as a thin strip above the berth."""

from collections import defaultdict
from collections.abc import Iterator

from app.charts import figure
from app.charts.figure import Bar, Chart, Json, literal
from app.charts.timeline import Span, Timeline, hours_between
from planner import Plan
from planner.model import PlannedCall

# Heights within a berth's row, which runs from -0.5 at the top to 0.5.
STAY_MIDDLE, STAY_THICKNESS = 0.15, 0.58
STRIP_MIDDLES, STRIP_THICKNESS = (-0.21, -0.315, -0.42), 0.09


def berth_chart(plan: Plan, timeline: Timeline) -> Chart:
    names = [berth.name for berth in timeline.terminal.berths]
    rows = {name: row for row, name in enumerate(names)}
    broken = figure.broken_rules(plan, ("berth", "latest_departure", "berth_week", "pin"))
    strips = _strip_heights(plan, timeline)
    stays, breaches, waits, delays = list[Bar](), list[Bar](), list[Bar](), list[Bar]()
    spots = {}
    for call in plan.calls:
        row = rows[call.berth]
        hover = "<br>".join([*_describe(call, timeline), *broken.get(call.key, ())])
        name = f"✕ {call.vessel}" if call.key in broken else call.vessel
        for span in timeline.pieces(call.work_starts, call.departure):
            bar = Bar(span, row + STAY_MIDDLE, hover, call.key, name)
            (breaches if call.key in broken else stays).append(bar)
        for bars, begins, ends in (
            (waits, call.eta, call.planned_berthing),
            (delays, call.planned_berthing, call.work_starts),
        ):
            spans = timeline.pieces(begins, ends) if ends > begins else []
            bars.extend(Bar(span, row + strips[call.key], hover, call.key) for span in spans)
        spots[call.key] = [
            figure.spot(span, (row - 0.48, row + 0.48))
            for span in timeline.pieces(call.eta, call.departure)
        ]

    closures = list(_closures(timeline))
    data = [
        figure.bar_trace("closed", closures, STAY_THICKNESS, figure.hatched(figure.CLOSED, "x")),
        figure.bar_trace("stay", stays, STAY_THICKNESS, figure.solid(figure.SHIP)),
        figure.bar_trace("breach", breaches, STAY_THICKNESS, figure.solid(figure.BREACH)),
        figure.bar_trace("waiting", waits, STRIP_THICKNESS, {"color": figure.WAITING}),
        figure.bar_trace("gate delay", delays, STRIP_THICKNESS, {"color": figure.GATE}),
    ]
    if booked := list(_booked(rows, timeline)):
        grey = figure.bar_trace("booked", booked, STAY_THICKNESS, figure.solid(figure.BOOKED))
        data.append(grey | {"textfont": {"size": 10, "color": figure.INK}})
    layout = figure.layout(timeline, len(names) * min(64, max(26, 560 / len(names))))
    layout |= {"yaxis": figure.row_axis(names), "shapes": _stripes(len(names), timeline)}
    return Chart(data, layout, spots)


def _describe(call: PlannedCall, timeline: Timeline) -> Iterator[str]:
    yield figure.call_title(call)
    yield f"Due {timeline.label(call.eta)}"
    if waiting_h := hours_between(call.eta, call.planned_berthing):
        yield f"Waits {waiting_h:,.1f} h for the berth"
    if delay_h := hours_between(call.planned_berthing, call.work_starts):
        yield f"Delayed {delay_h:,.1f} h by the gate"
    yield f"At {literal(call.berth)}: {timeline.period(call.work_starts, call.departure)}"
    source = f" from zone {literal(call.zone)}" if call.zone else ""
    guess = " (estimated)" if call.estimated else ""
    yield f"Discharges {call.discharge_teu:,.0f} TEU, loads {call.load_teu:,.0f}{source}{guess}"


def _strip_heights(plan: Plan, timeline: Timeline) -> dict[str, float]:
    """Ships that wait for one berth at the same time get different strips, while strips last."""
    taken: dict[tuple[str, float], list[Span]] = defaultdict(list)
    heights = {}
    for call in sorted(plan.calls, key=lambda call: call.eta):
        spans = timeline.pieces(call.eta, call.work_starts)
        overlaps = {
            height: _overlap_h(spans, taken[call.berth, height]) for height in STRIP_MIDDLES
        }
        heights[call.key] = min(overlaps, key=overlaps.__getitem__)
        taken[call.berth, heights[call.key]] += spans
    return heights


def _overlap_h(some: list[Span], others: list[Span]) -> float:
    return sum(
        max(0, min(one[1], other[1]) - max(one[0], other[0])) for one in some for other in others
    )


def _closures(timeline: Timeline) -> Iterator[Bar]:
    first, last = timeline.extent
    for row, berth in enumerate(timeline.terminal.berths):
        for closure in berth.unavailable:
            begins, ends = map(timeline.terminal.local, (closure.start, closure.end))
            if timeline.hour(begins) < last and timeline.hour(ends) > first:
                hover = f"<b>{literal(berth.name)} is closed</b><br>"
                for span in timeline.pieces(begins, ends):
                    yield Bar(span, row + STAY_MIDDLE, hover + timeline.period(begins, ends))


def _booked(rows: dict[str, int], timeline: Timeline) -> Iterator[Bar]:
    for booking in timeline.bookings:
        if booking.berth in rows:
            stay = (booking.work_starts, booking.departure)
            hover = f"<b>{literal(booking.label, 90)}</b><br>Published: {timeline.period(*stay)}"
            (span,), name = timeline.pieces(*stay), booking.vessel
            yield Bar(span, rows[booking.berth] + STAY_MIDDLE, hover, name=name)


def _stripes(rows: int, timeline: Timeline) -> list[Json]:
    return [
        figure.box(timeline.extent, (row - 0.5, row + 0.5), fillcolor="#16232f09", layer="below")
        for row in range(0, rows, 2)
    ]
