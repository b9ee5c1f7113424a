"""Starting and stopping a study, and the jobs behind it."""

import logging
import time
from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from app.jobs.attempt import Attempt, Handler, Save
from app.jobs.queue import JobQueue
from app.jobs.study_parts import Part, Work, cell_work, step_work, stress_work
from app.store import studies
from app.store.errors import NotFound
from app.store.jobs import request_cancel
from app.store.study_tables import StudyRow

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
    study = studies.get_study(db, study_id)
    for part in study.parts:
        request_cancel(db, part.job_id)
    return study


def _do_part(prepare: Callable[[Session, StudyRow, Part], Work], attempt: Attempt) -> Save:
    with attempt.services.database.session() as db:
        row = studies.part_behind(db, attempt.job.id)
    if row is None:
        return studies.drop_orphaned_jobs
    part = Part(attempt, row.study_id, row.number)
    attempt.report(part.save)
    if not part.await_kernels():
        return part.save
    with attempt.services.database.session() as db:
        try:
            work = prepare(db, studies.get_study(db, row.study_id), part)
        except NotFound:
            return studies.drop_orphaned_jobs
    return work() or partial(part.save, fraction=0)


HANDLERS: dict[str, Handler] = {
    "capacity": partial(_do_part, cell_work),
    "tradeoff": partial(_do_part, step_work),
    "stress": partial(_do_part, stress_work),
}
