"""Traces of a plan's hourly profile."""

from collections.abc import Sequence

import numpy as np

from app.charts.figure import BOOKED, Json
from app.charts.timeline import Timeline
from planner import Plan


def steps(plan: Plan, values: Sequence[float], yaxis: str, **style: object) -> Json:
    """A value that holds for each whole hour."""
    return {
        "type": "scatter",
        "mode": "lines",
        # Each point stands in the middle of its hour, and the line steps halfway to the next.
        "x0": plan.profile.first_hour - 0.5,
        "dx": 1,
        "y": np.round([*values[:1], *values, *values[-1:]], 1).tolist(),
        "yaxis": yaxis,
        "hoverinfo": "skip",
        **style,
    }


def booked_steps(plan: Plan, values: Sequence[float], yaxis: str) -> Json:
    """The part of a series that is other weeks'."""
    grey = {"fill": "tozeroy", "fillcolor": BOOKED, "line": step_line(BOOKED, 0)}
    return steps(plan, values, yaxis, name="booked", **grey)


def step_line(colour: str, width: float = 1) -> Json:
    return {"color": colour, "width": width, "shape": "hvh"}


def hover_by_hour(plan: Plan, timeline: Timeline, texts: Sequence[str]) -> Json:
    """Hover text for `steps`: each hour's time, and then its text."""
    lines = [
        f"<b>{timeline.hour_label(hour)}</b><br>{text}"
        for hour, text in enumerate(texts, start=plan.profile.first_hour)
    ]
    return {"hoverinfo": "text", "hovertext": [*lines[:1], *lines, *lines[-1:]]}
