"""A newer file for a week that is already there."""

from fastapi import APIRouter, Request, Response

from app.core.errors import Conflict
from app.core.tables.weeks import ScheduleRow
from app.core.web.dependencies import Db
from app.core.web.forms import seen_version
from app.core.web.templating import redirect
from app.weeks.pages.upload_form import UploadForm
from app.weeks.pages.upload_preview import UploadPurpose, choose_page, preview_page, preview_upload
from app.weeks.queries import get_schedule
from app.weeks.uploads import newer_calls, update_week
from planner import InputError
from planner.replan import compare_calls

router = APIRouter(prefix="/schedules/{schedule_id:int}/upload")


@router.get("")
def choose_newer_file(request: Request, db: Db, schedule_id: int) -> Response:
    week = get_schedule(db, schedule_id)
    return choose_page(request, db, week.terminal, _purpose(week))


@router.post("")
def preview_or_update(request: Request, db: Db, schedule_id: int, form: UploadForm) -> Response:
    week, overtaken = get_schedule(db, schedule_id), False
    try:
        preview = preview_upload(db, week.terminal, form, week)
    except InputError as error:
        return choose_page(request, db, week.terminal, _purpose(week), error.messages)
    file = (preview.upload, preview.options, preview.schedule)
    if "save" in form and preview.ready:
        try:
            update_week(db, week, *file, seen_version(form))
        except Conflict:
            overtaken = True
        else:
            return redirect(f"/schedules/{week.id}")
    calls = newer_calls(week, *file)
    changes = compare_calls(week.terminal.definition, week.calls, calls)
    gone = sum(change.after is None for change in changes)
    return preview_page(
        request,
        preview,
        _purpose(week),
        changes=changes,
        all_gone=0 < gone == len(week.calls),
        moved_out=calls[len(preview.schedule.calls) :],
        overtaken=overtaken,
        status_code=409 if overtaken else 200,
    )


def _purpose(week: ScheduleRow) -> UploadPurpose:
    return UploadPurpose(
        f"/schedules/{week.id}/upload", "Upload a newer file", "Update the week", week
    )
