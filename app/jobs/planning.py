"""The job behind a run: plan the week in all three ways."""

from collections.abc import Callable

from sqlalchemy.orm import Session

from app.jobs.attempt import Attempt, Save
from app.jobs.kernels import warm_up
from app.jobs.progress import advance, conclude
from app.store.documents import RunProgress
from app.store.errors import NotFound
from app.store.runs import get_run, problem_of, save_plans, save_progress
from planner import Search, solve
from planner.model.settings import Progress


def plan_run(attempt: Attempt) -> Save | None:
    run_id = attempt.job.run_id
    assert run_id is not None
    with attempt.services.database.session() as db:
        try:
            run = get_run(db, run_id)
        except NotFound:
            return None
        problem = problem_of(run)
    search = Search(
        engine=run.options.engine,
        seconds=run.options.seconds,
        seed=run.options.seed,
        threads=attempt.services.settings.threads,
    )
    progress = RunProgress()

    def on_progress(report: Progress) -> None:
        nonlocal progress
        # A stopped search counts its budget as spent, which would hide how far it had come.
        if not attempt.should_stop():
            progress = advance(progress, report)

    attempt.report(lambda db: save_progress(db, run_id, progress))
    if not _await_kernels(attempt, on_progress):
        return None
    plans = solve(problem, search, on_progress=on_progress, should_stop=attempt.should_stop)
    last = conclude(progress, plans["integrated"], stopped=attempt.should_stop())

    def save(db: Session) -> None:
        save_plans(db, run_id, plans)
        save_progress(db, run_id, last)

    return save


def _await_kernels(attempt: Attempt, on_progress: Callable[[Progress], None]) -> bool:
    """False if the run was stopped while they were being compiled."""
    kernels = warm_up()
    while not kernels.ended.wait(0.1):
        if kernels.compiling:
            on_progress(Progress(stage="compiling", fraction=0))
            if attempt.should_stop():
                return False
    return True
