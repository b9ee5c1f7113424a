"""Starting a run, with all that is published as its given load and promises."""

from sqlalchemy.orm import Session

from app.core.formats.runs import Assumptions, ReplanOptions, RunOptions
from app.core.queue import JobQueue
from app.core.tables.publishing import DraftRow
from app.core.tables.runs import RunRow
from app.publishing.proposal import of_draft
from app.publishing.run_inputs import plan_inputs, replan_inputs, rest_inputs
from app.runs.starting import queue_run
from app.weeks.queries import get_schedule
from planner.replan import pins_everything, real_bookings


def start_run(db: Session, queue: JobQueue, schedule_id: int, options: RunOptions) -> RunRow:
    """Queue a run, or raise InputError. Commits, since a worker must be able to see it."""
    if options.horizon == "repeating":
        return queue_run(db, queue, schedule_id, options)
    inputs = plan_inputs(db, get_schedule(db, schedule_id), options)
    return queue_run(db, queue, schedule_id, options, *inputs)


def start_replan(db: Session, queue: JobQueue, schedule_id: int, options: ReplanOptions) -> RunRow:
    """As `start_run`, keeping the promises of the week's newest revision."""
    calls, assumptions = replan_inputs(db, get_schedule(db, schedule_id), options)
    return queue_run(db, queue, schedule_id, _run_options(assumptions), calls, assumptions)


def start_again(db: Session, queue: JobQueue, run: RunRow) -> RunRow:
    """A run of the same kind and with the same options, for the week as it is now."""
    if run.assumptions and run.assumptions.keeps_promises:
        return start_replan(db, queue, run.schedule_id, run.assumptions.options)
    return start_run(db, queue, run.schedule_id, run.options)


def plan_the_rest(
    db: Session, queue: JobQueue, draft: DraftRow, options: ReplanOptions, actor: str
) -> RunRow | None:
    """Queue a run that makes a new draft around this one's pins. None: nothing is left to plan."""
    calls, assumptions = rest_inputs(db, draft, options)
    if pins_everything(assumptions.constraints.problem(draft.schedule.terminal.definition, calls)):
        proposal = of_draft(db, draft)
        before = real_bookings(proposal.assumptions.constraints.bookings)
        if not proposal.outdated and before == assumptions.constraints.bookings:
            return None
    assumptions = assumptions.model_copy(update={"draft_id": draft.id, "actor": actor})
    return queue_run(db, queue, draft.schedule_id, _run_options(assumptions), calls, assumptions)


def _run_options(assumptions: Assumptions) -> RunOptions:
    search, constraints = assumptions.options, assumptions.constraints
    return RunOptions(
        seconds=search.seconds,
        seed=search.seed,
        start=constraints.start.date(),
        days=constraints.days,
        surround=True if constraints.surround else None,
        stays="file" if constraints.stays == "file" else None,
    )
