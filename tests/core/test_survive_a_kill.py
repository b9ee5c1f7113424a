"""Real processes that share only Postgres and Redis. benchmarks/kills.py does this fifty times."""

import pytest

from app.core.formats.runs import RunOptions
from app.core.jobs import sweeper
from app.publishing.planning import start_run
from app.runs.queries import get_plans
from app.runs.starting import stop_run
from tests.support.processes import quaygate
from tests.support.samples import reference_week
from tests.support.waiting import eventually


@pytest.fixture
def settings(each_queue):
    return each_queue.model_copy(update={"threads": 1})


@pytest.mark.parametrize("each_queue", ["postgres+redis"], indirect=True)
def test_another_worker_finishes_a_killed_workers_run(
    settings, services, db, make_week, capfd, each_queue
):
    run = start_run(db, services.queue, make_week(*reference_week()).id, RunOptions(seconds=600))

    def now():
        db.commit()
        db.expire_all()
        return run

    with quaygate(settings, "worker") as first:
        eventually(lambda: now().progress.stage not in (None, "compiling"), 200)
        first.kill()
        first.wait()
    # A clock that skips the silence.
    sweeper.Sweeper(services, clock=iter(range(0, 10**6, 10)).__next__).settle(lambda _: None)
    services.queue.huey.storage.flush_queue()
    with quaygate(settings, "worker"):
        eventually(lambda: now().job.attempt == 2)
        stop_run(db, run.id)
        eventually(lambda: not now().active)
    assert (run.job.attempt, run.job.crashes, len(get_plans(db, run.id))) == (2, 1, 3)
    assert f"run {run.id}: attempt 2 started" in capfd.readouterr().err
