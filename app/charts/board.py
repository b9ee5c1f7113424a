"""All the charts of one plan, or of several that are to be compared."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from app.announce import ships
from app.charts.berths import berth_chart
from app.charts.figure import Chart, Json
from app.charts.gate import gate_chart
from app.charts.timeline import Timeline
from app.charts.windows import window_chart
from app.charts.yard import in_panels, yard_chart
from planner import Plan, Terminal
from planner.explain import shared_zones
from planner.model import Problem

CHARTS: dict[str, Callable[[Plan, Timeline], Chart]] = {
    "berths": berth_chart,
    "gate": gate_chart,
    "yard": yard_chart,
    "windows": window_chart,
}


def chart_board(
    terminal: Terminal,
    plans: Mapping[str, Plan],
    problem: Problem | None = None,
    kinds: Collection[str] = tuple(CHARTS),
) -> Json:
    """What static/charts/charts.js draws. The plans have one start, and share their scales."""
    timeline = Timeline(terminal, list(plans.values()), problem)
    return {
        "views": {"all": timeline.extent, "ships": timeline.in_port, "opening": timeline.opening},
        "ticks": timeline.ticks(),
        "charts": {
            name: {kind: vars(CHARTS[kind](plan, timeline)) for kind in kinds}
            for name, plan in plans.items()
        },
    }


def board_view(problem: Problem, plans: Mapping[str, Plan]) -> dict[str, Any]:
    """What templates/charts/parts.html needs around the charts, and the tables beside them."""
    terminal = problem.terminal
    timeline = Timeline(terminal, list(plans.values()), problem)
    calls = [call for plan in plans.values() for call in plan.calls]
    return {
        "terminal": terminal,
        "plans": plans,
        "ships": ships,
        "late": {name: ships.hours_past_etd(problem, plan) for name, plan in plans.items()},
        "low_water": any(map(timeline.low_water_before, calls)),
        "other_weeks": bool(problem.bookings and timeline.bookings),
        "zones_shared": any(shared_zones(plan, problem) for plan in plans.values()),
        "yard_in_panels": in_panels(terminal),
    }
