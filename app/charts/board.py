"""All the charts of one plan, or of several that are to be compared."""

from collections.abc import Callable, Mapping, Sequence

from app.charts.berths import berth_chart
from app.charts.figure import Chart, Json
from app.charts.gate import gate_chart
from app.charts.timeline import Timeline
from app.charts.windows import window_chart
from app.charts.yard import yard_chart
from planner import Plan, Terminal
from planner.model import Problem

CHARTS: dict[str, Callable[[Plan, Timeline], Chart]] = {
    "berths": berth_chart,
    "gate": gate_chart,
    "yard": yard_chart,
    "windows": window_chart,
}


def chart_board(
    terminal: Terminal, plans: Mapping[str, Plan], problem: Problem | None = None
) -> Json:
    """What static/charts/charts.js draws. The plans have one start, and share their scales."""
    timeline = Timeline(terminal, list(plans.values()), problem)
    return {
        "views": {"all": timeline.extent, "ships": timeline.in_port, "opening": timeline.opening},
        "ticks": timeline.ticks(),
        "charts": {
            name: {kind: vars(draw(plan, timeline)) for kind, draw in CHARTS.items()}
            for name, plan in plans.items()
        },
    }


def shows_other_weeks(problem: Problem, plans: Sequence[Plan]) -> bool:
    return bool(problem.bookings and Timeline(problem.terminal, plans, problem).bookings)
