"""Queueing a run, and stopping it."""

import logging
from collections.abc import Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.errors import TooMany
from app.core.formats.runs import Assumptions, RunOptions
from app.core.jobs.states import request_cancel
from app.core.queue import JobQueue
from app.core.tables.jobs import JobRow
from app.core.tables.runs import RunRow
from app.runs.queries import create_run, get_run
from planner import Call

KIND = "run"

# A planner is watching a run, so it goes before any work of a lower priority.
PRIORITY = 100
MAX_QUEUED_RUNS = 100
_QUEUE_LOCK = int.from_bytes(b"queued")

log = logging.getLogger(__name__)


def queue_run(
    db: Session,
    queue: JobQueue,
    schedule_id: int,
    options: RunOptions,
    calls: Sequence[Call] | None = None,
    assumptions: Assumptions | None = None,
) -> RunRow:
    """Commits, or raises InputError. With no `calls`, it plans the week's own, alone."""
    job = JobRow(kind=KIND, priority=PRIORITY)
    run = create_run(db, schedule_id, options, job, calls, assumptions)
    check_queue_limit(db)
    db.commit()
    log.info("run %d: queued, with %d calls of schedule %d", run.id, run.calls_planned, schedule_id)
    queue.send(run.job)
    return run


def stop_run(db: Session, run_id: int) -> RunRow:
    """Stop a run and keep its best plans so far. One that has ended stays as it is."""
    run = get_run(db, run_id)
    request_cancel(db, run.job.id)
    return run


def check_queue_limit(db: Session) -> None:
    """Call between adding a run and committing it. Raises TooMany if the run is one too many."""
    # Two requests must not both take the last place. On SQLite the first write is that lock.
    db.flush()
    if db.get_bind().dialect.name == "postgresql":
        db.execute(select(func.pg_advisory_xact_lock(_QUEUE_LOCK)))
    waiting = select(func.count(JobRow.run_id)).where(JobRow.status == "queued")
    if db.execute(waiting).scalar_one() > MAX_QUEUED_RUNS:
        db.rollback()
        raise TooMany(
            f"{MAX_QUEUED_RUNS} runs are already waiting for a worker, which is the limit. "
            "Stop some, or try again when they have ended."
        )
