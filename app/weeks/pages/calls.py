"""Adding, editing and removing a week's calls."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response

from app.core.errors import Conflict
from app.core.tables.weeks import ScheduleRow
from app.core.web.dependencies import Db
from app.core.web.forms import FormError, SentForm, seen_version
from app.core.web.templating import redirect, render
from app.weeks import queries
from app.weeks.pages.call_form import TypedCall
from app.weeks.queries import is_published, latest_revision
from planner import InputError

router = APIRouter(prefix="/schedules/{schedule_id:int}/calls")


@router.get("/new")
def new_call(request: Request, db: Db, schedule_id: int) -> Response:
    schedule = queries.get_schedule(db, schedule_id)
    return _form_page(request, schedule, None, TypedCall.new(schedule.terminal.definition))


@router.post("/new")
def add_call(request: Request, db: Db, schedule_id: int, form: SentForm) -> Response:
    schedule = queries.get_schedule(db, schedule_id)
    # A new call overwrites nothing, so it may follow any change made since the form was opened.
    return _save(request, db, schedule, None, TypedCall.typed(form), schedule.version)


@router.get("/{index:int}")
def edit_call(request: Request, db: Db, schedule_id: int, index: int) -> Response:
    schedule = queries.get_schedule(db, schedule_id)
    draft = TypedCall.of(queries.get_call(schedule, index), schedule.terminal.definition)
    return _form_page(request, schedule, index, draft)


@router.post("/{index:int}")
def update_call(request: Request, db: Db, schedule_id: int, index: int, form: SentForm) -> Response:
    schedule = queries.get_schedule(db, schedule_id)
    return _save(request, db, schedule, index, TypedCall.typed(form), seen_version(form))


@router.post("/{index:int}/delete")
def remove_call(db: Db, schedule_id: int, index: int, version: Annotated[int, Form()]) -> Response:
    schedule = queries.remove_call(db, schedule_id, index, version=version)
    return _back_to_the_week(db, schedule, "#calls")


def _back_to_the_week(db: Db, schedule: ScheduleRow, anchor: str) -> Response:
    """A published week opens at its top, which shows the change and offers to replan."""
    published = is_published(latest_revision(db, schedule))
    return redirect(f"/schedules/{schedule.id}{'' if published else anchor}")


def _save(
    request: Request,
    db: Db,
    schedule: ScheduleRow,
    index: int | None,
    draft: TypedCall,
    version: int,
) -> Response:
    try:
        call = draft.to_call(schedule.terminal.definition)
        if index is None:
            queries.add_call(db, schedule.id, call, version=version)
            index = schedule.call_count - 1
        else:
            queries.update_call(db, schedule.id, index, call, version=version)
    except FormError as error:
        errors, status_code = error.errors, 422
    except InputError as error:
        errors, status_code = dict(map(_by_field, error.messages)), 422
    except Conflict:
        errors, status_code = {"version": "The week has changed."}, 409
    else:
        return _back_to_the_week(db, schedule, f"#call-{index}")
    return _form_page(
        request, schedule, index, draft, version=version, errors=errors, status_code=status_code
    )


def _by_field(message: str) -> tuple[str, str]:
    """The store's messages begin with the field's name."""
    name, _, text = message.partition(": ")
    return name, f"{text}."


def _form_page(
    request: Request, schedule: ScheduleRow, index: int | None, draft: TypedCall, **values: Any
) -> Response:
    context = {
        "schedule": schedule,
        "terminal": schedule.terminal.definition,
        "index": index,
        "draft": draft,
        "version": schedule.version,
        "errors": {},
    }
    return render(request, "weeks/call.html", context, **values)
