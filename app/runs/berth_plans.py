"""A run's berth plan as files."""

from fastapi import Response
from sqlalchemy.orm import Session

from app.announce.berth_plan import BERTH_FILES, BerthExtension, BerthPlan, download_berth_plan
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Db
from app.runs.queries import get_plan, get_run, problem_of

router = api_router("berth plans")


def berths_of_run(db: Session, run_id: int, mode: str) -> BerthPlan:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    return BerthPlan(problem_of(run), plan, run.schedule.name, f"Run {run.id}, {mode} plan")


@router.get(
    "/runs/{run_id}/plans/{mode}/berths.{extension}", response_class=Response, responses=BERTH_FILES
)
def download_berths(db: Db, run_id: int, mode: ModeName, extension: BerthExtension) -> Response:
    """A row for each call. It reads back as a schedule."""
    return download_berth_plan(berths_of_run(db, run_id, mode), extension)
