"""Watching a run, stopping it, and fetching its plans."""

from datetime import datetime

from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from app.core.formats.runs import RunOptions, RunProgress
from app.core.tables.jobs import Status
from app.core.tables.runs import RunRow
from app.core.web.api import ModeName, api_router
from app.core.web.dependencies import Db
from app.runs import queries, starting
from planner import Plan
from planner.model import Mode, Profile, Verdict, rare
from planner.studies import Expected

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
    current: PlanSummary | None = rare(None, description="If the calls state a plan of their own.")
    expected: Expected | None = rare(None, description="The plans in the same random weeks.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


def describe_run(run: RunRow) -> Run:
    rows = [] if run.active else run.plans
    plans = {row.mode: PlanSummary.model_validate(row, from_attributes=True) for row in rows}
    current = plans.pop("current", None)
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
        plans=plans,
        current=current,
        expected=None if run.active else run.expected,
        created_at=run.created_at,
        started_at=run.job.started_at,
        finished_at=run.job.finished_at,
    )


@router.get("/schedules/{schedule_id}/runs")
def list_runs(db: Db, schedule_id: int) -> list[Run]:
    """Newest first."""
    return [describe_run(run) for run in queries.list_runs(db, schedule_id)]


@router.get("/runs/{run_id}")
def get_run(db: Db, run_id: int) -> Run:
    return describe_run(queries.get_run(db, run_id))


@router.post("/runs/{run_id}/cancel")
def cancel_run(db: Db, run_id: int) -> Run:
    """Stop the run and keep its best plans so far. One that has ended stays as it is."""
    return describe_run(starting.stop_run(db, run_id))


@router.get("/runs/{run_id}/plans/{mode}", response_model=PlanDocument)
def get_plan(db: Db, run_id: int, mode: ModeName) -> Response:
    """409 while the run is queued or running."""
    return JSONResponse(queries.get_plan(db, run_id, mode).document())
