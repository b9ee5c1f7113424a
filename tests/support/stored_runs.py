"""Runs that are stored with plans written by hand, and so need no search."""

import pytest

from app.core.formats.runs import RunOptions
from app.core.tables.jobs import JobRow
from app.runs.queries import create_run, save_plans
from planner import Call
from planner.model.plan import MODES
from tests.support.plans import TERMINAL, plan


@pytest.fixture
def stored_run(db, make_week):
    """`stored_run(integrated, fixed=...)` stores a run that ended with these plans: its id."""

    def store(integrated=None, *, status="done", others=(), options=None, **rivals):
        integrated = integrated or plan()
        fields = {"vessel", "eta", "discharge_teu", "load_teu"}
        calls = [
            Call(**call.model_dump(include=fields), call_id=call.key)
            for call in (*integrated.calls, *others)
        ]
        job = JobRow(kind="run", priority=0, status=status)
        run = create_run(db, make_week(TERMINAL, calls).id, options or RunOptions(), job)
        if status in ("done", "cancelled"):
            plans = {mode: rivals.get(mode, integrated) for mode in MODES}
            save_plans(db, run.id, {m: p.model_copy(update={"mode": m}) for m, p in plans.items()})
        db.commit()
        return run.id

    return store
