"""Schedules that are already stored. Uploading one is in app.api.schedules."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field

from app.api.common import api_router
from app.dependencies import Db
from app.store import schedules, weeks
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
    found = weeks.list_weeks(db, terminal_id)
    return [ScheduleSummary.model_validate(week.schedule) for week in found]


@router.get("/schedules/{schedule_id}")
def get_schedule(db: Db, schedule_id: int) -> StoredSchedule:
    return StoredSchedule.model_validate(schedules.get_schedule(db, schedule_id))
