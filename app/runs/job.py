"""The job behind a run: plan the week in all three ways, and price its own plan if it has one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sqlalchemy.orm import Session

from app.core.errors import NotFound
from app.core.formats.runs import Assumptions, FreePlan, RunProgress
from app.core.jobs.attempt import Attempt, Save
from app.core.jobs.kernels import await_kernels
from app.learning.queries import get_learnt
from app.runs.progress import advance, conclude
from app.runs.queries import get_run, problem_of, save_plans, save_progress
from planner import Call, Plan, solve
from planner.current import states_a_plan
from planner.model import Mode, Progress
from planner.replan import Room, window_moves
from planner.studies import Upsets

# Of a replan's time. The free plan starts from the result, so it needs less.
FOR_KEEPING = 0.6
REORDERED_FROM_H = 4


def plan_run(attempt: Attempt) -> Save | None:
    from planner.studies import Rehearsal

    run_id = attempt.job.run_id
    assert run_id is not None
    with attempt.services.database.session() as db:
        try:
            run = get_run(db, run_id)
        except NotFound:
            return None
        problem, assumptions, calls = problem_of(run), run.assumptions, run.calls
        upsets = _upsets(get_learnt(db, run.schedule.terminal_id).spreads)
    progress, share = RunProgress(), 1.0

    def on_progress(report: Progress) -> None:
        nonlocal progress
        # A stopped search counts its budget as spent, which would hide how far it had come.
        if not attempt.should_stop():
            progress = advance(progress, replace(report, fraction=share * report.fraction))

    attempt.report(lambda db: save_progress(db, run_id, progress))
    compiling = Progress(stage="compiling", fraction=0)
    if not await_kernels(lambda: on_progress(compiling), attempt.should_stop):
        return None
    options = run.options
    search = attempt.search(
        options.seconds, options.seed, calls=len(problem.calls), engine=options.engine
    )
    replans = assumptions and (assumptions.keeps_promises or assumptions.draft_id)
    # A replan keeps the plan that there was, and the paper's algorithm is there to be compared.
    robust = bool(options.robust) and not replans and search.engine == "hybrid"
    rehearsal = Rehearsal(search, robust=robust, should_stop=attempt.should_stop)
    room, share = Room(problem, rehearsal.search), rehearsal.share
    if assumptions and assumptions.constraints.surround:
        on_progress(Progress(stage="berths", fraction=0))
        room, assumptions = _beside_stand_ins(room, assumptions, attempt.should_stop)
    problem, stop = room.problem, attempt.should_stop
    if not replans and states_a_plan(problem):
        plans = room.settled(_with_current(room, assumptions, on_progress, stop))
    elif assumptions and (assumptions.constraints.earlier or assumptions.keeps_promises):
        plans, assumptions = _replan(room, calls, assumptions, on_progress, stop)
    else:
        plans = room.settled(solve(problem, room.search, on_progress=on_progress, should_stop=stop))
    plans, expected = rehearsal.finish(problem, plans, upsets)
    progress = progress.model_copy(update={"seconds": max(progress.seconds, rehearsal.seconds)})
    last = conclude(progress, plans["integrated"], stopped=attempt.should_stop())

    def save(db: Session) -> None:
        save_plans(db, run_id, plans)
        save_progress(db, run_id, last)
        stored = get_run(db, run_id)
        stored.assumptions, stored.expected = assumptions, expected

    return save


def _upsets(learnt: Mapping[str, float]) -> Upsets:
    """Where ships are often hours late, no planner holds the order."""
    upsets = Upsets.model_validate(learnt)
    reorders = upsets.eta_spread_h >= REORDERED_FROM_H
    return upsets.model_copy(update={"late_ships": "reorder"}) if reorders else upsets


def _beside_stand_ins(
    alone: Room, assumptions: Assumptions, should_stop: Callable[[], bool]
) -> tuple[Room, Assumptions]:
    from planner.replan import make_room, surrounded

    constraints = assumptions.constraints
    problem = surrounded(alone.problem, constraints.surround)
    room = make_room(problem, alone.search, constraints.earlier, should_stop)
    constraints = constraints.with_stand_ins_of(room.problem)
    return room, assumptions.model_copy(update={"constraints": constraints})


def _with_current(
    room: Room,
    assumptions: Assumptions | None,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> dict[Mode, Plan]:
    from planner.current import beside_current
    from planner.replan import replan

    problem, earlier = room.problem, assumptions and assumptions.constraints.earlier
    planner = partial(replan, problem, earlier, should_stop=should_stop) if earlier else None
    return beside_current(problem, room.search, on_progress, should_stop, planner)


def _replan(
    room: Room,
    calls: Sequence[Call],
    assumptions: Assumptions,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> tuple[dict[Mode, Plan], Assumptions]:
    """If promises are kept, some of the time goes to a free plan, to tell what they cost."""
    from planner.replan import free_plan, replan

    problem, search, constraints = room.problem, room.search, assumptions.constraints
    share = FOR_KEEPING if assumptions.keeps_promises else 1

    def keeping(report: Progress) -> None:
        on_progress(replace(report, fraction=share * report.fraction))

    first = search.part(share)
    plans = replan(problem, constraints.earlier, first, "integrated", keeping, should_stop)
    plans = room.settled(plans)
    if not assumptions.keeps_promises or should_stop():
        return plans, assumptions
    kept, began = plans["integrated"], first.seconds or 0

    def freeing(report: Progress) -> None:
        figures = kept.model_dump(
            include={"objective", "vessel_hours", "truck_wait_hours", "feasible"}
        )
        fraction = share + (1 - share) * report.fraction
        evaluations = kept.evaluations + report.evaluations
        on_progress(Progress("trucks", fraction, began + report.seconds, evaluations, **figures))

    rest = search.part(1 - share)
    free = free_plan(problem.terminal, calls, constraints, kept, rest, freeing, should_stop)
    if should_stop():
        return plans, assumptions
    figures = FreePlan(
        feasible=free.feasible,
        vessel_hours=free.vessel_hours,
        truck_wait_hours=free.truck_wait_hours,
        windows_changed=len(window_moves(constraints, free)),
    )
    return plans, assumptions.model_copy(update={"free": figures})
