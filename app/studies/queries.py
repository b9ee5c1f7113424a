"""Stored studies. To start or stop one, see app.studies.starting."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session, selectinload

from app.core.errors import NotFound, TooMany
from app.core.formats.options import problem_in
from app.core.formats.studies import CapacityOptions, Kind, StressOptions, TradeOffOptions
from app.core.tables.jobs import ACTIVE, JobRow
from app.core.tables.rows import find
from app.core.tables.studies import PartRow, StudyRow
from app.runs import queries as runs
from app.ships.queries import measured_calls
from app.weeks.queries import get_schedule
from planner import Plan
from planner.model import MODES, Problem
from planner.studies import STEPS, Capacity, make_grid

MAX_UNFINISHED = 20

# All are below a run's. The quicker kinds go first, so that they do not wait behind a whole map.
PRIORITIES: dict[Kind, int] = {"stress": 30, "tradeoff": 20, "capacity": 10}


def create_study(
    db: Session, schedule_id: int, options: CapacityOptions | TradeOffOptions
) -> StudyRow:
    """Copy the week's inputs into a new study. Raises InputError if they cannot be planned so."""
    schedule = get_schedule(db, schedule_id)
    study = StudyRow(
        schedule_id=schedule.id,
        schedule_version=schedule.version,
        terminal_version=schedule.terminal.version,
        terminal=schedule.terminal.definition,
        calls=measured_calls(db, schedule),
        options=options,
    )
    problem = problem_in(options, study.terminal, study.calls)
    study.calls_planned, study.calls_left_out = len(problem.calls), len(problem.left_out)
    if isinstance(options, TradeOffOptions):
        return _add(db, study, len(STEPS))
    # The proposed sizes are stored, in case a later version proposes others.
    grid = grid_of(study)
    yards, gates = (tuple(sorted(set(sizes))) for sizes in zip(*grid, strict=True))
    study.options = options.model_copy(update={"yard": yards, "gate": gates})
    return _add(db, study, len(grid))


def create_stress_test(db: Session, run_id: int, options: StressOptions) -> StudyRow:
    """Of a run's plans, which it must have."""
    runs.get_plan(db, run_id, "integrated")
    run = runs.get_run(db, run_id)
    copied = ("schedule_id", "schedule_version", "terminal_version", "terminal", "calls")
    inputs = {name: getattr(run, name) for name in (*copied, "calls_planned", "calls_left_out")}
    return _add(db, StudyRow(run_id=run.id, options=options, **inputs), len(MODES))


def get_study(db: Session, study_id: int) -> StudyRow:
    return find(db, StudyRow, study_id, "study")


def get_part(study: StudyRow, number: int) -> PartRow:
    if not 1 <= number <= len(study.parts):
        raise NotFound(f"Study {study.id} has no part {number}.")
    return study.parts[number - 1]


def part_behind(db: Session, job_id: int) -> PartRow | None:
    """None if its study has been deleted."""
    return db.scalar(select(PartRow).where(PartRow.job_id == job_id))


def list_studies(db: Session, schedule_id: int) -> Sequence[StudyRow]:
    """Newest first."""
    ours = select(StudyRow).where(StudyRow.schedule_id == get_schedule(db, schedule_id).id)
    return db.scalars(ours.order_by(StudyRow.id.desc()).options(selectinload(StudyRow.parts))).all()


def problem_of(study: StudyRow, plan: Plan | None = None) -> Problem:
    """With the stand-ins as they gave way to `plan`, which is one of the study's."""
    options = study.options
    if isinstance(options, StressOptions):
        assert study.run
        return runs.problem_of(study.run)
    problem = problem_in(options, study.terminal, study.calls)
    if not options.surround:
        return problem
    from planner.replan import surrounded

    return surrounded(replace(problem, gave_way=plan.gave_way if plan else ()))


def grid_of(study: StudyRow) -> list[Capacity]:
    """The cell of each part of a capacity map."""
    assert isinstance(study.options, CapacityOptions)
    return make_grid(study.terminal, study.options.yard, study.options.gate)


def save_part(db: Session, study_id: int, number: int, **values: Any) -> bool:
    """False if the study has been deleted."""
    this = update(PartRow).where(PartRow.study_id == study_id, PartRow.number == number)
    return db.scalar(this.values(**values).returning(PartRow.number)) is not None


def lock_study(db: Session, study_id: int) -> None:
    """Until the commit, for a change that rests on other parts. On SQLite any write does this."""
    db.execute(select(StudyRow.id).where(StudyRow.id == study_id).with_for_update())


def delete_study(db: Session, study_id: int) -> None:
    db.execute(delete(StudyRow).where(StudyRow.id == get_study(db, study_id).id))
    drop_orphaned_jobs(db)


def drop_orphaned_jobs(db: Session) -> None:
    """Those of studies that were deleted, perhaps with their week. A running one then stops."""
    orphans = select(JobRow.id).where(
        JobRow.kind.in_(get_args(Kind)),
        ~select(PartRow).where(PartRow.job_id == JobRow.id).exists(),
    )
    # A job that is locked has a worker, which will come here itself.
    db.execute(
        delete(JobRow).where(JobRow.id.in_(orphans.with_for_update(skip_locked=True))),
        execution_options={"synchronize_session": False},
    )


def _add(db: Session, study: StudyRow, parts: int) -> StudyRow:
    drop_orphaned_jobs(db)
    unfinished = select(func.count(PartRow.study_id.distinct())).join(PartRow.job)
    if db.execute(unfinished.where(JobRow.status.in_(ACTIVE))).scalar_one() >= MAX_UNFINISHED:
        raise TooMany(
            f"{MAX_UNFINISHED} studies are already under way, which is the limit. Stop some, or "
            "try again when they have ended."
        )
    study.parts = [
        PartRow(number=number, job=JobRow(kind=study.kind, priority=PRIORITIES[study.kind]))
        for number in range(1, parts + 1)
    ]
    db.add(study)
    db.flush()
    return study
