"""Jobs through crashes, races and lost messages, on every kind of queue."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text
from sqlalchemy.exc import OperationalError

from app.core import database
from app.core.jobs import states as jobs
from app.core.jobs.attempt import Attempt
from app.core.jobs.sweeper import SILENCE_S, Sweeper
from app.core.jobs.worker import Worker
from app.core.tables.jobs import JobRow
from planner import InputError
from tests.support.waiting import eventually


@pytest.fixture
def settings(each_queue):
    return each_queue


class Office:
    """Jobs that only note that they were saved, and a sweeper on a clock that the test moves."""

    def __init__(self, services):
        self.services, self.saved, self.seconds = services, [], 0
        self.sweeper = Sweeper(services, clock=lambda: self.seconds)

    def submit(self, priority=0):
        with self.services.database.session() as db:
            db.add(job := JobRow(kind="note", priority=priority))
        self.services.queue.send(job)
        return job.id

    def note(self, attempt):
        return lambda db: self.saved.append(attempt.claim)

    def work(self, handler=None):
        Worker(self.services, {"note": handler or self.note}).drain()

    def do(self, change, *arguments):
        with self.services.database.session() as db:
            return change(db, *arguments)

    def job(self, job_id):
        return self.do(lambda db: db.get(JobRow, job_id))

    def pass_silence(self, meanwhile=lambda: None):
        self.sweeper.sweep()
        meanwhile()
        self.seconds += SILENCE_S
        self.sweeper.sweep()


@pytest.fixture
def office(services):
    return Office(services)


def test_higher_priority_goes_first_then_the_oldest(office):
    first, second, urgent = office.submit(), office.submit(), office.submit(priority=100)
    office.work()
    assert office.saved == [(urgent, 1), (first, 1), (second, 1)]


def test_of_many_workers_one_gets_the_job(office):
    job_id, together = office.submit(), threading.Barrier(6)

    def claim(_):
        together.wait()
        return office.do(jobs.claim, job_id)

    with ThreadPoolExecutor(6) as pool:
        assert sum(job is not None for job in pool.map(claim, range(6))) == 1


def test_a_lost_message_is_sent_again_once(office):
    job_id = office.submit()
    office.services.queue.huey.storage.flush_queue()
    office.pass_silence()
    assert office.services.queue.huey.pending_count() == 1
    office.work()
    assert office.saved == [(job_id, 1)]


def test_a_silent_workers_job_is_redone_and_its_late_results_dropped(office):
    job_id = office.submit()
    silent = Attempt(office.services, office.do(jobs.claim, job_id))
    office.pass_silence()

    def overlap(attempt):
        silent.carry_out(office.note)
        return office.note(attempt)

    office.work(overlap)
    assert office.saved == [(job_id, 2)]
    assert office.job(job_id).status == "done"


def test_a_new_worker_takes_the_interrupted_job_before_the_next(office):
    interrupted, following = office.submit(), office.submit()
    office.services.queue.huey.dequeue()
    office.do(jobs.claim, interrupted)

    def pause(_seconds):
        office.seconds += SILENCE_S / 2

    office.sweeper.settle(pause)
    office.work()
    assert office.saved == [(interrupted, 2), (following, 1)]


def test_a_worker_that_beats_keeps_its_job(office):
    job_id = office.submit()
    office.do(jobs.claim, job_id)
    office.pass_silence(meanwhile=lambda: office.do(jobs.beat, jobs.Claim(job_id, 1)))
    assert office.job(job_id).status == "running"


@pytest.mark.parametrize("each_queue", ["sqlite"], indirect=True)
def test_a_new_worker_waits_for_one_beat_of_a_living_one(office, each_queue):
    job_id, pauses = office.submit(), []
    office.do(jobs.claim, job_id)
    office.sweeper.settle(lambda _: pauses.append(office.do(jobs.beat, jobs.Claim(job_id, 1))))
    assert (len(pauses), office.job(job_id).status) == (1, "running")


@pytest.mark.parametrize("each_queue", ["postgres"], indirect=True)
def test_a_worker_that_freezes_in_mid_beat_loses_its_lock(office, each_queue, monkeypatch):
    monkeypatch.setattr(database, "LONGEST_PAUSE_S", 0.2)
    job_id = office.submit()
    office.do(jobs.claim, job_id)
    with pytest.raises(OperationalError), office.services.database.brief_session() as frozen:
        monkeypatch.undo()
        jobs.beat(frozen, jobs.Claim(job_id, 1))
        office.pass_silence()
    assert office.job(job_id).status == "queued"


def test_a_job_that_keeps_killing_workers_fails_with_the_reason(office):
    job_id = office.submit()
    for _ in range(jobs.MAX_CRASHES):
        assert office.do(jobs.claim, job_id)
        office.pass_silence()
    job = office.job(job_id)
    assert job.status == "failed"
    assert "worker died 5 times" in job.error


def test_a_cancelled_job_is_not_redone_when_its_worker_dies(office):
    job_id = office.submit()
    office.do(jobs.claim, job_id)
    office.do(jobs.request_cancel, job_id)
    office.pass_silence()
    assert office.job(job_id).status == "cancelled"


def test_a_job_handed_back_is_redone_and_counts_no_crash(office):
    job_id = office.submit()
    Attempt(office.services, office.do(jobs.claim, job_id)).hand_back()
    office.work()
    assert (office.saved, office.job(job_id).crashes) == ([(job_id, 2)], 0)


@pytest.mark.parametrize("error", [InputError("no berth fits"), KeyError("no berth fits")])
def test_an_error_fails_the_job_and_spares_the_worker(office, error):
    bad, good = office.submit(), office.submit()

    def handler(attempt):
        if attempt.job.id == bad:
            raise error

    office.work(handler)
    assert (office.job(bad).status, office.job(good).status) == ("failed", "done")
    assert "no berth fits" in office.job(bad).error


@pytest.mark.parametrize("each_queue", ["postgres"], indirect=True)
def test_a_job_outlives_dropped_connections(office, each_queue, monkeypatch):
    monkeypatch.setattr("app.core.jobs.attempt.HEARTBEAT_S", 0.02)
    job_id = office.submit()

    def handler(attempt):
        with office.services.database.session() as db:
            others = "datname = current_database() AND pid <> pg_backend_pid()"
            db.execute(
                text(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}")
            )
        eventually(lambda: office.job(job_id).heartbeats)
        return office.note(attempt)

    Worker(office.services, {"note": handler}).perform(job_id)
    assert office.saved == [(job_id, 1)]
