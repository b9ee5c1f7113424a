"""Uploading a new week, the templates to fill in, and the file that a week came from."""

from fastapi import APIRouter, Request, Response

from app.announce.formats import FORMATS
from app.core.errors import NotFound
from app.core.web.dependencies import Db
from app.core.web.downloads import attachment
from app.core.web.forms import typed_text
from app.core.web.templating import redirect
from app.terminals.queries import get_terminal
from app.weeks.pages.blank_schedule import csv_template, excel_template
from app.weeks.pages.upload_form import UploadForm
from app.weeks.pages.upload_preview import UploadPurpose, choose_page, preview_page, preview_upload
from app.weeks.queries import find_upload
from app.weeks.uploads import save_week
from planner import InputError

router = APIRouter()


def _new_week(terminal_id: int) -> UploadPurpose:
    return UploadPurpose(f"/terminals/{terminal_id}/upload", "Upload a schedule", "Save this week")


@router.get("/terminals/{terminal_id:int}/upload")
def choose_file(request: Request, db: Db, terminal_id: int) -> Response:
    return choose_page(request, db, get_terminal(db, terminal_id), _new_week(terminal_id))


@router.post("/terminals/{terminal_id:int}/upload")
def preview_or_save(request: Request, db: Db, terminal_id: int, form: UploadForm) -> Response:
    terminal, purpose = get_terminal(db, terminal_id), _new_week(terminal_id)
    try:
        preview = preview_upload(db, terminal, form)
    except InputError as error:
        return choose_page(request, db, terminal, purpose, error.messages)
    if "save" not in form or not preview.ready:
        return preview_page(request, preview, purpose)
    name = typed_text(form, "name") or preview.week_name
    week = save_week(db, terminal, preview.upload, preview.options, preview.schedule, name)
    return redirect(f"/schedules/{week.id}")


@router.get("/schedules/{schedule_id:int}/original")
def original_file(db: Db, schedule_id: int) -> Response:
    if (upload := find_upload(db, schedule_id)) is None:
        raise NotFound("This week did not come from a file.")
    # Never shown in the browser: the file may be somebody else's web page.
    return _download(upload.data, upload.name, "application/octet-stream")


@router.get("/schedule-template.csv")
def template_as_csv() -> Response:
    return _download(csv_template(), "schedule-template.csv", "text/csv")


@router.get("/schedule-template.xlsx")
def template_as_excel() -> Response:
    return _download(excel_template(), "schedule-template.xlsx", FORMATS["xlsx"].media_type)


def _download(data: bytes, name: str, media_type: str) -> Response:
    headers = attachment(name) | {"X-Content-Type-Options": "nosniff"}
    return Response(data, media_type=media_type, headers=headers)
