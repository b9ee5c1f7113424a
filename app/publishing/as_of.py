"""Weeks that are over, and those that are only a trial with old data."""

from datetime import datetime, timedelta

from sqlalchemy.orm import Session

from app.core.tables.columns import now
from app.core.tables.publishing import RevisionRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.queries.revisions import get_revision
from planner import Plan
from planner.replan import FREEZE_H


def trial_as_of(
    db: Session, schedule: ScheduleRow, revision: RevisionRow | None
) -> datetime | None:
    """For a week that was over before it was ever published: a time when nothing was frozen."""
    if not (revision and revision.plan and is_over(schedule, revision.plan, now())):
        return None
    first = get_revision(db, schedule, 1)
    if not (first.plan and is_over(schedule, first.plan, first.published_at)):
        return None
    opens = [call.window_opens for call in revision.plan.calls if call.window_opens]
    begins = min(revision.plan.start, schedule.first_eta or revision.plan.start, *opens)
    return begins - timedelta(hours=FREEZE_H)


def is_over(schedule: ScheduleRow, plan: Plan, moment: datetime) -> bool:
    """Every ship of the plan has sailed, and the week has none that is still due."""
    last_eta = schedule.last_eta or moment
    return last_eta <= moment and all(call.departure <= moment for call in plan.calls)
