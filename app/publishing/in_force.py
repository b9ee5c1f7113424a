"""Whether a run's plan is the one that trucking firms have been told."""

from sqlalchemy.orm import Session

from app.core.tables.runs import RunRow
from app.weeks.queries import latest_revision
from planner import Plan


def published_as(db: Session, run: RunRow, plan: Plan) -> int | None:
    """The week's newest revision, if it holds this plan's decisions for these same calls."""
    revision = latest_revision(db, run.schedule)
    if not revision or not revision.plan or revision.outdated or run.outdated:
        return None
    # A replan that changes nothing is still a new plan, with a review of its own.
    if run.created_at > revision.published_at:
        return None
    return revision.number if _decisions(revision.plan) == _decisions(plan) else None


def _decisions(plan: Plan) -> set[tuple[object, ...]]:
    return {
        (one.key, one.berth, one.planned_berthing, one.zone, one.window_opens, one.window_closes)
        for one in plan.calls
    }
