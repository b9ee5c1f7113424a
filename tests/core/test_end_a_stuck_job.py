"""A job that ignores Stop or its time is ended, and the next one starts."""

import subprocess
import sys

import pytest

from app.core.formats.runs import RunOptions
from app.core.jobs import states
from app.core.jobs.attempt import OVERRAN, Attempt
from app.core.jobs.patience import GRACE_S, STOP_GRACE_S, Patience
from app.core.tables.jobs import JobRow
from app.publishing.planning import start_run
from app.runs.starting import stop_run
from tests.support.samples import ROOT
from tests.support.waiting import eventually

# A worker whose search is compiled code that never returns. PyDLL keeps the interpreter's lock.
STUCK_WORKER = """
import ctypes, sys
from app.cli.main import main
from app.core.jobs import kernels, patience, worker
from app.runs import job

kernels.WarmUp.run = lambda self: self.ended.set()
library = getattr(ctypes, sys.argv.pop(1))(None)
freezes = isinstance(library, ctypes.PyDLL)
patience.STOP_GRACE_S = 600 if freezes else 0

def solve(*_, should_stop, **__):
    print("searching", flush=True)
    worker.FROZEN_S = 0.5
    while freezes and not should_stop():
        library.usleep(0)
    library.sleep(600)

job.solve = solve
main()
"""


@pytest.fixture
def stuck_worker(settings):
    started = []

    def start(*arguments):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "start_new_session": True}
        command = [sys.executable, "-c", STUCK_WORKER, *arguments]
        started.append(subprocess.Popen(command, cwd=ROOT, env=settings.environment(), **options))
        assert started[-1].stdout.readline() == b"searching\n"
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


def status(db, run):
    db.commit()
    db.expire_all()
    return run.status


def test_a_run_that_ignores_stop_is_ended_and_the_next_starts(services, db, week, stuck_worker):
    first, second = (start_run(db, services.queue, week.id, RunOptions()) for _ in range(2))
    worker = stuck_worker("CDLL", "worker")
    stop_run(db, first.id)
    eventually(lambda: status(db, second) != "queued", 120)
    assert (first.status, first.job.crashes, worker.poll()) == ("cancelled", 0, None)


def test_a_servers_worker_ends_even_if_no_python_can_run(services, db, week, stuck_worker, capfd):
    run = start_run(db, services.queue, week.id, RunOptions())
    worker = stuck_worker("PyDLL", "worker", "--attached")
    stop_run(db, run.id)
    db.commit()
    assert worker.wait(60) == 1
    assert "Timeout" in capfd.readouterr().err


def seconds_until_stuck(attempt):
    return next(second for second in range(1, 1000) if attempt.is_stuck_after(1))


def test_a_job_long_past_its_time_fails_with_the_reason(services, db):
    db.add(job := JobRow(kind="note", priority=0))
    db.flush()
    attempt = Attempt(services, states.claim(db, job.id))
    db.commit()
    attempt.allow(5, calls=0)
    assert seconds_until_stuck(attempt) == 5 + GRACE_S
    attempt.abandon()
    assert (status(db, job), job.error) == ("failed", OVERRAN)


def test_a_laptops_sleep_does_not_count_and_a_large_week_gets_longer():
    small, large = Patience.for_work(600, calls=0), Patience.for_work(600, calls=2000)
    small.spend(8 * 3600, stopped=False)
    assert not small.exhausted
    for _ in range(STOP_GRACE_S):
        small.spend(1, stopped=True)
        large.spend(1, stopped=True)
    assert (small.exhausted, large.exhausted) == (True, False)


def test_runs_and_each_kind_of_study_state_their_time(client, finished_run, work, monkeypatch):
    allowed = {}
    monkeypatch.setattr(
        Attempt, "allow", lambda self, seconds, calls: allowed.update({self.job.kind: seconds})
    )
    week = "/api/v1/schedules/1"
    client.post(f"{week}/runs", json={"seconds": 0.01})
    client.post(f"{week}/studies/capacity", json={"seconds": 0.02, "yard": [9000], "gate": [200]})
    client.post(f"{week}/studies/tradeoff", json={"seconds": 0.02})
    client.post(f"/api/v1/runs/{finished_run}/studies/stress", json={"weeks": 1})
    work()
    assert allowed == {"run": 0.01, "capacity": 0.02, "tradeoff": 0.02, "stress": 10}
