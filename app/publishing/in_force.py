"""Whether a run's plan is the one that trucking firms have been told."""

from operator import attrgetter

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
    ship = ("key", "berth", "planned_berthing", "position_m", "cranes")
    decided = attrgetter(*ship, "zone", "zones", "window_opens", "window_closes")
    return set(map(decided, plan.calls))
