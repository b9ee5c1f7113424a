"""What publishing adds to a run's job: a run that was started from a draft ends in a new one."""

from sqlalchemy.orm import Session

from app.core.jobs.attempt import Attempt, Save
from app.publishing.drafts import open_draft
from app.publishing.proposal import of_run
from app.runs.job import plan_run
from app.runs.queries import get_run


def plan_run_and_open_draft(attempt: Attempt) -> Save | None:
    save_plans, run_id = plan_run(attempt), attempt.job.run_id
    if save_plans is None or run_id is None:
        return None

    def save(db: Session) -> None:
        save_plans(db)
        assumptions = get_run(db, run_id).assumptions
        if assumptions and assumptions.draft_id:
            source = f"Planned around the pins of draft {assumptions.draft_id}"
            open_draft(db, of_run(db, run_id, "integrated"), assumptions.actor, source, run_id)

    return save
