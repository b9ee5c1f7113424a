"""Starting a run, watching it, stopping it, and fetching its plans."""

from datetime import datetime
from typing import Annotated

from fastapi import Path, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from app.api.common import PREFIX, api_router
from app.dependencies import Db, Queue
from app.jobs import runs as jobs
from app.store import runs
from app.store.documents import ReplanOptions, RunOptions, RunProgress
from app.store.tables import RunRow, Status
from planner import Plan
from planner.model.plan import MODES, Mode, Profile, Verdict

router = api_router("runs")


class PlanSummary(BaseModel):
    feasible: bool
    verdict: Verdict
    vessel_hours: float
    truck_wait_hours: float


class PlanDocument(Plan):
    """A plan, as `quaygate plan --json` prints it."""

    profile: SkipJsonSchema[Profile]


class Run(BaseModel):
    id: int
    schedule_id: int
    status: Status
    stopping: bool = Field(description="It was cancelled, and is saving its best plans.")
    error: str | None = Field(description="Why it failed.")
    options: RunOptions
    calls_planned: int
    calls_left_out: int = Field(description="Calls due outside `start` and `days`.")
    progress: RunProgress
    plans: dict[Mode, PlanSummary] = Field(description="Empty until the run ends.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


def _describe(run: RunRow) -> Run:
    plans = [] if run.active else run.plans
    return Run(
        id=run.id,
        schedule_id=run.schedule_id,
        status=run.status,
        stopping=run.stopping,
        error=run.error,
        options=run.options,
        calls_planned=run.calls_planned,
        calls_left_out=run.calls_left_out,
        progress=run.progress,
        plans={plan.mode: PlanSummary.model_validate(plan, from_attributes=True) for plan in plans},
        created_at=run.created_at,
        started_at=run.job.started_at,
        finished_at=run.job.finished_at,
    )


@router.post("/schedules/{schedule_id}/runs", status_code=202)
def start_run(
    db: Db, queue: Queue, response: Response, schedule_id: int, options: RunOptions | None = None
) -> Run:
    """Plan the schedule in all three ways. Poll the run until it ends."""
    run = jobs.start_run(db, queue, schedule_id, options or RunOptions())
    response.headers["Location"] = f"{PREFIX}/runs/{run.id}"
    return _describe(run)


@router.post("/schedules/{schedule_id}/replans", status_code=202)
def start_replan(
    db: Db, queue: Queue, response: Response, schedule_id: int, options: ReplanOptions | None = None
) -> Run:
    """A run that keeps the promises of the newest revision. 409 if there is none."""
    run = jobs.start_replan(db, queue, schedule_id, options or ReplanOptions())
    response.headers["Location"] = f"{PREFIX}/runs/{run.id}"
    return _describe(run)


@router.get("/schedules/{schedule_id}/runs")
def list_runs(db: Db, schedule_id: int) -> list[Run]:
    """Newest first."""
    return [_describe(run) for run in runs.list_runs(db, schedule_id)]


@router.get("/runs/{run_id}")
def get_run(db: Db, run_id: int) -> Run:
    return _describe(runs.get_run(db, run_id))


@router.post("/runs/{run_id}/cancel")
def cancel_run(db: Db, run_id: int) -> Run:
    """Stop the run and keep its best plans so far. One that has ended stays as it is."""
    return _describe(jobs.stop_run(db, run_id))


@router.get("/runs/{run_id}/plans/{mode}", response_model=PlanDocument)
def get_plan(
    db: Db, run_id: int, mode: Annotated[str, Path(json_schema_extra={"enum": list(MODES)})]
) -> Response:
    """409 while the run is queued or running."""
    return JSONResponse(runs.get_plan(db, run_id, mode).document())
