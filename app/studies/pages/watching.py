"""A study's page: its progress while it runs, and then its results."""

from fastapi import APIRouter, Request, Response

from app.core.tables.rows import preload
from app.core.web.dependencies import Db
from app.core.web.templating import redirect, render
from app.studies.pages import findings
from app.studies.queries import delete_study, get_study
from app.studies.starting import stop_study
from planner.model import Mode

router = APIRouter(prefix="/studies/{study_id:int}")


@router.get("")
def study_page(
    request: Request, db: Db, study_id: int, yard: float | None = None, plan: Mode = "integrated"
) -> Response:
    """`yard` picks the column of a map that is broken down, and `plan` the one under stress."""
    study = preload(get_study(db, study_id), "schedule.terminal")
    if study.active:
        return render(request, "studies/running.html", findings.so_far(db, study), study=study)
    if not study.parts_done:
        return render(request, "studies/ended.html", study=study)
    if study.kind == "capacity":
        found = findings.of_capacity(db, study, yard)
    elif study.kind == "tradeoff":
        found = findings.of_tradeoff(db, study)
    else:
        found = findings.of_stress(db, study, plan)
    return render(request, f"studies/{study.kind}.html", found, study=study)


@router.get("/progress")
def progress(request: Request, db: Db, study_id: int) -> Response:
    """The live part of the page, or no content once the study has ended."""
    study = get_study(db, study_id)
    if not study.active:
        return Response(status_code=204)
    return render(request, "studies/progress.html", findings.so_far(db, study), study=study)


@router.post("/stop")
def stop(db: Db, study_id: int) -> Response:
    stop_study(db, study_id)
    return redirect(f"/studies/{study_id}")


@router.post("/delete")
def delete(db: Db, study_id: int) -> Response:
    week = f"/schedules/{get_study(db, study_id).schedule_id}"
    delete_study(db, study_id)
    return redirect(week)
