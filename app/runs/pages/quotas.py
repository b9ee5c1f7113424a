"""Export quotas as a page: days by hours, for all calls or for one."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response

from app.announce.text import clock_time
from app.core.errors import NotFound
from app.core.tables.rows import preload
from app.core.web.dependencies import Db
from app.core.web.templating import render
from app.runs.pages.announcement import refusal_page
from app.runs.queries import get_plan, get_run, problem_of
from planner import Plan
from planner.explain import CallQuotas, hourly_quotas
from planner.model import Problem

router = APIRouter()


@router.get("/runs/{run_id}/plans/{mode}/quotas")
def quotas_page(request: Request, db: Db, run_id: int, mode: str, call: str = "") -> Response:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    preload(run, "schedule.terminal")
    if not plan.feasible:
        return refusal_page(request, run, plan)
    return render(
        request,
        "runs/quotas.html",
        quotas_view(problem_of(run), plan, call),
        schedule=run.schedule,
        address=f"/runs/{run.id}/plans/{mode}/quotas",
        back=("Comparison", f"/runs/{run.id}/comparison"),
        edition=f"{mode} plan",
        warning="The week or its terminal has been edited since this plan was made." * run.outdated,
    )


def quotas_view(problem: Problem, plan: Plan, key: str) -> dict[str, Any]:
    """For templates/runs/quotas.html. `key` picks a call, or is empty."""
    calls = hourly_quotas(problem, plan)
    shown = [one for one in calls if one.call.key == key] if key else calls
    if key and not shown:
        raise NotFound("This plan has no quotas for that call.")
    days = _by_day(shown)
    return {
        "plan": plan,
        "terminal": problem.terminal,
        "calls": calls,
        "picked": shown[0].call if key else None,
        "days": days,
        "busiest": max((trucks or 0 for hours in days.values() for trucks in hours), default=0),
        "clock": partial(clock_time, timezone=plan.timezone),
    }


def _by_day(calls: Sequence[CallQuotas]) -> dict[date, list[int | None]]:
    """None where no window is open. An hour that the clocks repeat holds both."""
    totals: Counter[tuple[date, int]] = Counter()
    for _, hours in calls:
        for hour, trucks in hours:
            totals[hour.date(), hour.hour] += trucks
    if not totals:
        return {}
    first, last = min(totals)[0], max(totals)[0]
    days = (first + timedelta(days=number) for number in range((last - first).days + 1))
    return {day: [totals.get((day, hour)) for hour in range(24)] for day in days}
