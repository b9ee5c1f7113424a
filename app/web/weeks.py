"""The list of weeks, and one week: its calls, its runs and the Plan button."""

import math
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response
from pydantic import ValidationError

from app.demo import WEEK_NAME
from app.dependencies import Db, Queue
from app.jobs.runs import start_replan, start_run
from app.store import schedules
from app.store.documents import RunOptions
from app.store.errors import Conflict
from app.store.runs import list_runs
from app.store.terminals import list_terminals
from app.store.weeks import count_weeks, list_weeks
from app.web.forms import FormError, Typed, as_text, errors_by_field, filled, typed_text
from app.web.publishing import replan_form
from app.web.publishing.week_view import publishing_state
from app.web.templating import redirect, render
from planner import InputError

WEEKS_A_PAGE = 25

router = APIRouter()


@router.get("/")
def week_list(request: Request, db: Db, page: int = 1) -> Response:
    total = count_weeks(db).total()
    pages = math.ceil(total / WEEKS_A_PAGE)
    # A page that deletions have emptied gives the last one.
    page = max(1, min(page, pages))
    weeks = list_weeks(db, skip=(page - 1) * WEEKS_A_PAGE, most=WEEKS_A_PAGE)
    terminals = list_terminals(db)
    return render(
        request,
        "weeks/list.html",
        {"weeks": weeks, "terminals": terminals, "page": page, "pages": pages, "total": total},
        only_the_demo=total == len(terminals) == 1 and weeks[0].schedule.name == WEEK_NAME,
    )


@router.get("/schedules/{schedule_id:int}")
def week(request: Request, db: Db, schedule_id: int) -> Response:
    return _week_page(request, db, schedule_id)


@router.post("/schedules/{schedule_id:int}/runs")
def plan(request: Request, db: Db, queue: Queue, schedule_id: int, form: Typed) -> Response:
    typed = {name: typed_text(form, name) for name in RunOptions.model_fields}
    try:
        run = start_run(db, queue, schedule_id, RunOptions.model_validate(filled(typed)))
    except ValidationError as error:
        errors = errors_by_field(error)
        return _week_page(request, db, schedule_id, options=typed, errors=errors, status_code=422)
    except InputError as error:
        faults = error.messages
        return _week_page(request, db, schedule_id, options=typed, faults=faults, status_code=422)
    return redirect(f"/runs/{run.id}")


@router.post("/schedules/{schedule_id:int}/replan")
def replan(request: Request, db: Db, queue: Queue, schedule_id: int, form: Typed) -> Response:
    typed = {"replan_options": replan_form.typed_options(form), "status_code": 422}
    try:
        run = start_replan(db, queue, schedule_id, replan_form.read_options(form))
    except FormError as error:
        return _week_page(request, db, schedule_id, replan_errors=error.errors, **typed)
    except InputError as error:
        return _week_page(request, db, schedule_id, faults=error.messages, **typed)
    return redirect(f"/runs/{run.id}")


@router.post("/schedules/{schedule_id:int}/name")
def rename_week(request: Request, db: Db, schedule_id: int, form: Typed) -> Response:
    try:
        schedules.rename_schedule(db, schedule_id, typed_text(form, "name"))
    except InputError:
        errors = {"name": f"Give it a name of 1 to {schedules.MAX_NAME} characters."}
        return _week_page(request, db, schedule_id, errors=errors, status_code=422)
    return redirect(f"/schedules/{schedule_id}")


@router.post("/schedules/{schedule_id:int}/delete")
def delete_week(db: Db, schedule_id: int, version: Annotated[int, Form()]) -> Response:
    row = schedules.get_schedule(db, schedule_id)
    if row.version != version:
        raise Conflict(f"{row.name} was changed after you opened it, so it was not deleted.")
    schedules.delete_schedule(db, schedule_id)
    return redirect("/")


def _week_page(request: Request, db: Db, schedule_id: int, **values: Any) -> Response:
    schedule = schedules.get_schedule(db, schedule_id)
    terminal, runs = schedule.terminal.definition, list_runs(db, schedule_id)
    # Planning again after an edit should need no more than the one button.
    options = next((run.options for run in runs if not run.replans), RunOptions())
    context = publishing_state(db, schedule, runs) | {
        "schedule": schedule,
        "terminal": terminal,
        "calls": sorted(enumerate(schedule.calls), key=lambda pair: terminal.local(pair[1].eta)),
        "upload": schedules.find_upload(db, schedule_id),
        "runs": runs,
        "options": {name: as_text(value, terminal) for name, value in options},
        "errors": {},
        "faults": (),
    }
    return render(request, "weeks/week.html", context, **values)
