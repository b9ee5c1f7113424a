"""Starting and stopping a run: what the pages and the API call."""

import logging

from sqlalchemy.orm import Session

from app.jobs.queue import JobQueue
from app.store.documents import RunOptions
from app.store.jobs import request_cancel
from app.store.runs import create_run, get_run
from app.store.tables import JobRow, RunRow

KIND = "run"

# A planner is watching a run, so it goes before any work of a lower priority.
PRIORITY = 100

log = logging.getLogger(__name__)


def start_run(db: Session, queue: JobQueue, schedule_id: int, options: RunOptions) -> RunRow:
    """Queue a run, or raise InputError. Commits, since a worker must be able to see it."""
    run = create_run(db, schedule_id, options, JobRow(kind=KIND, priority=PRIORITY))
    db.commit()
    log.info("run %d: queued, with %d calls of schedule %d", run.id, run.calls_planned, schedule_id)
    queue.send(run.job)
    return run


def stop_run(db: Session, run_id: int) -> RunRow:
    """Stop a run and keep its best plans so far. One that has ended stays as it is."""
    run = get_run(db, run_id)
    request_cancel(db, run.job.id)
    return run
