"""Watching a run, and stopping it."""

from fastapi import APIRouter, Request, Response

from app.core.tables.rows import preload
from app.core.web.dependencies import Db
from app.core.web.templating import redirect, render
from app.runs.pages.progress_curve import progress_curve
from app.runs.queries import draft_made_by, get_run
from app.runs.starting import stop_run

router = APIRouter(prefix="/runs/{run_id:int}")


@router.get("")
def run_page(request: Request, db: Db, run_id: int) -> Response:
    run = get_run(db, run_id)
    if run.active:
        curve = progress_curve(run.progress, run.options.seconds)
        return render(request, "runs/run.html", run=preload(run, "schedule"), curve=curve)
    if draft := draft_made_by(db, run.id):
        return redirect(f"/drafts/{draft.id}")
    if run.plans and run.assumptions and run.assumptions.keeps_promises:
        return redirect(f"/runs/{run.id}/plans/integrated/publish")
    if run.plans:
        return redirect(f"/runs/{run.id}/comparison")
    return render(request, "runs/ended.html", run=preload(run, "schedule"))


@router.get("/progress")
def progress(request: Request, db: Db, run_id: int) -> Response:
    """The live part of the run's page, or no content once the run has ended."""
    run = get_run(db, run_id)
    if not run.active:
        return Response(status_code=204)
    curve = progress_curve(run.progress, run.options.seconds)
    return render(request, "runs/progress.html", run=run, curve=curve)


@router.post("/stop")
def stop(db: Db, run_id: int) -> Response:
    stop_run(db, run_id)
    return redirect(f"/runs/{run_id}")
