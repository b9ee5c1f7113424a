"""`quaygate serve` as a real process, with its real worker."""

import signal
import socket

import httpx
import pytest

from app.jobs.runs import start_run
from app.store.documents import RunOptions
from planner import InputError
from tests.support.processes import address_of, command, has_ended, quaygate
from tests.support.samples import reference_week
from tests.support.waiting import eventually


def test_a_killed_worker_is_replaced_and_a_killed_server_leaves_none(settings, week):
    with quaygate(settings, "serve", "--port", "0") as server:
        address = address_of(server)
        assert address.startswith("http://127.0.0.1:")
        (first,) = eventually(server.children)
        first.kill()
        api = f"{address}/api/v1"
        run = httpx.post(f"{api}/schedules/{week.id}/runs", json={"seconds": 0.1}).json()
        eventually(lambda: httpx.get(f"{api}/runs/{run['id']}").json()["status"] == "done", 200)
        (second,) = server.children()
        server.kill()
        assert eventually(lambda: has_ended(second))


def test_a_server_that_is_told_to_stop_hands_its_run_back(settings, services, db, make_week):
    run = start_run(db, services.queue, make_week(*reference_week()).id, RunOptions(seconds=600))

    def job():
        db.refresh(run.job)
        return run.job.status, run.job.attempt, run.job.crashes

    with quaygate(settings, "serve", "--port", "0") as server:
        eventually(lambda: job() == ("running", 1, 0), 60)
        (worker,) = server.children()
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
        assert has_ended(worker)
    assert job() == ("queued", 1, 0)
    assert services.queue.waiting() == {run.job.id}


def test_a_busy_port_is_explained(settings):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=f"Port {port} is in use"):
            command(settings, "serve", "--port", port)
