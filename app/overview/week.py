"""One week: its calls, runs, revisions and studies, and the Plan button."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response
from pydantic import ValidationError

from app.core.formats.options import FOR_A_REAL_WEEK
from app.core.formats.runs import RunOptions
from app.core.tables.rows import check_before_deleting, preload
from app.core.web.dependencies import Db, Queue
from app.core.web.forms import FormError, SentForm, as_text, errors_by_field, filled, typed_text
from app.core.web.templating import redirect, render
from app.core.web.typed_numbers import read_typed
from app.overview.week_states import Week
from app.publishing.pages import replan_form
from app.publishing.pages.week_view import publishing_state
from app.publishing.planning import start_replan, start_run
from app.runs.queries import list_runs
from app.ships.week_ships import week_ships
from app.studies.queries import list_studies
from app.weeks import queries as schedules
from app.weeks.moving import Move, move_forward, weeks_to_come_ahead
from planner import InputError
from planner.model import file_stay_h

router = APIRouter()


@router.get("/schedules/{schedule_id:int}")
def week(request: Request, db: Db, schedule_id: int) -> Response:
    return _week_page(request, db, schedule_id)


@router.post("/schedules/{schedule_id:int}/runs")
def plan(request: Request, db: Db, queue: Queue, schedule_id: int, form: SentForm) -> Response:
    typed = {name: typed_text(form, name) for name in RunOptions.model_fields}
    try:
        run = start_run(db, queue, schedule_id, read_typed(RunOptions, filled(typed)))
    except ValidationError as error:
        errors = errors_by_field(error)
        return _week_page(request, db, schedule_id, options=typed, errors=errors, status_code=422)
    except InputError as error:
        if _asks_for_lengths(db, schedule_id):
            return redirect(f"/schedules/{schedule_id}/ships")
        faults = error.messages
        return _week_page(request, db, schedule_id, options=typed, faults=faults, status_code=422)
    return redirect(f"/runs/{run.id}")


@router.post("/schedules/{schedule_id:int}/replan")
def replan(request: Request, db: Db, queue: Queue, schedule_id: int, form: SentForm) -> Response:
    typed = {"replan_options": replan_form.typed_options(form), "status_code": 422}
    try:
        run = start_replan(db, queue, schedule_id, replan_form.read_options(form))
    except FormError as error:
        return _week_page(request, db, schedule_id, replan_errors=error.errors, **typed)
    except InputError as error:
        if _asks_for_lengths(db, schedule_id):
            return redirect(f"/schedules/{schedule_id}/ships")
        return _week_page(request, db, schedule_id, faults=error.messages, **typed)
    return redirect(f"/runs/{run.id}")


@router.post("/schedules/{schedule_id:int}/move")
def move_week(request: Request, db: Db, schedule_id: int, form: SentForm) -> Response:
    try:
        weeks = read_typed(Move, {"weeks": typed_text(form, "weeks")}).weeks
        return redirect(f"/schedules/{move_forward(db, schedule_id, weeks).id}")
    except ValidationError as error:
        errors = errors_by_field(error)
    except InputError as error:
        errors = {"weeks": f"{error.messages[0].removeprefix('weeks: ').capitalize()}."}
    typed = {"weeks_ahead": typed_text(form, "weeks"), "errors": errors}
    return _week_page(request, db, schedule_id, status_code=422, **typed)


@router.post("/schedules/{schedule_id:int}/name")
def rename_week(request: Request, db: Db, schedule_id: int, form: SentForm) -> Response:
    try:
        schedules.rename_schedule(db, schedule_id, typed_text(form, "name"))
    except InputError:
        errors = {"name": f"Give it a name of 1 to {schedules.MAX_NAME} characters."}
        return _week_page(request, db, schedule_id, errors=errors, status_code=422)
    return redirect(f"/schedules/{schedule_id}")


@router.post("/schedules/{schedule_id:int}/delete")
def delete_week(db: Db, schedule_id: int, version: Annotated[int, Form()]) -> Response:
    check_before_deleting(schedules.get_schedule(db, schedule_id), version)
    schedules.delete_schedule(db, schedule_id)
    return redirect("/")


def _asks_for_lengths(db: Db, schedule_id: int) -> bool:
    return bool(week_ships(db, schedules.get_schedule(db, schedule_id)).count("loa", "missing"))


def _week_page(request: Request, db: Db, schedule_id: int, **values: Any) -> Response:
    schedule = schedules.get_schedule(db, schedule_id)
    terminal, runs = schedule.terminal.definition, list_runs(db, schedule_id)
    # Planning again after an edit should need no more than the one button.
    options = next((run.options for run in runs if not run.replans), RunOptions())
    options = RunOptions.model_validate(FOR_A_REAL_WEEK | {"robust": True} | options.model_dump())
    state, planned = publishing_state(db, schedule, runs), (run for run in runs if run.plans)
    context = state | {
        "week": Week(schedule, next(iter(runs), None), next(planned, None), state["published"]),
        "schedule": preload(schedule, "warnings"),
        "terminal": terminal,
        "calls": sorted(enumerate(schedule.calls), key=lambda pair: terminal.local(pair[1].eta)),
        "upload": schedules.find_upload(db, schedule_id),
        "ships": week_ships(db, schedule),
        "runs": runs,
        "studies": list_studies(db, schedule_id),
        "options": {name: as_text(value, terminal) for name, value in options},
        "file_stays": sum(bool(file_stay_h(terminal, call)) for call in schedule.calls),
        "weeks_ahead": weeks_to_come_ahead(schedule),
        "errors": {},
        "faults": (),
    }
    return render(request, "overview/week.html", context, **values)
