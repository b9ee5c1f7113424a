"""Starting a study, watching it, stopping it, and fetching its results."""

from datetime import datetime
from typing import Literal

from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict, Field

from app.core.formats.studies import (
    CapacityOptions,
    Kind,
    StressOptions,
    StudyOptions,
    TradeOffOptions,
)
from app.core.tables.jobs import Status
from app.core.tables.studies import StudyRow
from app.core.web.api import PREFIX, api_router
from app.core.web.dependencies import Db, Queue
from app.core.web.downloads import attachment
from app.runs.api import PlanDocument
from app.studies import queries, starting
from app.studies.results import cell_plans
from app.studies.stored import require_ended, results_document, results_sheet

router = api_router("studies")


class Study(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    kind: Kind
    schedule_id: int
    run_id: int | None = Field(description="The run whose plans a stress test holds.")
    status: Status = Field(description="Failed if any part did. The others' results are kept.")
    stopping: bool
    errors: list[str]
    fraction: float = Field(description="From 0 to 1.")
    options: StudyOptions
    calls_planned: int
    calls_left_out: int
    created_at: datetime


def _started(db: Db, queue: Queue, response: Response, study: StudyRow) -> Study:
    response.headers["Location"] = f"{PREFIX}/studies/{study.id}"
    return Study.model_validate(starting.start_study(db, queue, study))


@router.post("/schedules/{schedule_id}/studies/capacity", status_code=202)
def start_capacity_map(
    db: Db,
    queue: Queue,
    response: Response,
    schedule_id: int,
    options: CapacityOptions | None = None,
) -> Study:
    """Plan the schedule at each yard and gate capacity."""
    study = queries.create_study(db, schedule_id, options or CapacityOptions())
    return _started(db, queue, response, study)


@router.post("/schedules/{schedule_id}/studies/tradeoff", status_code=202)
def start_tradeoff(
    db: Db,
    queue: Queue,
    response: Response,
    schedule_id: int,
    options: TradeOffOptions | None = None,
) -> Study:
    """Look for the plans that trade vessel hours for truck waiting."""
    study = queries.create_study(db, schedule_id, options or TradeOffOptions())
    return _started(db, queue, response, study)


@router.post("/runs/{run_id}/studies/stress", status_code=202)
def start_stress_test(
    db: Db, queue: Queue, response: Response, run_id: int, options: StressOptions | None = None
) -> Study:
    """Take the run's three plans through the same random weeks."""
    study = queries.create_stress_test(db, run_id, options or StressOptions())
    return _started(db, queue, response, study)


@router.get("/schedules/{schedule_id}/studies")
def list_studies(db: Db, schedule_id: int) -> list[Study]:
    """Newest first."""
    return [Study.model_validate(study) for study in queries.list_studies(db, schedule_id)]


@router.get("/studies/{study_id}")
def get_study(db: Db, study_id: int) -> Study:
    return Study.model_validate(queries.get_study(db, study_id))


@router.post("/studies/{study_id}/cancel")
def cancel_study(db: Db, study_id: int) -> Study:
    """Stop the study and keep what is done. One that has ended stays as it is."""
    return Study.model_validate(starting.stop_study(db, study_id))


@router.delete("/studies/{study_id}", status_code=204)
def delete_study(db: Db, study_id: int) -> None:
    """If it is under way, it stops."""
    queries.delete_study(db, study_id)


@router.get(
    "/studies/{study_id}/results.{extension}", responses={200: {"content": {"text/csv": {}}}}
)
def download_results(db: Db, study_id: int, extension: Literal["json", "csv"]) -> Response:
    """The JSON is that of the study's command. 409 until the study has ended."""
    study = queries.get_study(db, study_id)
    require_ended(study)
    headers = attachment(f"{study.kind}-{study.id}.{extension}")
    if extension == "json":
        return JSONResponse(results_document(db, study), headers=headers)
    return Response(results_sheet(db, study), media_type="text/csv", headers=headers)


@router.get("/studies/{study_id}/cells/{number}/plans/{mode}", response_model=PlanDocument)
def get_cell_plan(
    db: Db, study_id: int, number: int, mode: Literal["integrated", "sequential"]
) -> Response:
    """A plan of a capacity map. Each cell of the results has its `number`."""
    part = queries.get_part(queries.get_study(db, study_id), number)
    return JSONResponse(cell_plans(db, study_id, part.number)[mode].document())
