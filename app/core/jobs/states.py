"""A job's changes of state. Each is one conditional UPDATE, so two processes never both win.

queued --claim--> running --finish--> done, failed or cancelled
   ^-- hand_back, declare_lost --'
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, case, select, update
from sqlalchemy.orm import Session

from app.core.tables.columns import now, storable
from app.core.tables.jobs import ACTIVE, JobRow, Status

MAX_CRASHES = 5


class Claim(NamedTuple):
    """One worker's right to one job, which lasts until the job is taken from it."""

    job_id: int
    attempt: int


def claim(db: Session, job_id: int) -> JobRow | None:
    """Take a queued job. None if another worker was first, or it was cancelled or deleted."""
    queued = (JobRow.id == job_id) & (JobRow.status == "queued")
    return _change(db, queued, status="running", attempt=JobRow.attempt + 1, started_at=now())


def beat(db: Session, claim: Claim) -> JobRow | None:
    """Show that the worker is alive. None if the job is no longer its own."""
    return _change(db, _held(claim), heartbeats=JobRow.heartbeats + 1)


def finish(db: Session, claim: Claim, error: str | None = None) -> JobRow | None:
    """End the job. Save its results in the same transaction, and only if this gives the job."""
    return _change(
        db,
        _held(claim),
        status="failed" if error else _unless_cancelled("done"),
        error=error and storable(error),
        finished_at=now(),
    )


def hand_back(db: Session, claim: Claim) -> JobRow | None:
    """Leave the job to another worker, through no fault of the job's."""
    return _requeue(db, _held(claim))


def declare_lost(db: Session, claim: Claim, heartbeats: int) -> JobRow | None:
    """Take the job from a worker that has gone silent, unless it has beaten again meanwhile."""
    silent = _held(claim) & (JobRow.heartbeats == heartbeats)
    crashes = JobRow.crashes + 1
    return _change(
        db,
        silent & (crashes >= MAX_CRASHES) & ~JobRow.cancel_requested,
        status="failed",
        crashes=crashes,
        finished_at=now(),
        error=f"The worker died {MAX_CRASHES} times while working on this. It may be running out "
        "of memory: see its log, or plan a shorter period.",
    ) or _requeue(db, silent, crashes=crashes)


def request_cancel(db: Session, job_id: int) -> None:
    """A queued job ends now. A running one ends when its worker has saved what it has."""
    this = JobRow.id == job_id
    _change(db, this & JobRow.status.in_(ACTIVE), cancel_requested=True)
    _change(db, this & (JobRow.status == "queued"), status="cancelled", finished_at=now())


def start_afresh(db: Session, *, after_attempt: int) -> None:
    """Queue the unfinished jobs of a restored backup. No claim from before the restore holds."""
    unfinished = update(JobRow).where(JobRow.status.in_(ACTIVE))
    db.execute(unfinished.values(attempt=JobRow.attempt + after_attempt))
    for job in active_jobs(db):
        hand_back(db, Claim(job.id, job.attempt))


def active_jobs(db: Session) -> Sequence[JobRow]:
    return db.scalars(select(JobRow).where(JobRow.status.in_(ACTIVE)).order_by(JobRow.id)).all()


def _held(claim: Claim) -> ColumnElement[bool]:
    this_attempt = (JobRow.id == claim.job_id) & (JobRow.attempt == claim.attempt)
    return this_attempt & (JobRow.status == "running")


def _unless_cancelled(status: Status) -> ColumnElement[Any]:
    return case((JobRow.cancel_requested, "cancelled"), else_=status)


def _requeue(db: Session, where: ColumnElement[bool], **values: Any) -> JobRow | None:
    cancelled = _change(db, where & JobRow.cancel_requested, status="cancelled", finished_at=now())
    return cancelled or _change(db, where, status=_unless_cancelled("queued"), **values)


def _change(db: Session, where: ColumnElement[bool], **values: Any) -> JobRow | None:
    statement = update(JobRow).where(where).values(**values).returning(JobRow)
    options = {"synchronize_session": False, "populate_existing": True}
    return db.scalar(statement, execution_options=options)
