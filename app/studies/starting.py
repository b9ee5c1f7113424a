"""Queueing a study, and stopping it."""

import logging
import time

from sqlalchemy.orm import Session

from app.core.jobs.states import request_cancel
from app.core.queue import JobQueue
from app.core.tables.studies import StudyRow
from app.studies import queries

# With a slow queue, the request leaves the remaining messages to the sweeper.
SENDING_S = 5

log = logging.getLogger(__name__)


def start_study(db: Session, queue: JobQueue, study: StudyRow) -> StudyRow:
    """Queue a study that was just created. Commits, since a worker must be able to see it."""
    db.commit()
    jobs = [part.job for part in study.parts]
    log.info("study %d: queued, as %s jobs %d to %d", study.id, study.kind, jobs[0].id, jobs[-1].id)
    deadline = time.monotonic() + SENDING_S
    for job in jobs:
        if time.monotonic() < deadline:
            queue.send(job)
    return study


def stop_study(db: Session, study_id: int) -> StudyRow:
    """Keeps what is done. One that has ended stays as it is."""
    study = queries.get_study(db, study_id)
    for part in study.parts:
        request_cancel(db, part.job_id)
    return study
