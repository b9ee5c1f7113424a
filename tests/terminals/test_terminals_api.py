import tomllib

import pytest
from fastapi.encoders import jsonable_encoder

from tests.support.samples import GOLDEN


@pytest.fixture
def terminal():
    return jsonable_encoder(tomllib.loads((GOLDEN / "weekday-gate/terminal.toml").read_text()))


def test_a_terminal_goes_in_as_its_file_and_can_be_sent_back(client, terminal):
    made = client.post("/api/v1/terminals", json=terminal)
    assert made.status_code == 201
    address = f"/api/v1/terminals/{made.json()['id']}"
    stored = client.get(address).json()["terminal"]
    assert stored["gate"]["shifts"] == terminal["gate"]["shifts"]
    assert client.put(f"{address}?version=1", json={**stored, "name": "New"}).json()["version"] == 2
    assert client.put(f"{address}?version=1", json=stored).status_code == 409
    assert [one["name"] for one in client.get("/api/v1/terminals").json()] == ["New"]


def test_every_fault_is_named_and_nothing_is_saved(client, terminal):
    terminal["berths"][1]["teu_per_h"] = -1
    terminal["gate"]["lane"] = 2
    del terminal["timezone"]
    answer = client.post("/api/v1/terminals", json=terminal)
    assert answer.status_code == 422
    fields = [message.split(":")[0] for message in answer.json()["messages"]]
    assert fields == ["timezone", "gate.lane", "berths[2].teu_per_h"]
    assert client.get("/api/v1/terminals").json() == []


def test_a_terminals_schedules_can_be_read(client, week):
    (listed,) = client.get(f"/api/v1/terminals/{week.terminal_id}/schedules").json()
    schedule = client.get(f"/api/v1/schedules/{listed['id']}").json()
    assert listed["call_count"] == len(schedule["calls"]) == 2
