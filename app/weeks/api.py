"""Schedules that are already stored. Uploading one is in app.weeks.upload_api."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.weeks import queries
from app.weeks.moving import Move, move_forward
from planner import Call

router = api_router("schedules")


class ScheduleSummary(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    terminal_id: int
    version: int = Field(description="Raised by each edit of its calls.")
    name: str
    call_count: int
    first_eta: datetime | None
    last_eta: datetime | None
    created_at: datetime


class Suggestion(BaseModel):
    """A form field to send with the same file."""

    field: str
    value: str
    is_example: bool = Field(description="One of several answers. Only you know the right one.")


def _of_an_upload(what: str) -> Any:
    text = f"{what} Only in the answer to an upload."
    return Field(default=None, exclude_if=lambda value: value is None, description=text)


class StoredSchedule(ScheduleSummary):
    calls: list[Call]
    warnings: list[str]
    columns: dict[str, str] | None = _of_an_upload("The file's column for each field.")
    ignored_columns: list[str] | None = _of_an_upload("The file's other columns.")
    suggestions: list[Suggestion] | None = _of_an_upload("Options that the warnings name.")


@router.get("/terminals/{terminal_id}/schedules")
def list_schedules(db: Db, terminal_id: int) -> list[ScheduleSummary]:
    """Newest first."""
    return [ScheduleSummary.model_validate(row) for row in queries.list_schedules(db, terminal_id)]


@router.post("/schedules/{schedule_id}/moved", status_code=201)
def move_schedule(db: Db, schedule_id: int, move: Move) -> StoredSchedule:
    """A new schedule with the same calls, whole weeks later. It is for a trial with a past file."""
    return StoredSchedule.model_validate(move_forward(db, schedule_id, move.weeks))


@router.get("/schedules/{schedule_id}")
def get_schedule(db: Db, schedule_id: int) -> StoredSchedule:
    return StoredSchedule.model_validate(queries.get_schedule(db, schedule_id))
