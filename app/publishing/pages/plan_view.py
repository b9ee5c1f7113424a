"""What the pages that show one plan share."""

from collections.abc import Collection
from functools import partial
from typing import Any

from fastapi import Response
from fastapi.responses import JSONResponse

from app.announce.text import clock_time
from app.charts.board import board_view, chart_board
from planner import Plan
from planner.explain import why_lines
from planner.model import Problem, berth_orders

NAME = "shown"


def plan_view(
    problem: Problem, plan: Plan, berthed: Collection[str], only: str | None = None
) -> dict[str, Any]:
    """With `only`, a call's key, the table of calls is left empty: it is most of the work."""
    terminal = problem.terminal
    return board_view(problem, {NAME: plan}) | {
        "plan": plan,
        "orders": dict(berth_orders(plan.calls)),
        "why": why_lines(problem, plan, berthed, only),
        "listed": plan.calls if only is None else (),
        "broken": {key for breach in plan.problems for key in breach.calls},
        "clock": partial(clock_time, timezone=terminal.timezone),
    }


def plan_charts(problem: Problem, plan: Plan) -> Response:
    return JSONResponse(chart_board(problem.terminal, {NAME: plan}, problem))
