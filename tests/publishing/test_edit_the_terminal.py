"""What is published outlives an edit of its terminal."""

import pytest

from app.terminals.renames import FormerNames, Renames, find_renames
from tests.engine.problems import terminal
from tests.publishing.desk import QUAY, at, hour_of, ok, ship
from tests.support.forms import page_text

ONE_BERTH = terminal(berths=1, zones=(1000,), rules={"max_window_h": 6})


def put(desk, definition, status=200, **params):
    address = f"/api/v1/terminals/{desk.terminal}"
    params["version"] = desk.client.get(address).json()["version"]
    body = definition.model_dump(mode="json")
    return ok(desk.client.put(address, json=body, params=params), status).json()


def save_form(desk, **typed):
    return desk.press(f"/terminals/{desk.terminal}", f"/terminals/{desk.terminal}", **typed)


def calls_of(desk, week):
    return desk.client.get(f"/api/v1/schedules/{week}").json()["calls"]


def test_the_next_week_is_not_put_on_top_of_a_renamed_berth(desk):
    desk.open_terminal(ONE_BERTH)
    week = desk.published(ship("Last", 165, allowed_berths=("B1",), hours={"B1": 8}))

    put(desk, Renames({"B1": "North"}, {"Z1": "Yard"}).applied(ONE_BERTH))

    first = desk.planned(desk.plan(desk.week(ship("First", 170, load=0, discharge=100))))["First"]
    assert (first["berth"], hour_of(first["work_starts"])) == ("North", 173)
    (call,), (window,) = calls_of(desk, week), desk.windows()
    assert (call["allowed_berths"], call["hours"]) == (["North"], {"North": 8})
    assert (window["zone"], window["previous"]["zone"], window["sequence"]) == ("Yard", "Z1", 1)
    assert desk.publish(desk.replan(week, now_h=200))["change_count"] == 0


def test_two_names_swapped_in_the_form_carry_a_draft_and_its_pins(desk):
    draft = desk.draft(desk.plan(desk.week(ship("A", 10))))
    ok(desk.edit(draft, "A", berth="B2", order="", pin="berth"))

    ok(save_form(desk, **{"berths.0.name": "B2", "berths.1.name": "B1"}))

    assert desk.drafted(draft)["A"].berth == "B1"
    assert "Revision 1 is published" in page_text(desk.press(*[f"{draft}/publish"] * 2))
    assert desk.planned(desk.replan(1))["A"]["berth"] == "B1"


def test_a_place_in_use_cannot_be_removed_until_its_week_is_withdrawn(desk, client):
    week = desk.published(ship("A", 10, allowed_berths=("B2",)))
    address = f"/terminals/{desk.terminal}"

    refusal = put(desk, ONE_BERTH, 422)["detail"]
    assert "berth B2 cannot be removed yet. It is used by A in the published plan of" in refusal
    assert "zone Z2 cannot be removed" in refusal
    replaced = save_form(desk, **{"berths.1.name": "B3", "berths.1.was": ""})
    assert "berth B2 cannot be removed" in page_text(ok(replaced, 422))
    assert client.get(f"/api/v1{address}").json()["version"] == 1

    ok(client.post(f"/api/v1/schedules/{week}/withdraw", json={"replaces": 1}), 201)
    put(desk, ONE_BERTH)


def test_the_api_takes_a_rename_that_the_order_does_not_show(desk):
    week = desk.published(ship("A", 10, allowed_berths=("B2",)))
    wider = Renames({"B2": "New", "B3": "East"}, {}).applied(terminal(3, (1000, 1000)))

    put(desk, wider, 422)
    assert "has no berth B9" in put(desk, wider, 422, rename_berth="B9=East")["detail"]
    put(desk, wider, rename_berth="B2=East")
    assert calls_of(desk, week)[0]["allowed_berths"] == ["East"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [("B2 B1", {}), ("X Y", {"B1": "X", "B2": "Y"}), ("B2 X", {}), ("B1 X", {"B2": "X"})],
)
def test_a_new_name_where_an_old_one_stood_is_a_rename(names, expected):
    new = Renames(dict(zip(("B1", "B2"), names.split(), strict=True)), {}).applied(QUAY)

    assert find_renames(QUAY, new, FormerNames()).berths == expected


def test_correcting_the_time_zone_keeps_times_as_they_were_written(desk, client):
    rows = f"vessel,eta,discharge_teu,load_teu\nLocal,{at(10)},0,9\nExact,{at(10)}+00:00,0,9"
    uploads = f"/api/v1/terminals/{desk.terminal}/schedules"
    week = ok(client.post(uploads, files={"file": ("week.csv", rows)}), 201).json()["id"]
    typed = desk.week(ship("Typed", 10))

    put(desk, QUAY.model_copy(update={"timezone": "Asia/Seoul"}))

    etas = [call["eta"] for call in calls_of(desk, week) + calls_of(desk, typed)]
    assert etas == [f"{at(hour).isoformat()}+09:00" for hour in (10, 19, 10)]
