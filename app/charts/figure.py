"""What the charts are built from: colours, bars, boxes and the common layout."""

import html
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.announce.text import one_line
from app.charts.timeline import Span, Timeline
from app.core.setting_names import labelled
from planner import Plan
from planner.model import PlannedCall, Rule

Json = dict[str, Any]

# After Okabe and Ito's palette for colour-blind readers.
# static/charts/charts.css has the legends' copy.
SHIP, SHIP_PALE = "#1b5e97", "#cfe2f3"
LATE = "#9a6a00"
TIDE, TIDE_PALE = "#00797f", "#d7eeee"
WAITING = "#e69f00"
GATE = "#b8458f"
TRUCKS, TRUCKS_PALE = "#56a9dc", "#9ccdec"
YARD, YARD_PALE = "#2f9e85", "#cfe9e1"
BREACH, BREACH_PALE = "#b3300d", "#f3a58f"
CLOSED = "#8794a1"
BOOKED = "#b9c2cb"
INK = "#16232f"
MUTED = "#556575"
GRID = "#e3e8ed"

MARGIN_PX = {"l": 64, "r": 8, "t": 34, "b": 6, "autoexpand": False}
# Otherwise Plotly measures each tick's label, which is nearly a third of its work on a board.
UNMEASURED = {"ticklabeloverflow": "allow"}


@dataclass
class Chart:
    data: list[Json]
    layout: Json
    spots: dict[str, list[Json]] = field(default_factory=dict)
    """By call key, the shapes that show where that call is when it is picked."""
    grips: Json = field(default_factory=dict)
    """Where the calls are, for a page that lets them be dragged."""


class Bar(NamedTuple):
    span: Span
    row: float
    hover: str
    key: str | None = None
    name: str = ""
    lines: Sequence[Sequence[str]] = ()
    """To go under the name, each in its forms from the longest to the shortest."""
    thickness: float | None = None

    @classmethod
    def across(cls, span: Span, heights: Span, hover: str, *named: Any) -> "Bar":
        return cls(span, sum(heights) / 2, hover, *named)._replace(
            thickness=heights[1] - heights[0]
        )


def literal(text: str, most: int = 60) -> str:
    """A user's text for a label. Plotly would read tags in it."""
    text = one_line(text)
    return html.escape(text if len(text) <= most else text[: most - 1] + "…", quote=False)


def call_title(call: PlannedCall) -> str:
    return f"<b>{literal(call.vessel)}</b> {literal(call.voyage)}".strip()


def broken_rules(plan: Plan, rules: Iterable[Rule]) -> dict[str, list[str]]:
    """By call key, a line of hover text for each of `rules` that the call breaks."""
    lines = defaultdict(list)
    for breach in plan.problems:
        if breach.rule in rules:
            for key in breach.calls:
                lines[key].append(f"✕ {literal(labelled(breach.message), 130)}")
    return dict(lines)


def bar_trace(name: str, bars: Sequence[Bar], thickness: float, marker: Json) -> Json:
    """Bars along the time axis. The page fits `meta.names` into them at each zoom."""
    return {
        "type": "bar",
        "name": name,
        "orientation": "h",
        "base": [round(bar.span[0], 3) for bar in bars],
        "x": [round(bar.span[1] - bar.span[0], 3) for bar in bars],
        "y": [round(bar.row, 3) for bar in bars],
        "width": [round(bar.thickness or thickness, 3) for bar in bars],
        "marker": marker,
        "customdata": [bar.key for bar in bars],
        "hovertext": [bar.hover for bar in bars],
        "hoverinfo": "text",
        "meta": {
            "names": [one_line(bar.name) for bar in bars],
            "lines": [bar.lines for bar in bars],
        },
        "textposition": "inside",
        "insidetextanchor": "middle",
        "constraintext": "none",
        "textangle": 0,
        "textfont": {"size": 10, "color": "white"},
    }


def hatched(colour: str, shape: str = "/") -> Json:
    pattern = {"shape": shape, "size": 5, "solidity": 0.35, "bgcolor": "white", "fgcolor": colour}
    return {"color": colour, "pattern": pattern, "line": {"color": colour, "width": 0.5}}


def box(span: Span, heights: Span, yref: str = "y", **style: Any) -> Json:
    return {
        "type": "rect",
        "xref": "x",
        "yref": yref,
        "x0": round(span[0], 3),
        "x1": round(span[1], 3),
        "y0": heights[0],
        "y1": heights[1],
        "line": {"width": 0},
        **style,
    }


def limit_line(extent: Span, height: float, yaxis: str) -> Json:
    line = {"color": INK, "width": 1, "dash": "dot"}
    return box(extent, (height, height), yaxis, type="line", line=line)


def spot(span: Span, heights: Span, yref: str = "y") -> Json:
    return box(span, heights, yref, line={"color": INK, "width": 1.5}, fillcolor="#16232f10")


def layout(timeline: Timeline, plot_height_px: float) -> Json:
    days = [tick for tick in timeline.ticks() if tick.every_h >= 24]
    return {
        "height": round(plot_height_px) + MARGIN_PX["t"] + MARGIN_PX["b"],
        "margin": dict(MARGIN_PX),
        "font": {"family": "system-ui, Arial, sans-serif", "size": 11, "color": MUTED},
        "showlegend": False,
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": "white",
            "bordercolor": CLOSED,
            "align": "left",
            "font": {"size": 12, "color": INK},
        },
        "xaxis": {
            "type": "linear",
            "range": list(timeline.extent),
            "side": "top",
            "tickvals": [tick.hour for tick in days],
            "ticktext": [tick.label for tick in days],
            "ticks": "",
            "tickangle": 0,
            "tickfont": {"size": 10},
            "gridcolor": GRID,
            "zeroline": False,
            "showline": True,
            "linecolor": GRID,
            **UNMEASURED,
        },
    }


def row_axis(names: Sequence[str], *, most: int = 9, labelled: bool = True) -> Json:
    """A row for each name, the first on top."""
    return {
        "type": "linear",
        "range": [len(names) - 0.5, -0.5],
        "tickvals": list(range(len(names))),
        "ticktext": [literal(name, most) for name in names],
        "tickfont": {"color": INK},
        "ticklabelstandoff": 4,
        "ticks": "",
        "showticklabels": labelled,
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        **UNMEASURED,
    }


def value_axis(most: float, domain: Span) -> Json:
    return {
        "range": [0, most],
        "domain": list(domain),
        "tickformat": ",~r",
        "nticks": 5,
        "tickfont": {"size": 10},
        "ticklabelstandoff": 4,
        "gridcolor": GRID,
        "zerolinecolor": CLOSED,
        "fixedrange": True,
        **UNMEASURED,
    }


def panel_title(text: str, yaxis: str, colour: str = INK) -> Json:
    """A heading just above the panel of `yaxis`."""
    return {
        "text": text,
        "xref": "paper",
        "yref": f"{yaxis} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "showarrow": False,
        "bgcolor": "white",
        "font": {"size": 11, "color": colour},
    }


def panels(heights_px: Sequence[int], title_px: int = 22) -> tuple[int, list[Span]]:
    """The total height of stacked panels, and the domain of each, with room for its title."""
    total = sum(heights_px) + title_px * len(heights_px)
    domains, top = [], total
    for height in heights_px:
        top -= title_px + height
        domains.append((top / total, (top + height) / total))
    return total, domains
