"""Starting and stopping a run: what the pages and the API call."""

import logging
from collections.abc import Sequence

from sqlalchemy.orm import Session

from app.jobs.queue import JobQueue
from app.publishing.basis import plan_inputs, replan_inputs, rest_inputs
from app.publishing.proposal import of_draft
from app.store.documents import Basis, ReplanOptions, RunOptions
from app.store.jobs import check_queue_limit, request_cancel
from app.store.publishing_tables import DraftRow
from app.store.runs import create_run, get_run
from app.store.schedules import get_schedule
from app.store.tables import JobRow, RunRow
from planner import Call
from planner.replan.pinning import pins_everything

KIND = "run"

# A planner is watching a run, so it goes before any work of a lower priority.
PRIORITY = 100

log = logging.getLogger(__name__)


def start_run(db: Session, queue: JobQueue, schedule_id: int, options: RunOptions) -> RunRow:
    """Queue a run, or raise InputError. Commits, since a worker must be able to see it."""
    if options.horizon == "repeating":
        return _queue_run(db, queue, schedule_id, options)
    inputs = plan_inputs(db, get_schedule(db, schedule_id), options)
    return _queue_run(db, queue, schedule_id, options, *inputs)


def start_replan(db: Session, queue: JobQueue, schedule_id: int, options: ReplanOptions) -> RunRow:
    """As `start_run`, keeping the promises of the week's newest revision."""
    calls, basis = replan_inputs(db, get_schedule(db, schedule_id), options)
    return _queue_run(db, queue, schedule_id, _run_options(basis), calls, basis)


def plan_the_rest(
    db: Session, queue: JobQueue, draft: DraftRow, options: ReplanOptions, actor: str
) -> RunRow | None:
    """Queue a run that makes a new draft around this one's pins. None: nothing is left to plan."""
    calls, basis = rest_inputs(db, draft, options)
    if pins_everything(basis.terms.problem(draft.schedule.terminal.definition, calls)):
        proposal = of_draft(db, draft)
        if not proposal.outdated and proposal.basis.terms.bookings == basis.terms.bookings:
            return None
    basis = basis.model_copy(update={"draft_id": draft.id, "actor": actor})
    return _queue_run(db, queue, draft.schedule_id, _run_options(basis), calls, basis)


def _run_options(basis: Basis) -> RunOptions:
    search, terms = basis.options, basis.terms
    return RunOptions(
        seconds=search.seconds, seed=search.seed, start=terms.start.date(), days=terms.days
    )


def _queue_run(
    db: Session,
    queue: JobQueue,
    schedule_id: int,
    options: RunOptions,
    calls: Sequence[Call] | None = None,
    basis: Basis | None = None,
) -> RunRow:
    job = JobRow(kind=KIND, priority=PRIORITY)
    run = create_run(db, schedule_id, options, job, calls, basis)
    check_queue_limit(db)
    db.commit()
    log.info("run %d: queued, with %d calls of schedule %d", run.id, run.calls_planned, schedule_id)
    queue.send(run.job)
    return run


def stop_run(db: Session, run_id: int) -> RunRow:
    """Stop a run and keep its best plans so far. One that has ended stays as it is."""
    run = get_run(db, run_id)
    request_cancel(db, run.job.id)
    return run
