"""Stored runs and their plans. To queue or stop a run, see app.runs.starting."""

from collections.abc import Mapping, Sequence
from typing import get_args

from sqlalchemy import select, update
from sqlalchemy.orm import Session, selectinload

from app.core.errors import Conflict, NotFound
from app.core.formats.options import problem_in
from app.core.formats.runs import Assumptions, RunOptions, RunProgress
from app.core.tables.jobs import JobRow
from app.core.tables.publishing import DraftRow
from app.core.tables.rows import find
from app.core.tables.runs import PlanRow, RunRow
from app.ships.queries import measured_calls
from app.weeks.queries import get_schedule
from planner import Call, Plan, Terminal
from planner.model import MODES, Mode, Problem


def create_run(
    db: Session,
    schedule_id: int,
    options: RunOptions,
    job: JobRow,
    calls: Sequence[Call] | None = None,
    assumptions: Assumptions | None = None,
) -> RunRow:
    """Copy the week's inputs into a new run. Raises InputError if they cannot be planned so."""
    schedule = get_schedule(db, schedule_id)
    calls = measured_calls(db, schedule) if calls is None else tuple(calls)
    problem = _problem(schedule.terminal.definition, calls, options, assumptions)
    run = RunRow(
        schedule=schedule,
        schedule_version=schedule.version,
        terminal_version=schedule.terminal.version,
        terminal=problem.terminal,
        calls=calls,
        assumptions=assumptions,
        replans=bool(assumptions and (assumptions.keeps_promises or assumptions.draft_id)),
        options=options,
        calls_planned=len(problem.calls),
        calls_left_out=len(problem.left_out),
        job=job,
    )
    db.add(run)
    db.flush()
    return run


def get_run(db: Session, run_id: int) -> RunRow:
    return find(db, RunRow, run_id, "run")


def list_runs(db: Session, schedule_id: int) -> Sequence[RunRow]:
    """Newest first, each with its plans' headline figures."""
    schedule = get_schedule(db, schedule_id)
    runs = select(RunRow).where(RunRow.schedule_id == schedule.id).order_by(RunRow.id.desc())
    return db.scalars(runs.options(selectinload(RunRow.plans))).all()


def problem_of(run: RunRow) -> Problem:
    """What the run plans, from its own copy of the inputs."""
    return _problem(run.terminal, run.calls, run.options, run.assumptions)


def get_plan(db: Session, run_id: int, mode: str) -> Plan:
    run = get_run(db, run_id)
    if mode not in get_args(Mode):
        raise NotFound(f"There is no {mode!r:.40} plan: the modes are {', '.join(get_args(Mode))}.")
    plan = db.scalar(select(PlanRow.plan).where(PlanRow.run_id == run.id, PlanRow.mode == mode))
    if plan is None and mode == "current" and not run.active and run.plans:
        why = (
            "it is a replan"
            if run.replans
            else "too few of its calls state a berth, a berthing time or a window"
        )
        raise NotFound(f"Run {run.id} has no current plan: {why}.")
    if plan is None:
        raise _no_plans(run)
    return plan


def get_plans(db: Session, run_id: int) -> dict[Mode, Plan]:
    """All three, with any current plan second, or an error that says why there are none."""
    current: list[Mode] = [row.mode for row in get_run(db, run_id).plans if row.mode == "current"]
    return {mode: get_plan(db, run_id, mode) for mode in (MODES[0], *current, *MODES[1:])}


def save_progress(db: Session, run_id: int, progress: RunProgress) -> None:
    db.execute(update(RunRow).where(RunRow.id == run_id).values(progress=progress))


def save_plans(db: Session, run_id: int, plans: Mapping[Mode, Plan]) -> None:
    db.add_all(
        PlanRow(
            run_id=run_id,
            mode=mode,
            feasible=plan.feasible,
            verdict=plan.verdict,
            vessel_hours=plan.vessel_hours,
            truck_wait_hours=plan.truck_wait_hours,
            plan=plan,
        )
        for mode, plan in plans.items()
    )
    db.flush()


def _problem(
    terminal: Terminal, calls: Sequence[Call], options: RunOptions, assumptions: Assumptions | None
) -> Problem:
    if assumptions:
        return assumptions.constraints.problem(terminal, calls)
    return problem_in(options, terminal, calls)


def _no_plans(run: RunRow) -> Exception:
    if run.active:
        return Conflict(f"Run {run.id} is still {run.status}. Its plans come when it ends.")
    if run.status == "failed":
        return NotFound(f"Run {run.id} failed, so it has no plans. {run.error}")
    return NotFound(f"Run {run.id} was stopped before it had a plan.")


def draft_made_by(db: Session, run_id: int) -> DraftRow | None:
    return db.scalar(select(DraftRow).where(DraftRow.run_id == run_id))
