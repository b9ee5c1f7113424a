import pytest

from app.core.tables.studies import StudyRow
from app.runs.queries import get_run
from app.terminals.queries import create_terminal
from app.weeks.queries import create_schedule
from planner import Call, Terminal
from planner.intake import read_ship_list
from tests.support.forms import field_errors, page_text, submit
from tests.support.processes import command

TIDE = {"depth_m": 15, "heights": [{"at": f"2027-01-0{day}T00:00", "m": day} for day in (1, 9)]}
QUAY = {
    "name": "Quay",
    "timezone": "UTC",
    "gate": {"lanes": 1, "trucks_per_lane_h": 30},
    "berths": [{"name": "Q", "length_m": 900, "teu_per_h": 100}],
}
SHIPS = "/api/v1/terminals/1/ships"


def call(vessel, **more):
    return Call(vessel=vessel, eta="2027-01-04T08:00", discharge_teu=100, load_teu=0, **more)


@pytest.fixture
def add_week(db):
    def add(*calls, **terminal):
        if terminal or not add.weeks:
            add.terminal = create_terminal(db, Terminal.model_validate(QUAY | terminal)).id
        add.weeks.append(create_schedule(db, add.terminal, "Week", calls).id)
        db.commit()
        return add.weeks[-1]

    add.weeks = []
    return add


def figures(client, week, name="loa"):
    calls = client.get(f"/api/v1/schedules/{week}/ships").json()
    return [(one[f"{name}_m"], one[f"{name}_from"]) for one in calls]


def test_a_ship_is_known_by_her_number_or_else_by_her_name(client, add_week):
    add_week(call("Alder Bay", imo="9000001", loa_m=300), call("TBN", loa_m=200))
    week = add_week(
        call("Renamed", imo="IMO 9000001"),
        call("M/V ALDER-BAY"),
        call("Alder Bay", imo="9000002"),
        call("TBN"),
    )
    assert figures(client, week) == [(300, "remembered")] * 2 + [(None, "missing")] * 2
    assert figures(client, add_week(call("Alder Bay"), name="Elsewhere")) == [(None, "missing")]


@pytest.mark.parametrize("name", ["TBC", "TBN 2", "Feeder", "BARGE", "Dummy", "To be named"])
def test_a_name_that_stands_for_any_ship_gives_the_next_one_no_length(client, add_week, name):
    add_week(call(name, loa_m=200), call("Barge 12", loa_m=90))
    week = add_week(call(name), call("Barge 12"))
    assert figures(client, week) == [(None, "missing"), (90, "remembered")]


def test_a_weeks_own_length_wins_there_and_an_entered_one_elsewhere(client, add_week):
    bare = add_week(call("A"))
    client.post(SHIPS, json=[{"name": "A", "loa_m": 300}])
    assert figures(client, add_week(call("A", loa_m=30))) == [(30, "week")]
    assert figures(client, bare) == [(300, "remembered")]


def test_the_deepest_draft_is_remembered_and_marked(client, add_week):
    add_week(call("A", loa_m=300, draft_m=14), tide=TIDE)
    add_week(call("A", draft_m=11))
    week = add_week(call("A"), call("B", loa_m=100))
    assert figures(client, week, "draft") == [(14, "remembered"), (None, "none")]
    text = page_text(client.get(f"/schedules/{week}"))
    assert "300 m long (remembered) · 14 m draft (deepest known)" in text
    assert "1 call has no draft" in text
    typed = {"others": "", "ships.0.draft_m": "9"}
    submit(client, client.get(f"/schedules/{week}/ships"), typed)
    assert figures(client, week, "draft")[1] == (9, "remembered")


def test_named_berths_use_only_the_ships_that_were_entered(client, add_week):
    add_week(call("A", loa_m=300), berths=[{"name": "B1", "teu_per_h": 100}])
    week = add_week(call("A"), call("B"))
    client.post(SHIPS, json=[{"name": "B", "loa_m": 200}])
    assert figures(client, week) == [(None, "none"), (200, "remembered")]


def test_plan_asks_once_for_each_ship_and_the_rest_may_be_estimated(client, add_week):
    add_week(call("A"), call("A", voyage="2"), call("B"), call("C", loa_m=100))
    assert "2 ships need a length" in page_text(client.get("/schedules/1"))
    asked = client.post("/schedules/1/runs")
    blank = {"others": "", "ships.1.loa_m": ""}
    assert field_errors(submit(client, asked, blank | {"ships.0.loa_m": "984"})) == {
        "ships.0.loa_m": "Must be at most 500."
    }
    rest = submit(client, asked, blank | {"ships.0.loa_m": "300"})
    assert "1 ship has no length yet" in page_text(rest)
    assert "250 m long (estimated)" in page_text(submit(client, rest, {"others": "250"}))
    assert [length for length, _ in figures(client, 1)] == [300, 300, 250, 100]


@pytest.mark.parametrize("horizon", ["dated", "repeating"])
def test_runs_and_studies_get_the_figures_and_a_correction_outdates_them(
    client, db, add_week, horizon
):
    add_week(call("A"))
    client.post(SHIPS, json=[{"name": "A", "loa_m": 300}])
    assert client.post("/api/v1/schedules/1/runs", json={"horizon": horizon}).status_code == 202
    client.post("/api/v1/schedules/1/studies/tradeoff", json={})
    assert get_run(db, 1).calls[0].loa_m == db.get(StudyRow, 1).calls[0].loa_m == 300
    assert client.get("/api/v1/schedules/1").json()["calls"][0]["loa_m"] is None

    client.post(SHIPS, json=[{"name": "Another", "loa_m": 100}])
    assert "changed since" not in page_text(client.get("/schedules/1"))
    submit(client, client.get("/terminals/1/ships"), {"ships.1.loa_m": "310"})
    assert "changed since the last run" in page_text(client.get("/schedules/1"))


def test_a_ship_is_added_looked_up_and_forgotten(client, add_week):
    add_week(call("Alder Bay", loa_m=300))
    page = client.get("/terminals/1/ships")
    assert field_errors(submit(client, page, {"ships.0.name": "Tern"})).keys() == {"ships.0.loa_m"}
    submit(client, page, {"ships.0.name": "Tern", "ships.0.loa_m": "168"})
    found = client.get("/terminals/1/ships", params={"search": "alder"})
    assert "Tern" not in found.text
    submit(client, found, {"ships.1.loa_m": ""})
    assert [ship["name"] for ship in client.get(SHIPS).json()] == ["Tern"]


def test_a_list_is_read_in_feet_or_metres_and_its_bad_rows_are_named(client, add_week):
    add_week(call("A"))
    rows = "Fleet\nShip;IMO No;LOA (ft);Air draft;Draught\nA;9000001;1000;50;14,5\nB;;long\n;;600"
    read = client.post(f"{SHIPS}/file", files={"file": rows}).json()
    assert [note[:17] for note in read["notes"][1:]] == ["Row 4 is left out", "Row 5 is left out"]
    (ship,) = client.get(SHIPS).json()
    assert (ship["imo"], ship["loa_m"], ship["draft_m"]) == ("9000001", 304.8, 14.5)
    refused = client.post("/terminals/1/ships/import", files={"file": "vessel,eta\nA,2027-01-04"})
    assert "No ships were found" in page_text(refused)


def test_a_backup_carries_the_ships(client, settings, add_week, tmp_path):
    add_week(call("A", loa_m=300.25, draft_m=14))
    (ship,) = client.get(SHIPS).json()
    command(settings, "backup", tmp_path / "backup.db")
    client.delete(f"{SHIPS}/{ship['id']}")
    assert client.get(SHIPS).json() == []
    command(settings, "restore", tmp_path / "backup.db", "--replace")
    assert client.get(SHIPS).json() == [ship]


def test_a_list_takes_a_figure_as_a_schedule_would():
    rows = b"vessel;loa;draft\nA;1000 feet;45'6\"\nB;200 mtr;9 m"

    ships = read_ship_list(rows).ships

    assert [(one.loa_m, one.draft_m) for one in ships] == [(304.8, 13.87), (200, 9)]
