"""The truck windows: a row for each call that loads, in order of ETA, so that plans line up."""

from collections.abc import Iterator

from app.announce import ships
from app.charts import figure
from app.charts.figure import Bar, Chart, Json, literal
from app.charts.gate import closed_hours
from app.charts.timeline import Timeline
from planner import Plan
from planner.model import PlannedCall

ROW_PX, SMALLEST_NAMED_ROW_PX, TALLEST_PX = 16, 12, 900


def window_chart(plan: Plan, timeline: Timeline) -> Chart:
    calls = sorted(
        (call for call in plan.calls if call.zone), key=lambda call: (call.eta, call.key)
    )
    row_px = min(max(ROW_PX, 56 / max(1, len(calls))), TALLEST_PX / max(1, len(calls)))
    named = row_px >= SMALLEST_NAMED_ROW_PX
    broken = figure.broken_rules(plan, ("cutoff", "window", "stay", "pin"))
    windows, breaches, held = list[Bar](), list[Bar](), list[Bar]()
    spots, grips = {}, []
    for row, call in enumerate(calls):
        if not (call.window_opens and call.window_closes):
            continue
        hover = "<br>".join([*_describe(call, timeline), *broken.get(call.key, ())])
        name = f"✕ {call.vessel}" if call.key in broken else call.vessel
        opens, closes = (
            call.receiving_opens or call.window_opens,
            call.cut_off or call.window_closes,
        )
        for span in timeline.pieces(opens, closes):
            bar = Bar(span, row, hover, call.key, name if named else "")
            (breaches if call.key in broken else windows).append(bar)
        hours, heights = (timeline.hour(opens), timeline.hour(closes)), (row - 0.5, row + 0.5)
        grips.append({"key": call.key, "label": call.label, "hours": hours, "heights": heights})
        held += [
            Bar(span, row, hover, call.key) for span in timeline.pieces(closes, call.departure)
        ]
        spots[call.key] = [
            figure.spot(span, (row - 0.5, row + 0.5))
            for span in timeline.pieces(call.window_opens, call.departure)
        ]

    data = [
        _trace("held", held, figure.YARD_PALE),
        _trace("window", windows, figure.TRUCKS_PALE),
        _trace("breach", breaches, figure.BREACH_PALE),
    ]
    layout = figure.layout(timeline, max(40, row_px * len(calls)))
    layout["yaxis"] = figure.row_axis([_zones(call) for call in calls], labelled=named)
    layout["yaxis"]["tickfont"] = {"size": 10}
    layout["shapes"] = closed_hours(plan)
    return Chart(data, layout, spots, {"calls": grips})


def _zones(call: PlannedCall) -> str:
    """`A1 +2`: the margin has room only for the largest part."""
    return f"{call.zone:.5} +{len(call.zones) - 1}" if call.zones else call.zone or ""


def _trace(name: str, bars: list[Bar], colour: str) -> Json:
    trace = figure.bar_trace(name, bars, 0.84, {"color": colour, "line": {"width": 0}})
    # A row holds one call, so its name may run past a short window.
    trace["meta"]["overhang"] = True
    return trace | {"insidetextanchor": "start", "textfont": {"size": 10, "color": figure.INK}}


def _describe(call: PlannedCall, timeline: Timeline) -> Iterator[str]:
    yield figure.call_title(call)
    if call.receiving_opens and call.cut_off:
        yield f"Receiving opens {timeline.label(call.receiving_opens)}"
        yield f"Cut-off {timeline.label(call.cut_off)}"
    else:
        yield "No window to announce"
    zones = literal(ships.zones(call), 90)
    yield f"{call.trucks:,.0f} trucks; {call.load_teu:,.0f} TEU in zone {zones}"
    yield f"Sails {timeline.label(call.departure)}"
