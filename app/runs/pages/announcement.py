"""A plan's windows as a page, for a printer or a dispatcher's phone."""

from functools import partial

from fastapi import APIRouter, Request, Response

from app.announce.formats import FORMATS
from app.announce.text import clock_time
from app.core.tables.rows import preload
from app.core.tables.runs import RunRow
from app.core.web.dependencies import Db
from app.core.web.templating import render
from app.runs.announcements import announce_run
from app.runs.queries import get_plan, get_run
from planner import Plan

router = APIRouter()


@router.get("/runs/{run_id}/plans/{mode}/announcement")
def announcement_page(request: Request, db: Db, run_id: int, mode: str) -> Response:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    preload(run, "schedule.terminal")
    if not plan.feasible:
        return refusal_page(request, run, plan)
    return render(
        request,
        "runs/announcement/page.html",
        run=run,
        plan=plan,
        announcement=announce_run(db, run_id, mode),
        formats=FORMATS,
        clock=partial(clock_time, timezone=plan.timezone),
    )


def refusal_page(request: Request, run: RunRow, plan: Plan) -> Response:
    """Nothing is given out from a plan that breaks a rule."""
    return render(request, "runs/announcement/refused.html", status_code=409, run=run, plan=plan)
