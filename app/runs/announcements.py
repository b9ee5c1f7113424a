"""The announcement of a stored plan: what the page and the API call."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.announce.announcement import NotAnnounceable, announce
from app.core.errors import Conflict
from app.core.formats.announcement import Announcement
from app.core.tables.runs import RunRow
from app.core.tables.weeks import ScheduleRow
from app.runs.queries import get_plan, get_run


def announce_run(db: Session, run_id: int, mode: str) -> Announcement:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    week = week_identity(run.schedule)
    issued = run.terminal.local(run.job.finished_at or run.created_at)
    try:
        announcement = announce(plan, terminal=run.terminal.name, week=week, issued=issued)
    except NotAnnounceable as refusal:
        raise Conflict(str(refusal)) from None
    # A calendar takes an event again only with a higher number, so each run of a week has its own.
    earlier = select(func.count()).where(RunRow.schedule_id == run.schedule_id, RunRow.id < run.id)
    base = run.schedule.terminal.sequence_base + db.execute(earlier).scalar_one()
    return announcement.model_copy(update={"sequence_base": base})


def week_identity(schedule: ScheduleRow) -> str:
    # The id alone would recur at another installation, whose calendar a firm may import too.
    return f"{schedule.id} {schedule.created_at.isoformat()}"
