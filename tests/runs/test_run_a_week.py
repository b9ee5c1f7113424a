from datetime import timedelta

import pytest

from app.runs import queries as runs
from app.terminals import queries as terminals
from app.weeks import queries as schedules
from tests.support.samples import golden_calls, golden_terminal


@pytest.fixture
def eight_days(make_week):
    first, second = golden_calls()
    late = first.model_copy(update={"vessel": "Late Lark", "eta": first.eta + timedelta(days=8)})
    return make_week(calls=[first, second, late])


def test_a_new_run_waits_in_the_queue(client, week):
    answer = client.post(f"/api/v1/schedules/{week.id}/runs")
    assert answer.status_code == 202
    run = client.get(answer.headers["Location"]).json()
    assert (run["id"], run["status"], run["plans"]) == (answer.json()["id"], "queued", {})
    early = client.get(f"/api/v1/runs/{run['id']}/plans/integrated")
    assert early.status_code == 409
    assert "still queued" in early.json()["detail"]


def test_a_run_gives_the_papers_two_plans(client, finished_run):
    run = client.get(f"/api/v1/runs/{finished_run}").json()
    assert (run["status"], run["progress"]["fraction"]) == ("done", 1)
    assert set(run["plans"]) == {"integrated", "sequential", "fixed"}
    assert run["progress"]["history"][-1]["objective"] == pytest.approx(55, abs=0.05)
    for mode, hours in (("integrated", 55), ("sequential", 59)):
        plan = client.get(f"/api/v1/runs/{finished_run}/plans/{mode}").json()
        assert plan["vessel_hours"] == pytest.approx(hours, abs=0.05)
        assert (plan["mode"], len(plan["calls"])) == (mode, 2)
        assert "profile" not in plan


def test_edits_after_the_start_do_not_reach_the_run(client, db, week, work):
    run_id = client.post(f"/api/v1/schedules/{week.id}/runs", json={"seconds": 0.1}).json()["id"]
    schedules.remove_call(db, week.id, 0, version=1)
    moved = golden_terminal().model_copy(update={"timezone": "Pacific/Fiji"})
    terminals.update_terminal(db, week.terminal_id, moved, version=1)
    db.commit()
    work()
    plan = runs.get_plan(db, run_id, "fixed")
    assert (len(plan.calls), plan.timezone) == (2, golden_terminal().timezone)
    assert runs.get_run(db, run_id).outdated


def test_calls_outside_the_period_are_counted(client, eight_days):
    run = client.post(f"/api/v1/schedules/{eight_days.id}/runs", json={"days": 7}).json()
    assert (run["calls_planned"], run["calls_left_out"]) == (2, 1)


def test_null_options_take_their_defaults(client, week):
    nulls = dict.fromkeys(["seconds", "seed", "horizon", "start", "days"])
    options = client.post(f"/api/v1/schedules/{week.id}/runs", json=nulls).json()["options"]
    assert (options["seconds"], options["horizon"]) == (10, "dated")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"horizon": "repeating"}, "Late Lark"),
        ({"horizon": "weekly"}, "horizon: "),
        ({"horizon": "repeating", "days": 8}, "days must be from 1 to 7"),
        ({"seconds": 0}, "seconds: "),
        ({"seconds": 1e9}, "seconds: "),
        ({"seconds": True}, "seconds: must be a number"),
        ({"seed": 2**70}, "seed: "),
        ({"days": 91}, "days: "),
        ({"start": "2001-01-01", "days": 1}, "No call is due"),
        ({"start": "9999-12-31"}, "start must lie"),
        ({"start": 0}, "start: must be a date"),
        ({"second": 5}, "second: unknown key"),
    ],
)
def test_bad_options_are_refused_before_anything_is_queued(client, eight_days, options, named):
    address = f"/api/v1/schedules/{eight_days.id}/runs"
    answer = client.post(address, json=options)
    assert answer.status_code == 422
    assert named in answer.json()["detail"]
    assert client.get(address).json() == []


def test_the_log_names_the_run(caplog, make_run, week):
    caplog.set_level("INFO", "app")
    run_id = make_run(week, seconds=0.05)
    assert {f"run {run_id}: attempt 1 started", f"run {run_id}: done"} <= set(caplog.messages)
