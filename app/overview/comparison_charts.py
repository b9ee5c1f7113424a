"""The comparison's charts. They rest only on what a run has stored, so they are made once."""

from collections.abc import Hashable

from pydantic_core import to_json
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.charts.board import chart_board
from app.core.tables.jobs import JobRow
from app.core.tables.runs import RunRow
from app.core.web.kept_answers import KeptAnswers
from app.runs.queries import get_plan, get_run, problem_of
from planner import Plan
from planner.model import Mode

MAX_KEPT_CHARTS_BYTES = 32 * 2**20

_kept = KeptAnswers(MAX_KEPT_CHARTS_BYTES)


def charts_json(db: Session, run_id: int, rival: Mode) -> bytes:
    """Two plans only: a jam in the third would flatten the scales that these two share."""
    run = get_run(db, run_id)
    identity = _identity(db, run.id)
    if body := _kept.get((identity, rival)):
        return body
    plans: dict[str, Plan] = {mode: get_plan(db, run.id, mode) for mode in ("integrated", rival)}
    body = to_json(chart_board(run.terminal, plans, problem_of(run)))
    # The run may have ended, or a backup been restored, between two of these reads.
    if _identity(db, run.id) == identity:
        _kept.keep((identity, rival), body)
    return body


def _identity(db: Session, run_id: int) -> Hashable:
    """After a restore, an id may be another run's, or that of the same run planned again."""
    times = select(RunRow.created_at, JobRow.finished_at).join(RunRow.job)
    return db.get_bind(), run_id, db.execute(times.where(RunRow.id == run_id)).first()
