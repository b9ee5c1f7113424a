"""A revision's export quotas as files."""

from fastapi import Response

from app.announce.quotas import QuotaExtension, Quotas, download_quotas
from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.publishing.queries.revisions import get_revision, published_plan, published_problem
from app.runs.quotas import QUOTA_FILES
from app.weeks.queries import get_schedule

router = api_router("quotas")


@router.get(
    "/schedules/{schedule_id}/revisions/{number}/quotas.{extension}",
    response_model=Quotas,
    responses=QUOTA_FILES,
)
def download_revision_quotas(
    db: Db, schedule_id: int, number: int, extension: QuotaExtension
) -> Response:
    """Export slots by call and hour, for the windows as they were published."""
    revision = get_revision(db, get_schedule(db, schedule_id), number)
    plan, problem = published_plan(revision), published_problem(revision)
    return download_quotas(problem, plan, extension, f"Revision {number}", revision.published_at)
