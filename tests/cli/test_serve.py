"""`quaygate serve` as a real process, with its real worker."""

import signal
import socket

import httpx
import pytest

from app.runs.queries import get_run
from planner import InputError
from tests.support.processes import address_of, command, has_ended, quaygate
from tests.support.samples import reference_week
from tests.support.waiting import eventually


def test_a_killed_worker_is_replaced_and_ctrl_c_hands_its_run_back(
    settings, services, db, make_week
):
    week = make_week(*reference_week())

    def job():
        db.expire_all()
        row = get_run(db, 1).job
        return row.status, row.attempt, row.crashes

    with quaygate(settings, "serve", "--port", "0") as server:
        address = address_of(server)
        assert address.startswith("http://127.0.0.1:")
        (first,) = eventually(server.children)
        first.kill()
        httpx.post(f"{address}/api/v1/schedules/{week.id}/runs", json={"seconds": 600}, timeout=60)
        eventually(lambda: job() == ("running", 1, 0))
        (second,) = server.children()
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
        assert has_ended(second)
    assert job() == ("queued", 1, 0)
    assert services.queue.waiting() == {1}


def test_a_killed_server_leaves_no_worker(settings):
    with quaygate(settings, "serve", "--port", "0") as server:
        (worker,) = eventually(server.children)
        server.kill()
        assert eventually(lambda: has_ended(worker))


def test_a_busy_port_is_explained(settings):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=f"Port {port} is in use"):
            command(settings, "serve", "--port", port)
