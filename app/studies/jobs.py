"""The jobs behind a study: one for each of its parts."""

from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from app.core.errors import NotFound
from app.core.jobs.attempt import Attempt, Handler, Save
from app.core.tables.studies import StudyRow
from app.studies import queries
from app.studies.parts import Part, Work, cell_work, step_work, stress_work


def _do_part(prepare: Callable[[Session, StudyRow, Part], Work], attempt: Attempt) -> Save:
    with attempt.services.database.session() as db:
        row = queries.part_behind(db, attempt.job.id)
    if row is None:
        return queries.drop_orphaned_jobs
    part = Part(attempt, row.study_id, row.number)
    attempt.report(part.save)
    if not part.wait_until_ready():
        return part.save
    with attempt.services.database.session() as db:
        try:
            work = prepare(db, queries.get_study(db, row.study_id), part)
        except NotFound:
            return queries.drop_orphaned_jobs
    return work() or partial(part.save, fraction=0)


HANDLERS: dict[str, Handler] = {
    "capacity": partial(_do_part, cell_work),
    "tradeoff": partial(_do_part, step_work),
    "stress": partial(_do_part, stress_work),
}
