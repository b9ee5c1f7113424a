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
from planner import Call, Plan, Search, solve
from planner.current import states_a_plan
from planner.model import DEFAULT_SECONDS, Mode, Problem, Progress
from planner.replan import window_moves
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
    search = Search(
        engine=run.options.engine,
        seconds=run.options.seconds,
        seed=run.options.seed,
        threads=attempt.services.settings.threads,
    )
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
    attempt.allow(run.options.seconds, calls=len(problem.calls))
    if assumptions and assumptions.constraints.surround:
        from planner.replan import with_stand_ins

        constraints = with_stand_ins(assumptions.constraints, problem.terminal, calls)
        assumptions = assumptions.model_copy(update={"constraints": constraints})
        problem = constraints.problem(problem.terminal, calls)
    replans = assumptions and (assumptions.keeps_promises or assumptions.draft_id)
    # A replan keeps the plan that there was, and the paper's algorithm is there to be compared.
    robust = bool(run.options.robust) and not replans and search.engine == "hybrid"
    rehearsal = Rehearsal(search, robust=robust, should_stop=attempt.should_stop)
    search, share = rehearsal.search, rehearsal.share
    if not replans and states_a_plan(problem):
        plans = _with_current(problem, assumptions, search, on_progress, attempt.should_stop)
    elif assumptions and (assumptions.constraints.earlier or assumptions.keeps_promises):
        plans, assumptions = _replan(
            problem, calls, assumptions, search, on_progress, attempt.should_stop
        )
    else:
        plans = solve(problem, search, on_progress=on_progress, should_stop=attempt.should_stop)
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


def _with_current(
    problem: Problem,
    assumptions: Assumptions | None,
    search: Search,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> dict[Mode, Plan]:
    from planner.current import beside_current
    from planner.replan import replan

    earlier = assumptions and assumptions.constraints.earlier
    planner = partial(replan, problem, earlier, should_stop=should_stop) if earlier else None
    return beside_current(problem, search, on_progress, should_stop, planner)


def _replan(
    problem: Problem,
    calls: Sequence[Call],
    assumptions: Assumptions,
    search: Search,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> tuple[dict[Mode, Plan], Assumptions]:
    """If promises are kept, some of the time goes to a free plan, to tell what they cost."""
    from planner.replan import free_plan, replan

    constraints, seconds = assumptions.constraints, search.seconds or DEFAULT_SECONDS
    share = FOR_KEEPING if assumptions.keeps_promises else 1

    def keeping(report: Progress) -> None:
        on_progress(replace(report, fraction=share * report.fraction))

    first = search.model_copy(update={"seconds": share * seconds})
    plans = replan(problem, constraints.earlier, first, "integrated", keeping, should_stop)
    if not assumptions.keeps_promises or should_stop():
        return plans, assumptions
    kept, began = plans["integrated"], share * seconds

    def freeing(report: Progress) -> None:
        figures = kept.model_dump(
            include={"objective", "vessel_hours", "truck_wait_hours", "feasible"}
        )
        fraction = share + (1 - share) * report.fraction
        evaluations = kept.evaluations + report.evaluations
        on_progress(Progress("trucks", fraction, began + report.seconds, evaluations, **figures))

    rest = search.model_copy(update={"seconds": seconds - began})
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
