"""The studies' Plotly figures. static/studies/study.js draws them."""

from collections.abc import Sequence

from app.charts import figure
from app.charts.figure import Json
from app.charts.gate import gate_chart
from app.charts.hourly import hover_by_hour, step_line, steps
from app.charts.timeline import Timeline
from planner import Plan, Terminal
from planner.studies import Band, Cell, GateBands

# About the width of a label, as a share of the chart's.
CROWDED = 0.025

# As in the heat maps.
MARKS = {"feasible": "", "impossible": " ✕", "none_found": " ?"}

LOSSES = {
    "berth_wait": ("Waiting for a berth", {"color": figure.WAITING}),
    "tide_wait": ("Waiting for the tide", figure.hatched(figure.TIDE, "-")),
    "farther_zone": ("Farther zone", figure.hatched(figure.YARD, "x")),
    "gate_delay": ("Gate delay", {"color": figure.GATE}),
    "knock_on": ("Delay passed on to later ships", figure.hatched(figure.GATE)),
}


def losses_figure(cells: Sequence[Cell]) -> Json:
    """For one yard: the hours beyond handling, at each gate. An infeasible plan has no bar."""
    bars = [
        (f"{cell.gate_per_h:,.10g}", name + MARKS[plan.verdict], plan)
        for cell in cells
        if cell.integrated.feasible
        for name, plan in (("Int.", cell.integrated), ("Seq.", cell.sequential))
    ]
    places = [number + number // 2 * 0.7 for number in range(len(bars))]
    data = [
        {
            "type": "bar",
            "name": label,
            "x": places,
            "y": [getattr(plan.breakdown, part) if plan.feasible else 0 for _, _, plan in bars],
            "width": 0.85,
            "marker": marker,
            "hovertemplate": f"{label}: %{{y:,.1f}} h<extra></extra>",
        }
        for part, (label, marker) in LOSSES.items()
        if part != "tide_wait" or any(plan.breakdown.tide_wait for _, _, plan in bars)
    ]
    layout = _layout("Gate, trucks an hour", "Vessel hours beyond handling")
    layout["xaxis"] |= {
        "tickvals": places,
        "ticktext": [f"{name}<br>{gate}" for gate, name, _ in bars],
        "showgrid": False,
        "zeroline": False,
    }
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    return {"data": data, "layout": layout | {"barmode": "stack", "legend": legend}}


def front_figure(front: Sequence[Plan], cheapest: int | None, links: Sequence[str]) -> Json:
    starred = [place == cheapest for place in range(len(front))]
    points = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "x": [plan.vessel_hours for plan in front],
        "y": [plan.truck_wait_hours for plan in front],
        "text": _labels(front),
        "hovertext": [f"Plan {place + 1}" for place in range(len(front))],
        "textposition": "top center",
        "textfont": {"color": figure.INK, "size": 13},
        "cliponaxis": False,
        "customdata": list(links),
        "line": {"color": figure.CLOSED, "width": 1, "dash": "dot"},
        "marker": {
            "opacity": 1,
            "size": [19 if star else 12 for star in starred],
            "symbol": ["star" if star else "circle" for star in starred],
            "color": [figure.YARD if star else figure.SHIP for star in starred],
        },
        "hovertemplate": "<b>%{hovertext}</b><br>%{x:,.1f} vessel hours<br>"
        "%{y:,.0f} truck hours<extra></extra>",
    }
    layout = _layout("Vessel hours", "Truck hours in the queue")
    layout["margin"]["r"] = 40
    return {"data": [points], "layout": layout | {"showlegend": False}}


def _labels(front: Sequence[Plan]) -> list[str]:
    """The plans' numbers. Points that all but coincide share one label, such as `3–5`."""
    labels, first = [""] * len(front), 0
    for place, plan in enumerate(front):
        across = plan.vessel_hours - front[first].vessel_hours
        down = front[first].truck_wait_hours - plan.truck_wait_hours
        width = front[-1].vessel_hours - front[0].vessel_hours
        if across > CROWDED * width or down > 2 * CROWDED * front[0].truck_wait_hours:
            first = place
        labels[first] = f"{first + 1}–{place + 1}" if first < place else str(place + 1)
    return labels


def banded_gate_board(terminal: Terminal, plan: Plan, bands: GateBands) -> Json:
    """A board for static/charts/charts.js: the plan's gate chart, over the random weeks' range."""
    timeline, profile = Timeline(terminal, [plan]), plan.profile
    chart = gate_chart(plan, timeline)

    def traces(band: Band, planned: Sequence[float], axis: str, colour: str) -> list[Json]:
        what, shape = ("arrive", "hvh") if axis == "y" else ("in the queue", "linear")
        texts = [
            f"{low:,.0f} to {high:,.0f} trucks {what}; median {middle:,.0f}, planned {ours:,.0f}"
            for low, middle, high, ours in zip(band.p10, band.p50, band.p90, planned, strict=True)
        ]
        edge, hover = {"width": 0, "shape": shape}, hover_by_hour(plan, timeline, texts)
        dotted = {"color": figure.INK, "width": 1, "dash": "dot", "shape": shape}
        drawn = [
            steps(plan, band.p10, axis, name="p10", line=edge),
            steps(plan, band.p90, axis, name="p90", line=edge, fill="tonexty"),
            steps(plan, band.p50, axis, name="p50", line=step_line(colour, 1.5) | {"shape": shape}),
            steps(plan, planned, axis, name="planned", line=dotted, **hover),
        ]
        drawn[1]["fillcolor"] = f"{colour}4d"
        # The queue is counted at the end of each hour.
        return drawn if axis == "y" else [trace | {"x0": profile.first_hour} for trace in drawn]

    chart.data = [
        *traces(bands.arrivals, profile.arrivals, "y", figure.TRUCKS),
        steps(plan, profile.capacity, "y", name="capacity", line=step_line(figure.INK, 1.2)),
        *traces(bands.queue, profile.queue, "y2", figure.GATE),
    ]
    height_px, domains = figure.panels([150, 170])
    chart.layout["height"] = figure.layout(timeline, height_px)["height"]
    chart.layout["annotations"][1] = figure.panel_title("<b>Trucks in the queue</b>", "y2")
    highs = (bands.arrivals.p90, bands.queue.p90)
    for axis, high, domain in zip(("yaxis", "yaxis2"), highs, domains, strict=True):
        top = max(chart.layout[axis]["range"][1], 1.05 * max(high, default=0))
        chart.layout[axis] = figure.value_axis(top, domain)
    return {
        "views": {"all": timeline.extent, "ships": timeline.in_port, "opening": timeline.extent},
        "ticks": list(timeline.ticks()),
        "charts": {"stressed": {"gate": vars(chart)}},
    }


def _layout(across: str, up: str) -> Json:
    def axis(title: str) -> Json:
        return {
            "title": {"text": title, "standoff": 10},
            "gridcolor": figure.GRID,
            "zerolinecolor": figure.CLOSED,
            "separatethousands": True,
            "exponentformat": "none",
            "fixedrange": True,
            "automargin": True,
        }

    return {
        "height": 340,
        "margin": {"l": 60, "r": 10, "t": 24, "b": 44},
        "font": {"family": "system-ui, Arial, sans-serif", "size": 12, "color": figure.MUTED},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "font": {"color": figure.INK}},
        "xaxis": axis(across),
        "yaxis": axis(up) | {"rangemode": "tozero"},
    }
