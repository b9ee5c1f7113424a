"""The berth chart's other axis: a row for each named berth, and metres for each quay.

It counts from the top, in the pixels of a screen.
"""

from collections.abc import Iterator
from typing import NamedTuple

from app.charts import figure
from app.charts.figure import Json, literal
from app.charts.timeline import Span, Timeline
from planner import Terminal
from planner.model import Berth

TITLE_PX = 22
# A feeder of 130 m has room for four lines of text, until the quays together are very long.
PX_PER_M, TALLEST_QUAYS_PX, LEAST_PX_PER_M = 0.42, 900, 0.15
# Within a named berth's row, as shares of its height. The ships that wait lie above the stay.
STAY = (0.3, 0.96)
STRIP_MIDDLES, STRIP_THICKNESS = (0.24, 0.15, 0.06), 0.075


class Lane(NamedTuple):
    berth: Berth
    top: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def at(self, metre: float) -> float:
        length_m = self.berth.length_m or 1
        return self.top + self.height * min(max(metre, 0), length_m) / length_m

    def across(self, metres: Span | None) -> Span:
        """What a hull or a closure covers. One that lies off the quay still shows at its end."""
        if not self.berth.is_quay:
            return self.top + STAY[0] * self.height, self.top + STAY[1] * self.height
        low, high = map(self.at, metres) if metres else (self.top, self.bottom)
        low = min(low, self.bottom - 4)
        return low, max(high, low + 4)


def lanes_of(terminal: Terminal) -> dict[str, Lane]:
    quays_m = sum(quay.length_m or 0 for quay in terminal.quays)
    scale = min(PX_PER_M, TALLEST_QUAYS_PX / max(quays_m, 1)) if quays_m > 700 else 0.6
    row_px = min(64, max(26, 560 / len(terminal.berths)))
    lanes, top, after_quay = {}, 0.0, False
    for berth in terminal.berths:
        top += TITLE_PX if berth.is_quay else 12 * after_quay
        height = max(40, berth.length_m * max(scale, LEAST_PX_PER_M)) if berth.length_m else row_px
        lanes[berth.name] = Lane(berth, top, height)
        top, after_quay = top + height, berth.is_quay
    return lanes


def lane_axis(lanes: list[Lane], domain: Span) -> Json:
    heights, texts = zip(*(tick for lane in lanes for tick in _ticks(lane)), strict=True)
    return figure.row_axis(()) | {
        "range": [lanes[-1].bottom + 1, 0],
        "domain": list(domain),
        "tickvals": list(heights),
        "ticktext": list(texts),
    }


def _ticks(lane: Lane) -> Iterator[tuple[float, str]]:
    if not (length_m := lane.berth.length_m):
        yield lane.top + lane.height / 2, literal(lane.berth.name, 9)
        return
    steps = (50, 100, 200, 500, 1000, 5000)
    step = next((one for one in steps if one * lane.height / length_m >= 28), int(length_m))
    for metre in range(0, int(length_m) + 1, step):
        yield lane.at(metre), f'<span style="font-size:10px;color:{figure.MUTED}">{metre}</span>'


def lane_shapes(lanes: list[Lane], timeline: Timeline) -> Iterator[Json]:
    """Every other row or section is shaded, and a quay has a line at each end."""
    shade = {"fillcolor": "#16232f09", "layer": "below"}
    for row, lane in enumerate(lanes):
        if not lane.berth.is_quay:
            if row % 2 == 0:
                yield figure.box(timeline.extent, (lane.top, lane.bottom), **shade)
            continue
        sections = sorted(lane.berth.sections, key=lambda one: one.from_m)
        for one in sections[::2]:
            yield figure.box(timeline.extent, (lane.at(one.from_m), lane.at(one.to_m)), **shade)
        marks = {lane.at(metre) for one in sections for metre in (one.from_m, one.to_m)}
        for height in sorted(marks | {lane.top, lane.bottom}):
            is_end = height in (lane.top, lane.bottom)
            line = {"color": figure.CLOSED, "width": 1, "dash": "solid" if is_end else "dot"}
            rule = figure.box(timeline.extent, (height, height), line=line, layer="below")
            yield rule | {"type": "line"}


def lane_names(lanes: list[Lane]) -> Iterator[Json]:
    """A quay's name above it, and its sections' names upright in the margin."""
    for lane in lanes:
        if not lane.berth.is_quay:
            continue
        title = f"<b>{literal(lane.berth.name)}</b>, {lane.berth.length_m:,g} m"
        yield figure.panel_title(title, "y") | {"yref": "y", "y": lane.top - 2}
        for one in lane.berth.sections:
            top, bottom = lane.at(one.from_m), lane.at(one.to_m)
            name = f"<b>{literal(one.name, max(3, int((bottom - top) / 7)))}</b>"
            draft = f" · draft {one.max_draft_m:g} m" if one.max_draft_m else ""
            fits = 7 * len(one.name) + 5.5 * len(draft) < bottom - top
            yield {
                "text": name + draft * fits,
                "hovertext": f"{literal(one.name)}: {one.from_m:g} to {one.to_m:g} m{draft}",
                "xref": "paper",
                "yref": "y",
                "x": 0,
                "y": (top + bottom) / 2,
                "xanchor": "center",
                "xshift": -50,
                "textangle": -90 if len(one.name + draft * fits) > 3 else 0,
                "showarrow": False,
                "font": {"size": 11, "color": figure.INK},
            }
