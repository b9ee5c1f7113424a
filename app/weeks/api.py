"""Schedules that are already stored. Uploading one is in app.weeks.upload_api."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field

from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.weeks import queries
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


class StoredSchedule(ScheduleSummary):
    calls: list[Call]
    warnings: list[str]


@router.get("/terminals/{terminal_id}/schedules")
def list_schedules(db: Db, terminal_id: int) -> list[ScheduleSummary]:
    """Newest first."""
    return [ScheduleSummary.model_validate(row) for row in queries.list_schedules(db, terminal_id)]


@router.get("/schedules/{schedule_id}")
def get_schedule(db: Db, schedule_id: int) -> StoredSchedule:
    return StoredSchedule.model_validate(queries.get_schedule(db, schedule_id))
