"""The announcement of a stored plan: what the page and the API call."""

from sqlalchemy.orm import Session

from app.announce.announcement import Announcement, NotAnnounceable, announce
from app.store.errors import Conflict
from app.store.runs import get_plan, get_run


def announce_run(db: Session, run_id: int, mode: str) -> Announcement:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    # The id alone would recur at another installation, whose calendar a firm may import too.
    week = f"{run.schedule_id} {run.schedule.created_at.isoformat()}"
    issued = run.terminal.local(run.job.finished_at or run.created_at)
    try:
        return announce(plan, terminal=run.terminal.name, week=week, issued=issued)
    except NotAnnounceable as refusal:
        raise Conflict(str(refusal)) from None
