from datetime import date

import pytest

from app.core.formats.runs import Improvement, RunOptions, RunProgress
from app.core.jobs import states as jobs
from app.runs.pages.progress_curve import Stretch, progress_curve
from app.runs.queries import get_run, list_runs, save_progress
from tests.support.forms import field_errors, form_values, page_text, submit
from tests.support.samples import golden_calls


@pytest.fixture
def press_plan(client, week):
    def press_plan(**typed):
        address = f"/schedules/{week.id}"
        return client.post(f"{address}/runs", data=form_values(client.get(address)) | typed)

    return press_plan


@pytest.fixture
def running(db, press_plan):
    """A run that the test holds as a worker would."""
    press_plan()
    job = jobs.claim(db, get_run(db, 1).job.id)
    db.commit()
    return jobs.Claim(job.id, job.attempt)


def test_a_first_visit_leads_to_a_terminal_and_then_to_an_upload(client):
    assert 'class="button primary" href="/terminals/new"' in client.get("/").text
    submit(client, client.get("/terminals/new"), {"name": "Quay", "timezone": "UTC"})
    assert 'class="button primary" href="/terminals/1/upload"' in client.get("/").text


def test_the_next_step_follows_the_week(client, week, press_plan, work):
    assert "Plan this week" in page_text(client.get("/"))
    press_plan(seconds="0.2")
    assert "Watch the run" in page_text(client.get("/"))
    work()
    assert "Planned 55 vessel hours" in page_text(client.get("/"))
    assert client.get("/runs/1/progress").status_code == 204
    assert client.get("/runs/1").url.path == "/runs/1/comparison"

    changed = page_text(submit(client, client.get("/schedules/1/calls/0"), {"load_teu": "10"}))
    assert "Calls changed since" in changed
    assert "Terminal changed since" not in changed
    assert "Plan out of date" in page_text(client.get("/"))
    submit(client, client.get("/terminals/1"), {"rules.mooring_h": "2"})
    assert "Terminal changed since" in page_text(client.get("/schedules/1"))


def test_the_choices_reach_the_run_and_are_offered_again(db, press_plan):
    start = min(call.eta for call in golden_calls()).date()
    press_plan(horizon="repeating", start=str(start), days="7", seconds="3", seed="9")
    press_plan()
    expected = RunOptions(
        horizon="repeating", start=start, days=7, seconds=3, seed=9, surround=True, robust=True
    )
    assert [run.options for run in list_runs(db, 1)] == [expected, expected]


def test_a_bad_setting_unfolds_with_its_fault(db, press_plan):
    refused = press_plan(seconds="0")
    assert field_errors(refused) == {"seconds": "Must be more than 0."}
    assert "<details open>" in refused.text
    assert not list_runs(db, 1)


def test_a_period_without_calls_is_explained(press_plan):
    refused = press_plan(start=str(date(2031, 1, 1)))
    assert "No call is due in the period from 2031-01-01" in page_text(refused)
    assert form_values(refused)["start"] == "2031-01-01"


def test_the_run_page_says_what_is_happening(client, db, running):
    save_progress(db, 1, RunProgress(stage="compiling"))
    db.commit()
    assert "Compiling the search" in page_text(client.get("/runs/1"))
    figures = {"objective": 1234.5, "vessel_hours": 1234.5, "truck_wait_hours": 70}
    save_progress(db, 1, RunProgress(stage="integrated", **figures))
    db.commit()
    assert "Vessel hours 1,234.5" in page_text(client.get("/runs/1/progress"))
    assert "Stopping" in page_text(client.post("/runs/1/stop"))


def test_a_run_stopped_in_the_queue_says_that_it_has_no_plan(client, press_plan):
    assert "Waiting for a worker" in page_text(press_plan())
    assert "stopped before it had a plan" in page_text(client.post("/runs/1/stop"))


def test_a_failed_run_gives_its_reason_and_another_try(client, db, running):
    jobs.finish(db, running, "Out of memory.")
    db.commit()
    assert "Run failed" in page_text(client.get("/"))
    failed = client.get("/runs/1")
    assert "Out of memory." in page_text(failed)
    assert client.post("/schedules/1/runs", data=form_values(failed)).url.path == "/runs/2"


def test_the_curve_steps_down_and_marks_where_a_rule_was_broken():
    history = [
        Improvement(seconds=1, objective=200, feasible=False),
        Improvement(seconds=2, objective=100, feasible=True),
    ]
    assert progress_curve(RunProgress(seconds=5, history=history), 10).stretches == [
        Stretch("10.00,0.00 20.00,0.00 20.00,100.00", feasible=False),
        Stretch("20.00,100.00 50.00,100.00 50.00,100.00", feasible=True),
    ]


def test_a_week_is_renamed_and_deleted(client, week):
    assert "name" in field_errors(client.post("/schedules/1/name", data={"name": " "}))
    assert "<h1>Week 12</h1>" in client.post("/schedules/1/name", data={"name": "Week 12"}).text
    assert client.post("/schedules/1/delete", data={"version": 7}).status_code == 409
    client.post("/schedules/1/delete", data={"version": 1})
    assert client.get("/schedules/1").status_code == 404


@pytest.mark.parametrize("address", ["/nowhere", "/runs/9", "/terminals/x", "/schedules/1/calls/2"])
def test_a_missing_page_is_a_page_with_a_way_back(client, week, address):
    missing = client.get(address)
    assert missing.status_code == 404
    assert "See the weeks" in page_text(missing)
