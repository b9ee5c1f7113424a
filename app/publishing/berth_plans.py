"""The berth plan of a revision or a draft as files."""

from fastapi import Response
from sqlalchemy.orm import Session

from app.announce.berth_plan import BERTH_FILES, BerthExtension, BerthPlan, download_berth_plan
from app.core.tables.publishing import RevisionRow
from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.publishing.proposal import of_draft
from app.publishing.queries.drafts import get_draft
from app.publishing.queries.revisions import get_revision, published_plan, published_problem
from app.weeks.queries import get_schedule

router = api_router("berth plans")


def berths_of_revision(revision: RevisionRow, week: str) -> BerthPlan:
    plan = published_plan(revision)
    return BerthPlan(published_problem(revision), plan, week, f"Revision {revision.number}")


def berths_of_draft(db: Session, draft_id: int) -> BerthPlan:
    draft = of_draft(db, get_draft(db, draft_id))
    return BerthPlan(draft.problem, draft.plan, draft.schedule.name, f"Draft {draft_id}")


@router.get(
    "/schedules/{schedule_id}/revisions/{number}/berths.{extension}",
    response_class=Response,
    responses=BERTH_FILES,
)
def download_revision_berths(
    db: Db, schedule_id: int, number: int, extension: BerthExtension
) -> Response:
    """The berth plan as it was published. It reads back as a schedule."""
    schedule = get_schedule(db, schedule_id)
    berths = berths_of_revision(get_revision(db, schedule, number), schedule.name)
    return download_berth_plan(berths, extension)


@router.get("/drafts/{draft_id}/berths.{extension}", response_class=Response, responses=BERTH_FILES)
def download_draft_berths(db: Db, draft_id: int, extension: BerthExtension) -> Response:
    """The berth plan as the draft stands now."""
    return download_berth_plan(berths_of_draft(db, draft_id), extension)
