"""What is published outlives an edit of its terminal."""

import pytest

from app.terminals.queries import get_terminal
from app.terminals.renames import FormerNames, Renames, find_renames
from planner import Terminal
from tests.engine.problems import terminal
from tests.publishing.desk import QUAY, at, hour_of, ok, ship
from tests.support.forms import page_text

ONE_BERTH = terminal(berths=1, zones=(1000,), rules={"max_window_h": 6})


def save_form(desk, **typed):
    return desk.press(f"/terminals/{desk.terminal}", f"/terminals/{desk.terminal}", **typed)


def calls_of(desk, week):
    return desk.client.get(f"/api/v1/schedules/{week}").json()["calls"]


def test_the_next_week_is_not_put_on_top_of_a_renamed_berth(desk):
    desk.open_terminal(ONE_BERTH)
    week = desk.published(ship("Last", 165, allowed_berths=("B1",), hours={"B1": 8}))

    desk.edit_terminal(Renames({"B1": "North"}, {"Z1": "Yard"}).applied(ONE_BERTH))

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

    refusal = desk.edit_terminal(ONE_BERTH, 422)["detail"]
    assert "berth B2 cannot be removed yet. It is used by A in the published plan of" in refusal
    assert "zone Z2 cannot be removed" in refusal
    replaced = save_form(desk, **{"berths.1.name": "B3", "berths.1.was": ""})
    assert "berth B2 cannot be removed" in page_text(ok(replaced, 422))
    assert client.get(f"/api/v1{address}").json()["version"] == 1

    desk.withdraw(week)
    desk.edit_terminal(ONE_BERTH)


def test_the_api_takes_a_rename_that_the_order_does_not_show(desk):
    week = desk.published(ship("A", 10, allowed_berths=("B2",)))
    wider = Renames({"B2": "New", "B3": "East"}, {}).applied(terminal(3, (1000, 1000)))

    desk.edit_terminal(wider, 422)
    assert "has no berth B9" in desk.edit_terminal(wider, 422, rename_berth="B9=East")["detail"]
    desk.edit_terminal(wider, rename_berth="B2=East")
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

    desk.edit_terminal(QUAY.model_copy(update={"timezone": "Asia/Seoul"}))

    etas = [call["eta"] for call in calls_of(desk, week) + calls_of(desk, typed)]
    assert etas == [f"{at(hour).isoformat()}+09:00" for hour in (10, 19, 10)]


def test_a_rename_that_was_never_carried_over_blocks_other_weeks_until_it_is_mended(desk, db):
    first, second = desk.published(ship("A", 10)), desk.published(ship("B", 30), name="Week 2")
    get_terminal(db, desk.terminal).definition = Renames({"B1": "N", "B2": "S"}, {}).applied(QUAY)
    db.commit()
    third = desk.week(ship("C", 10), name="Week 3")

    assert "Replan and publish Week 1 first" in desk.publish(desk.plan(third), 409)["detail"]
    for week in (first, second):
        desk.publish(desk.replan(week))
    desk.publish(desk.plan(third))


def test_named_berths_become_sections_of_one_quay(desk):
    week = desk.published(ship("A", 10, loa_m=200, allowed_berths=("B2",)))
    sections = [{"name": f"B{n + 1}", "from_m": 300 * n, "to_m": 300 * n + 300} for n in (0, 1)]
    document = QUAY.model_dump()
    document["berths"] = [{"name": "Quay", "teu_per_h": 100, "length_m": 600, "sections": sections}]
    document["zones"] = [
        zone | {"distance_m": {"Quay": 100}, "opposite_m": {"Quay": 300}}
        for zone in document["zones"]
    ]
    quay = Terminal.model_validate(document)

    desk.edit_terminal(quay)
    desk.edit_terminal(Renames({"B2": "East"}, {}).applied(quay))

    assert calls_of(desk, week)[0]["allowed_berths"] == ["East"]
    assert desk.publish(desk.replan(week))["change_count"] == 0
