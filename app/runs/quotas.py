"""A run's export quotas as files."""

from fastapi import Response

from app.announce.formats import documented
from app.announce.quotas import QuotaExtension, Quotas, download_quotas
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Db
from app.runs.announcements import announce_run
from app.runs.queries import get_plan, get_run, problem_of

router = api_router("quotas")
QUOTA_FILES = documented("csv", "xlsx")


@router.get(
    "/runs/{run_id}/plans/{mode}/quotas.{extension}", response_model=Quotas, responses=QUOTA_FILES
)
def download_run_quotas(db: Db, run_id: int, mode: ModeName, extension: QuotaExtension) -> Response:
    """Export slots by call and hour. 409 if the plan breaks a rule, or its run has not ended."""
    issued = announce_run(db, run_id, mode).issued
    problem, plan = problem_of(get_run(db, run_id)), get_plan(db, run_id, mode)
    return download_quotas(problem, plan, extension, f"Run {run_id} {mode}", issued)
