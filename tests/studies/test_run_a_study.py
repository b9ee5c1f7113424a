"""A study's life on the server: shared by workers, stopped, downloaded and deleted."""

import csv
import io
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select

from app.cli import handlers
from app.core.jobs import kernels
from app.core.jobs.kernels import WarmUp
from app.core.jobs.worker import Worker
from app.core.tables.jobs import JobRow
from app.runs import starting as runs
from app.studies import parts as study_parts
from app.studies import queries as studies
from app.studies.jobs import HANDLERS
from app.weeks.queries import delete_schedule
from planner import InputError, Search
from planner import studies as planned_studies
from tests.support.samples import golden_calls, reference_week
from tests.support.waiting import eventually

GRID = {"yard": [1900, 10_000], "gate": [200, 400]}


@pytest.fixture(autouse=True)
def _repeatable_searches(monkeypatch):
    monkeypatch.setattr(study_parts.Part, "search", lambda *_: Search(evaluations=4000, threads=1))


@pytest.fixture
def start(client):
    def start(owner, kind, **options):
        response = client.post(f"/api/v1/{owner}/studies/{kind}", json=options)
        assert response.status_code == 202, response.text
        return response.headers["Location"]

    return start


@pytest.fixture
def work_once(services):
    """Do the job that is next in the queue."""
    Worker(services, handlers.HANDLERS)
    return lambda: services.queue.huey.execute(services.queue.huey.dequeue())


@pytest.fixture
def during_the_search(monkeypatch):
    """`during_the_search(act)` calls `act` in a cell's search, which then waits to be stopped."""

    def arrange(act):
        def plan_cell(*arguments, real=planned_studies.plan_cell):
            act()
            eventually(arguments[-1])
            return real(*arguments)

        monkeypatch.setattr(planned_studies, "plan_cell", plan_cell)

    return arrange


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def count_jobs(db):
    return db.scalar(select(func.count(JobRow.id)))


def test_a_map_is_stored_with_its_plans(client, start, week, work):
    study = start(f"schedules/{week.id}", "capacity", **GRID)
    assert client.get(study).json()["status"] == "queued"
    assert client.get(f"{study}/results.json").status_code == 409

    work()

    state, results = client.get(study).json(), client.get(f"{study}/results.json").json()
    assert (state["status"], state["fraction"]) == ("done", 1)
    assert client.get(f"/api/v1/schedules/{week.id}/studies").json() == [state]
    own = next(c for c in results["cells"] if (c["yard_teu"], c["gate_per_h"]) == (10_000, 200))
    plan = client.get(f"{study}/cells/{own['number']}/plans/sequential").json()
    assert (plan["vessel_hours"], plan["breakdown"]) == (59, own["sequential"]["breakdown"])
    rows = rows_of(client.get(f"{study}/results.csv"))
    assert [float(row["vessel_hours"]) for row in rows[4:]] == [55, 59, 50, 50]
    for missing in ("cells/5/plans/integrated", "cells/1/plans/fixed", "results.pdf"):
        assert client.get(f"{study}/{missing}").status_code == 404


def test_a_run_goes_before_the_rest_of_a_study(client, start, week, work_once):
    study = start(f"schedules/{week.id}", "capacity", **GRID)
    work_once()
    run = client.post(f"/api/v1/schedules/{week.id}/runs", json={"seconds": 0.05})

    work_once()

    assert client.get(run.headers["Location"]).json()["status"] == "done"
    state = client.get(study).json()
    assert (state["status"], state["fraction"]) == ("running", 0.25)


def test_cells_done_in_any_order_never_show_more_capacity_as_worse(
    client, start, make_week, services, db
):
    grid = {"yard": [20_000, 20_100, 20_200, 20_300], "gate": [130], "horizon": "repeating"}
    study = start(f"schedules/{make_week(*reference_week()).id}", "capacity", **grid)

    # The largest is planned first, with no neighbour to start from, and so does worst.
    first, second, third, largest = (part.job_id for part in studies.get_study(db, 1).parts)
    Worker(services, handlers.HANDLERS).perform(largest)
    alone = client.get(f"{study}/cells/4/plans/integrated").json()["vessel_hours"]
    for job_id in (first, second, third):
        Worker(services, handlers.HANDLERS).perform(job_id)

    cells = client.get(f"{study}/results.json").json()["cells"]
    hours = [cell["integrated"]["vessel_hours"] for cell in cells]
    assert hours == sorted(hours, reverse=True)
    assert client.get(f"{study}/cells/4/plans/integrated").json()["vessel_hours"] == hours[-1]
    assert hours[-1] < alone


def test_stop_keeps_whole_cells_only(client, start, week, work, work_once, during_the_search):
    study = start(f"schedules/{week.id}", "capacity", yard=[10_000], gate=[200, 300, 400])
    work_once()
    answers = []
    during_the_search(lambda: answers.append(client.post(f"{study}/cancel").json()))

    work()

    assert [(answer["status"], answer["stopping"]) for answer in answers] == [("running", True)]
    assert client.get(study).json()["status"] == "cancelled"
    assert [c["gate_per_h"] for c in client.get(f"{study}/results.json").json()["cells"]] == [200]
    assert "stopped after 1 of 3 cells" in client.get("/studies/1").text


def test_no_part_loads_the_engine_beside_the_warm_up(client, start, week, work, monkeypatch):
    compiling = WarmUp()
    compiling.compiling = True
    monkeypatch.setattr(kernels, "warm_up", lambda: compiling)
    monkeypatch.setitem(sys.modules, "planner.studies.capacity", None)
    study = start(f"schedules/{week.id}", "capacity", **GRID)

    with ThreadPoolExecutor() as pool:
        pool.submit(work)
        try:
            eventually(lambda: "Compiling the search" in client.get("/studies/1/progress").text)
        finally:
            client.post(f"{study}/cancel")

    state = client.get(study).json()
    assert (state["status"], state["errors"]) == ("cancelled", [])


def test_a_failed_cell_is_reported_and_the_others_are_kept(
    client, start, week, work, work_once, monkeypatch
):
    def fail(*_):
        raise InputError("This gate would need five years.")

    study = start(f"schedules/{week.id}", "capacity", yard=[10_000], gate=[200, 400])
    with monkeypatch.context() as patch:
        patch.setattr(planned_studies, "plan_cell", fail)
        work_once()
    work()

    state = client.get(study).json()
    assert (state["status"], state["errors"]) == ("failed", ["This gate would need five years."])
    page = client.get("/studies/1").text
    assert "would need five years" in page
    assert "10,000 TEU and 400 trucks an hour" in page


def test_a_stress_test_keeps_names_as_text(client, start, make_week, make_run, work):
    calls = [call.model_copy(update={"vessel": f"={call.vessel}·船"}) for call in golden_calls()]
    run_id = make_run(make_week(calls=calls), seconds=0.05)
    study = start(f"runs/{run_id}", "stress", weeks=5, eta_spread_h=None, late_ships="reorder")

    work()

    plans = client.get(f"{study}/results.json").json()["plans"]
    assert list(plans) == ["integrated", "sequential", "fixed"]
    assert {(plan["weeks"], plan["eta_spread_h"]) for plan in plans.values()} == {(5, 2)}
    assert {plan["late_ships"] for plan in plans.values()} == {"reorder"}
    assert "Late ships are reordered" in client.get(study.removeprefix("/api/v1")).text
    rows = rows_of(client.get(f"{study}/results.csv"))
    assert float(rows[0]["p90"]) == plans["integrated"]["vessel_hours"]["p90"]
    assert {row["vessel"] for row in rows} == {"", "'=A·船", "'=B·船"}


@pytest.mark.parametrize(
    ("kind", "options", "status", "message"),
    [
        ("capacity", {"yard": []}, 422, "yard"),
        ("capacity", {"gate": [1e7]}, 422, "No terminal can have"),
        ("capacity", {"yard": list(range(1, 99))}, 422, "400 cells"),
        ("capacity", {"seconds": 61}, 422, "seconds"),
        ("tradeoff", {"start": "2030-01-01"}, 422, "No call is due"),
        ("tradeoff", {"weeks": 3}, 422, "weeks: unknown key"),
    ],
)
def test_a_refused_study_leaves_nothing(client, week, db, kind, options, status, message):
    response = client.post(f"/api/v1/schedules/{week.id}/studies/{kind}", json=options)

    assert response.status_code == status
    assert message in response.json()["detail"]
    assert count_jobs(db) == 0


def test_a_stress_test_needs_a_run_that_has_ended(client, week):
    run = client.post(f"/api/v1/schedules/{week.id}/runs").headers["Location"]

    assert client.post(f"{run}/studies/stress").status_code == 409


def test_only_so_many_studies_wait(client, start, week, monkeypatch):
    monkeypatch.setattr(studies, "MAX_UNFINISHED", 1)
    first = start(f"schedules/{week.id}", "tradeoff")

    assert client.post(f"/api/v1/schedules/{week.id}/studies/tradeoff").status_code == 429
    client.post(f"{first}/cancel")
    assert "stopped before it had a result" in client.get("/studies/1").text
    start(f"schedules/{week.id}", "tradeoff")


def test_every_kind_has_a_handler_below_a_runs_priority():
    assert HANDLERS.keys() == studies.PRIORITIES.keys()
    assert max(studies.PRIORITIES.values()) + 1 < runs.PRIORITY


class TestDeleting:
    @pytest.fixture
    def settings(self, each_database):
        return each_database

    def test_a_week_takes_its_studies_and_their_jobs_along(
        self, client, start, make_week, services, db, work, during_the_search
    ):
        doomed, kept = make_week(), make_week()
        gone = start(f"schedules/{doomed.id}", "capacity", **GRID)
        stays = start(f"schedules/{kept.id}", "capacity", yard=[10_000], gate=[200])

        def delete():
            with services.database.session() as other:
                delete_schedule(other, doomed.id)
            planned_studies.plan_cell = real

        real = planned_studies.plan_cell
        during_the_search(delete)
        work()

        assert client.get(gone).status_code == 404
        assert (client.get(stays).json()["status"], count_jobs(db)) == ("done", 1)
        assert client.delete(stays).status_code == 204
        assert count_jobs(db) == 0
