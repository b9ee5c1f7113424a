"""A past week moved forward by whole weeks, for a trial."""

import math
from datetime import datetime, timedelta
from typing import Annotated

from pydantic import Field
from sqlalchemy.orm import Session

from app.core.tables.columns import now
from app.core.tables.weeks import ScheduleRow
from app.core.web.templating import count
from app.weeks.queries import MAX_NAME, create_schedule, get_schedule
from planner import InputError
from planner.current import moved_by_weeks
from planner.model import LAST_YEAR, NO_FLAG, Frozen

MAX_WEEKS = 2600
WEEK = timedelta(weeks=1)


class Move(Frozen):
    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS), NO_FLAG]


def weeks_to_come_ahead(schedule: ScheduleRow) -> int | None:
    """For a week whose last ship is past: the fewest that leave a week for its first window."""
    if not (schedule.first_eta and schedule.last_eta) or schedule.last_eta >= now():
        return None
    return min(math.ceil((now() + WEEK - schedule.first_eta) / WEEK), MAX_WEEKS)


def move_forward(db: Session, schedule_id: int, weeks: int) -> ScheduleRow:
    """A new week. The old one stays as it is, with its file, its runs and its revisions."""
    old = get_schedule(db, schedule_id)
    calls = [moved_by_weeks(old.terminal.definition, call, weeks) for call in old.calls]
    times = (value for call in calls for _, value in call if isinstance(value, datetime))
    if any(moment.year > LAST_YEAR for moment in times):
        raise InputError(f"weeks: that would move a call beyond the year {LAST_YEAR}")
    later = f", {count(weeks, 'week')} later"
    note = f"These are the calls of {old.name}{later}. They are a trial, and no real schedule."
    return create_schedule(
        db,
        old.terminal_id,
        old.name[: MAX_NAME - len(later)] + later,
        calls,
        warnings=(note, *old.warnings),
        read_options=old.read_options,
    )
