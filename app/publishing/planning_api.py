"""Starting a run or a replan. They are here because each starts from what is published."""

from fastapi import Response

from app.core.formats.runs import ReplanOptions, RunOptions
from app.core.tables.runs import RunRow
from app.core.web.api import PREFIX, api_router
from app.core.web.dependencies import Db, Queue
from app.publishing import planning
from app.runs.api import Run, describe_run

router = api_router("runs")


@router.post("/schedules/{schedule_id}/runs", status_code=202)
def start_run(
    db: Db, queue: Queue, response: Response, schedule_id: int, options: RunOptions | None = None
) -> Run:
    """Plan the schedule in all three ways, beside any plan of its own. Poll until it ends."""
    return _started(response, planning.start_run(db, queue, schedule_id, options or RunOptions()))


@router.post("/schedules/{schedule_id}/replans", status_code=202)
def start_replan(
    db: Db, queue: Queue, response: Response, schedule_id: int, options: ReplanOptions | None = None
) -> Run:
    """A run that keeps the promises of the newest revision. 409 if there is none."""
    return _started(
        response, planning.start_replan(db, queue, schedule_id, options or ReplanOptions())
    )


def _started(response: Response, run: RunRow) -> Run:
    response.headers["Location"] = f"{PREFIX}/runs/{run.id}"
    return describe_run(run)
