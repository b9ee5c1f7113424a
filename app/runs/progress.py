"""A search's many reports, boiled down to what the Run page shows."""

import math
from collections.abc import Sequence
from dataclasses import asdict

from app.core.formats.runs import Improvement, RunProgress
from planner import Plan
from planner.model import Progress

MAX_HISTORY = 100


def advance(before: RunProgress, report: Progress) -> RunProgress:
    figures = {
        key: value
        for key, value in asdict(report).items()
        if not isinstance(value, float) or math.isfinite(value)
    }
    history = before.history
    if (objective := figures.get("objective")) is not None:
        point = Improvement(seconds=report.seconds, objective=objective, feasible=report.feasible)
        history = _extend(history, point)
    return RunProgress(**figures, history=history)


def conclude(before: RunProgress, plan: Plan, *, stopped: bool) -> RunProgress:
    """The last word: the figures of the plan that was kept."""
    last = Progress(
        stage=before.stage if before.stage and before.stage != "compiling" else "integrated",
        fraction=before.fraction if stopped else 1,
        seconds=before.seconds,
        evaluations=max(before.evaluations, plan.evaluations),
        objective=plan.objective,
        vessel_hours=plan.vessel_hours,
        truck_wait_hours=plan.truck_wait_hours,
        feasible=plan.feasible,
    )
    return advance(before, last)


def _extend(history: Sequence[Improvement], point: Improvement) -> tuple[Improvement, ...]:
    last = history[-1] if history else None
    if last and last.feasible == point.feasible and math.isclose(last.objective, point.objective):
        return tuple(history)
    return (*(history[::2] if len(history) >= MAX_HISTORY else history), point)
