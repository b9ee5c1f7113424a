import threading

import pytest

from app.core.jobs import attempt, kernels
from app.core.jobs.kernels import WarmUp
from tests.support.samples import reference_week
from tests.support.waiting import PATIENCE_S, eventually


@pytest.fixture(autouse=True)
def _quick_heartbeats(monkeypatch):
    monkeypatch.setattr(attempt, "HEARTBEAT_S", 0.05)


def start(client, week):
    return client.post(f"/api/v1/schedules/{week.id}/runs", json={"seconds": 600}).headers[
        "Location"
    ]


def in_background(work):
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def test_a_queued_run_ends_at_once_and_is_never_planned(client, week, work):
    run = start(client, week)
    assert client.post(f"{run}/cancel").json()["status"] == "cancelled"
    work()
    assert client.get(run).json()["started_at"] is None
    assert "stopped before it had a plan" in client.get(f"{run}/plans/fixed").json()["detail"]


def test_a_running_run_keeps_its_best_plans(client, make_week, work):
    terminal, calls = reference_week()
    run = start(client, make_week(terminal, calls))
    worker = in_background(work)
    eventually(lambda: client.get(run).json()["progress"]["stage"] not in (None, "compiling"), 200)
    assert client.post(f"{run}/cancel").json()["stopping"]
    worker.join(PATIENCE_S)
    stopped = client.get(run).json()
    assert (stopped["status"], stopped["stopping"]) == ("cancelled", False)
    assert stopped["progress"]["fraction"] < 1
    for mode in ("integrated", "sequential", "fixed"):
        assert len(client.get(f"{run}/plans/{mode}").json()["calls"]) == len(calls)


def test_a_run_that_waits_for_the_compiler_says_so_and_can_be_stopped(
    client, week, work, monkeypatch
):
    endless = WarmUp()
    endless.compiling = True
    monkeypatch.setattr(kernels, "warm_up", lambda: endless)
    run = start(client, week)
    worker = in_background(work)
    eventually(lambda: client.get(run).json()["progress"]["stage"] == "compiling")
    client.post(f"{run}/cancel")
    worker.join(PATIENCE_S)
    assert client.get(run).json()["status"] == "cancelled"


def test_a_finished_run_stays_done(client, finished_run):
    assert client.post(f"/api/v1/runs/{finished_run}/cancel").json()["status"] == "done"
