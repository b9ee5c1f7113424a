from concurrent.futures import ThreadPoolExecutor

import pytest

from app.runs import starting


@pytest.fixture
def settings(each_database):
    return each_database


def test_runs_past_the_limit_are_refused_until_one_leaves_the_queue(client, week, monkeypatch):
    monkeypatch.setattr(starting, "MAX_QUEUED_RUNS", 2)
    runs = f"/api/v1/schedules/{week.id}/runs"
    with ThreadPoolExecutor(6) as pool:
        answers = sorted(pool.map(client.post, [runs] * 6), key=lambda answer: answer.status_code)
    assert [answer.status_code for answer in answers] == [202, 202, 429, 429, 429, 429]
    assert "2 runs are already waiting" in answers[-1].json()["detail"]
    assert client.post(f"/schedules/{week.id}/runs").status_code == 429
    assert len(client.get(runs).json()) == 2
    client.post(f"{answers[0].headers['Location']}/cancel")
    assert client.post(runs).status_code == 202
