"""Uploading a schedule, with the options of `quaygate read`."""

from datetime import date
from typing import Annotated, Any

from fastapi import Form, Request, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field, model_validator

from app.core.tables.columns import storable
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow
from app.core.web.api import Refusal, api_router
from app.core.web.dependencies import Db
from app.core.web.forms import content_of
from app.terminals.queries import get_terminal
from app.weeks.api import StoredSchedule, Suggestion
from app.weeks.queries import Upload, get_schedule, rename_schedule
from app.weeks.uploads import named_upload, save_week, update_week
from app.weeks.usual_volumes import examine_upload
from planner import InputError
from planner.intake import (
    ReadOptions,
    Schedule,
    Unit,
    date_order,
    pairs,
    read_options,
    service_volumes,
)
from planner.replan import CallChange, compare_calls

router = api_router("schedules")


class ScheduleUpload(BaseModel):
    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    name: str = Field(default="", description="Of the week. By default, the file's.")
    sheet: str | None = None
    where: list[str] = Field(default=[], description="COLUMN=VALUE: keep only such rows.")
    map: list[str] = Field(default=[], description="FIELD=COLUMN. The terminal remembers these.")
    unit: Unit | None = None
    day_first: bool = False
    month_first: bool = False
    year: int | None = Field(default=None, description="Of the first date, if dates have none.")
    default_discharge: float | None = Field(default=None, description="TEU, unless unit is boxes.")
    default_load: float | None = Field(default=None, description="TEU, unless unit is boxes.")
    service_default: list[str] = Field(default=[], description="SERVICE=DISCHARGE/LOAD.")
    encoding: str | None = None
    skip_bad_rows: bool = False
    start: date | None = Field(default=None, description="Keep the calls due from this day on.")
    days: int | None = None
    on_date: date | None = Field(default=None, description="If the file has only times of day.")

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, fields: Any) -> Any:
        """Take `default-load` as the command line spells it, and an empty field as none."""
        named = sorted(fields.items(), key=lambda pair: "-" in pair[0])
        return {name.replace("-", "_"): value for name, value in named if value != ""}

    def options(self) -> ReadOptions:
        alike = ReadOptions.model_fields.keys() & type(self).model_fields.keys()
        return read_options(
            **{name: getattr(self, name) for name in alike - {"where", "day_first"}},
            where=pairs(self.where, "where", "COLUMN=VALUE"),
            mapping=pairs(self.map, "map", "FIELD=COLUMN"),
            day_first=date_order(self.day_first, self.month_first),
            service_defaults=service_volumes(self.service_default, "service_default"),
        )


class NewerFile(ScheduleUpload):
    version: int = Field(description="The schedule's, as you read it; 409 if it has moved.")


class UnreadFile(Refusal):
    suggestions: list[Suggestion] = Field(default=[], description="The likeliest cure first.")


class UpdatedSchedule(StoredSchedule):
    changes: list[CallChange]


UNREAD: dict[int | str, dict[str, Any]] = {422: {"model": UnreadFile}}


@router.post(
    "/terminals/{terminal_id}/schedules",
    status_code=201,
    response_model=StoredSchedule,
    responses=UNREAD,
)
def upload_schedule(
    request: Request,
    db: Db,
    terminal_id: int,
    form: Annotated[ScheduleUpload, Form(media_type="multipart/form-data")],
) -> StoredSchedule | Response:
    """`warnings` lists what was assumed and every row left out. A fault saves nothing."""
    terminal = get_terminal(db, terminal_id)
    upload, options, schedule = _read(request, terminal, form)
    if schedule.faults:
        return _refuse(schedule)
    return _as_read(save_week(db, terminal, upload, options, schedule, form.name), schedule)


@router.post("/schedules/{schedule_id}/file", response_model=UpdatedSchedule, responses=UNREAD)
def update_schedule(
    request: Request,
    db: Db,
    schedule_id: int,
    form: Annotated[NewerFile, Form(media_type="multipart/form-data")],
) -> UpdatedSchedule | Response:
    """Replace the schedule's calls with those of a newer file, and say what has changed."""
    week = get_schedule(db, schedule_id)
    before = week.calls
    upload, options, schedule = _read(request, week.terminal, form)
    if schedule.faults:
        return _refuse(schedule)
    update_week(db, week, upload, options, schedule, form.version)
    if form.name:
        rename_schedule(db, week.id, form.name)
    changes = compare_calls(week.terminal.definition, before, week.calls)
    return UpdatedSchedule(**dict(_as_read(week, schedule)), changes=changes)


def _as_read(week: ScheduleRow, schedule: Schedule) -> StoredSchedule:
    reading = {
        "columns": schedule.mapping,
        "ignored_columns": schedule.ignored,
        "suggestions": _suggestions(schedule),
    }
    return StoredSchedule.model_validate(week).model_copy(update=reading)


def _refuse(schedule: Schedule) -> Response:
    lines = [storable(line) for line in schedule.faults_for("field")]
    body = UnreadFile(detail="\n".join(lines), messages=lines, suggestions=_suggestions(schedule))
    return Response(body.model_dump_json(), 422, media_type="application/json")


def _suggestions(schedule: Schedule) -> list[Suggestion]:
    return [
        Suggestion(field=cure.option, value=cure.value or "true", is_example=cure.is_example)
        for cure in schedule.cures
    ]


def _read(
    request: Request, terminal: TerminalRow, form: ScheduleUpload
) -> tuple[Upload, ReadOptions, Schedule]:
    if request.query_params:
        names = ", ".join(request.query_params)
        raise InputError(
            f"{names}: send options as form fields beside the file, not in the address"
        )
    upload = named_upload(form.file.filename, content_of(form.file))
    options = form.options()
    schedule = examine_upload(terminal, upload, options, terminal.column_mapping)
    return upload, options, schedule
