"""The quay in the database of version 0.2.0: all is there, and work goes on from it."""

import pytest

from app.learning.queries import get_learnt
from app.publishing.queries.drafts import get_draft, last_steps
from app.runs.queries import get_plan, get_run
from app.studies.results import searches_of
from app.weeks.queries import get_schedule
from tests.release.quay_installation import at
from tests.support.forms import page_text
from tests.support.furnished import sign_in_as_admin

PAGES = {
    "/terminals/2": "Quayside",
    "/terminals/2/tides": "52 high and low waters",
    "/terminals/2/ships": "Listed",
    "/terminals/2/learn": "S2",
    "/schedules/2": "Deep",
    "/runs/4/comparison": "the exports of the stand-in Early",
    "/runs/4/plans/current/berths": "Split",
    "/schedules/2/revisions/2": "Split",
    "/drafts/2": "Split",
    "/studies/4/plans/1": "the exports of the stand-in Early",
    "/studies/5": "Run 4 in 3 random weeks",
}


@pytest.fixture
def release():
    return "0.2.0"


def test_it_holds_all_that_was_new(db):
    run, current = get_run(db, 4), get_plan(db, 4, "current")
    (step,) = last_steps(db, get_draft(db, 2))

    for plan in (get_plan(db, 4, "integrated"), searches_of(db, 4)[0], step.plan):
        split = next(call for call in plan.calls if call.vessel == "Split")
        assert (plan.feasible, plan.surround, plan.stays) == (True, True, "file")
        assert [part.teu > 0 for part in split.zones] == [True, True]
        assert split.cranes and split.position_m is not None
        assert ("Early", ("load",)) in [(one.vessel, one.without) for one in plan.gave_way]
    assert [(call.position_m, call.cranes) for call in current.calls[:2]] == [(210, 2), (50, 3)]
    assert current.calls[2].loa_m == 150
    assert any(one.stand_in and one.hull_m for one in run.assumptions.constraints.bookings)
    assert run.terminal.tide and run.expected
    assert get_plan(db, 5, "integrated").calls[0].phase == "sailed" and step.held
    assert get_learnt(db, 2).volumes["S2"].load == 1500 and get_learnt(db, 2).spreads
    assert len(get_schedule(db, 3).rulings) == 1


def test_its_pages_open_and_its_week_is_replanned_and_published(client, work):
    sign_in_as_admin(client)
    for address, words in PAGES.items():
        assert words in page_text(client.get(address).raise_for_status()), address
    windows = f"/public/{client.get('/api/v1/terminals/2/link').json()['token']}/windows.json"

    def announced():
        return [(w["uid"], w["cut_off"], w["eta"]) for w in client.get(windows).json()["windows"]]

    before = announced()
    run = client.post("/api/v1/schedules/2/replans", json={"now": at(31)}).json()["id"]
    work()

    assert client.post(f"/api/v1/runs/{run}/plans/integrated/publish").json()["number"] == 3
    assert announced() == before != []
