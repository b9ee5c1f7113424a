"""A published revision, and withdrawing a week."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response

from app.announce.formats import FORMATS
from app.announce.text import clock_time
from app.core.tables.rows import preload
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import redirect, render, site_url
from app.publishing.pages.plan_view import plan_charts, plan_view
from app.publishing.publish import withdraw
from app.publishing.queries.links import find_link
from app.publishing.queries.revisions import get_revision, published_plan, published_problem
from app.runs.pages.quotas import quotas_view
from app.weeks.queries import get_schedule, latest_revision

router = APIRouter(prefix="/schedules/{schedule_id:int}")


@router.get("/revisions/{number:int}")
def revision_page(request: Request, db: Db, schedule_id: int, number: int) -> Response:
    schedule = get_schedule(db, schedule_id)
    revision = get_revision(db, schedule, number)
    context: dict[str, Any] = {
        "schedule": preload(schedule, "terminal"),
        "revision": preload(revision, "notice"),
        "newest": latest_revision(db, schedule),
        "terminal": revision.terminal,
        "plan": None,
        "held": revision.held,
        "link": find_link(db, schedule.terminal_id),
        "site": site_url(request),
        "formats": FORMATS,
        "clock": partial(clock_time, timezone=revision.terminal.timezone),
    }
    if revision.plan and revision.assumptions:
        constraints = revision.assumptions.constraints
        context |= plan_view(published_problem(revision), revision.plan, constraints.berthed) | {
            "constraints": constraints
        }
    return render(request, "publishing/revision.html", context)


@router.get("/revisions/{number:int}/charts")
def revision_charts(db: Db, schedule_id: int, number: int) -> Response:
    revision = get_revision(db, get_schedule(db, schedule_id), number)
    plan = published_plan(revision)
    return plan_charts(published_problem(revision), plan)


@router.get("/revisions/{number:int}/quotas")
def revision_quotas(
    request: Request, db: Db, schedule_id: int, number: int, call: str = ""
) -> Response:
    schedule = get_schedule(db, schedule_id)
    revision, newest = get_revision(db, schedule, number), latest_revision(db, schedule)
    plan, address = published_plan(revision), f"/schedules/{schedule_id}/revisions/{number}"
    replaced = newest and newest.number != number
    return render(
        request,
        "runs/quotas.html",
        quotas_view(published_problem(revision), plan, call),
        schedule=schedule,
        address=f"{address}/quotas",
        back=(f"Revision {number}", address),
        edition=f"plan of revision {number}",
        warning="A newer revision has replaced this one." if replaced else "",
    )


@router.post("/withdraw")
def withdraw_week(
    db: Db, actor: Actor, schedule_id: int, replaces: Annotated[int, Form()]
) -> Response:
    revision = withdraw(db, get_schedule(db, schedule_id), actor, replaces=replaces)
    return redirect(f"/schedules/{schedule_id}/revisions/{revision.number}")
