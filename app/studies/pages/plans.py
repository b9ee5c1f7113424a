"""The plans behind a cell of a map or a point of a trade-off."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response

from app.charts.board import board_view, chart_board
from app.core.tables.rows import preload
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import redirect, render
from app.publishing.drafts import draft_from_plan
from app.runs.comparison_summary import headline
from app.studies.queries import get_part, get_study, grid_of, problem_of
from app.studies.results import cell_plans
from app.studies.stored import front_plan
from planner import Plan
from planner.model import Problem
from planner.studies import bill, scaled_terminal

router = APIRouter(prefix="/studies/{study_id:int}")


@router.get("/cells/{number:int}")
def cell_page(request: Request, db: Db, study_id: int, number: int) -> Response:
    study = get_study(db, study_id)
    plans = cell_plans(db, study_id, get_part(study, number).number)
    capacity = grid_of(study)[number - 1]
    problem = problem_of(study, plans["integrated"])
    return render(
        request,
        "studies/cell.html",
        _board(
            replace(problem, terminal=scaled_terminal(study.terminal, capacity)),
            dict(plans.items()),
        ),
        study=preload(study, "schedule"),
        number=number,
        capacity=capacity,
        headline=headline(plans, "sequential"),
    )


@router.get("/plans/{number:int}")
def point_page(request: Request, db: Db, study_id: int, number: int) -> Response:
    study = get_study(db, study_id)
    plan = front_plan(db, study, number)
    return render(
        request,
        "studies/point.html",
        _board(problem_of(study, plan), {f"plan {number}": plan}),
        plan=plan,
        study=preload(study, "schedule"),
        number=number,
        bill=bill(plan, study.terminal.costs),
    )


@router.post("/plans/{number:int}/draft")
def make_draft(db: Db, actor: Actor, study_id: int, number: int) -> Response:
    study = get_study(db, study_id)
    inputs = (front_plan(db, study, number), study.terminal, study.calls)
    source = f"Trade-off study {study.id}, plan {number}"
    return redirect(draft_from_plan(db, study.schedule_id, *inputs, actor=actor, source=source))


def _board(problem: Problem, plans: Mapping[str, Plan]) -> dict[str, Any]:
    return board_view(problem, plans) | {"board": chart_board(problem.terminal, plans, problem)}
