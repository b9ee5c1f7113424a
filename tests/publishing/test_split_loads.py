"""A load in several zones, from the plan to the trucking firms; and its hourly quotas."""

import io

import pytest
from python_calamine import CalamineWorkbook

from planner import Terminal
from tests.engine.problems import terminal
from tests.publishing.desk import Desk, hour_of, ok, ship

RULES = {"max_window_h": 6, "max_zones_per_call": 3}
BLOCKS = terminal(zones=(200, 200, 200), rules=RULES)


@pytest.fixture
def desk(client, services, work):
    return Desk(client, services, work).open_terminal(BLOCKS)


def with_zones(*names):
    site = BLOCKS.model_dump()
    site["zones"] = [z | {"name": n} for z, n in zip(site["zones"], names, strict=True) if n]
    return Terminal.model_validate(site)


def test_every_format_lists_all_zones_and_keeps_the_largest(desk):
    run = desk.plan(desk.week(ship("Split", 20), ship("Whole", 60, load=100)))
    desk.publish(run)

    split, whole = desk.windows()
    assert (split["zone"], split["zones"], whole["zone"]) == ("Z1", ["Z1", "Z2"], "Z1")
    assert split["zone_shares"] == pytest.approx([2 / 3, 1 / 3], abs=0.001)
    assert "zones" not in whole
    rows = desk.rows(f"/api/v1/runs/{run}/plans/integrated/announcement.csv")
    assert [(row["zone"], row["zones"]) for row in rows] == [("Z1", "Z1|Z2"), ("Z1", "Z1")]
    assert desk.events()[split["uid"]]["location"] == "Test, zones Z1, Z2"
    for page in (desk.public, f"/runs/{run}/plans/integrated/announcement"):
        assert "Z1, Z2" in desk.client.get(page).text


def test_a_smaller_part_is_renamed_with_its_zone_and_keeps_it_from_being_removed(desk):
    week = desk.published(ship("Split", 20))

    refusal = desk.edit_terminal(with_zones("Z1", None, "Z3"), 422)
    desk.edit_terminal(with_zones("Z1", "East", "Z3"))

    assert "The zone Z2 cannot be removed yet" in str(refusal)
    (row,) = desk.rows(f"{desk.public}/changes.csv")
    assert (row["change"], row["zones"], row["previous_zones"]) == ("renamed", "Z1|East", "Z1|Z2")
    assert desk.publish(desk.replan(week))["change_count"] == 0


def test_a_load_that_is_scaled_is_not_rezoned(desk):
    week = desk.published(ship("Split", 20))

    desk.change(week, ship("Split", 20, load=277))

    assert desk.publish(desk.replan(week, now_h=10))["change_count"] == 0


def test_quotas_of_a_run_and_of_its_revision(desk):
    week = desk.week(ship("=Odd", 20, load=100), ship("Imports", 60, load=0, discharge=50))
    desk.publish(run := desk.plan(week))

    for plan in (f"/runs/{run}/plans/integrated", f"/schedules/{week}/revisions/1"):
        rows = desk.rows(f"/api/v1{plan}/quotas.csv")
        listed = ok(desk.client.get(f"/api/v1{plan}/quotas.json")).json()["quotas"]
        book = ok(desk.client.get(f"/api/v1{plan}/quotas.xlsx")).content
        cells = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_index(0).to_python()

        assert list(rows[0]) == ["vessel", "voyage", "hour", "trucks"]
        assert (rows[0]["vessel"], listed[0]["vessel"], cells[1][0]) == ("'=Odd", "=Odd", "=Odd")
        assert [hour_of(row["hour"]) for row in rows] == list(range(14, 20))
        counts = [int(row["trucks"]) for row in rows]
        assert counts == [one["trucks"] for one in listed] == [row[3] for row in cells[1:]]
        assert counts == [17, 16, 17, 17, 16, 17]
        assert "All calls: 100 trucks, at most 17" in desk.client.get(f"{plan}/quotas").text
        assert "=Odd: 100 trucks" in desk.client.get(f"{plan}/quotas?call==Odd||1").text
        ok(desk.client.get(f"{plan}/quotas?call=Imports||1"), 404)


def test_a_plan_that_breaks_a_rule_has_no_quotas(desk):
    plan = f"/runs/{desk.plan(desk.week(ship('Too big', 20, load=700)))}/plans/integrated"

    for address in (f"/api/v1{plan}/quotas.csv", f"{plan}/quotas"):
        assert "yard" in ok(desk.client.get(address), 409).text.lower()


def test_altering_the_parts_by_hand_is_a_rezoning(desk):
    week = desk.published(ship("Split", 20))
    draft = desk.draft(desk.replan(week))
    before = desk.drafted(draft)["Split"].zones

    ok(desk.edit(draft, "Split"))
    assert desk.drafted(draft)["Split"].zones == before
    page = ok(desk.edit(draft, "Split", **{"part.0.teu": "120"}))

    assert "Split: zones Z1 (180 TEU), Z2 (120 TEU)" in page.text
    review = desk.client.get(f"{draft}/publish").text
    assert "New zones" in review
    assert "Z1 60%, Z2 40%" in review
    assert "was Z1 66.7%, Z2 33.3%" in review
    ok(desk.press(f"{draft}/publish", f"{draft}/publish"))
    assert [(w["change"], w["sequence"]) for w in desk.windows()] == [("rezoned", 1)]


def test_a_part_is_added_or_removed_and_a_slip_is_named(desk):
    draft = desk.draft(desk.plan(desk.week(ship("Split", 20))))

    def parts(typed):
        ok(desk.edit(draft, "Split", **typed))
        call = desk.drafted(draft)["Split"]
        return call.zone, [(part.zone, round(part.teu)) for part in call.zones]

    for typed, says in (
        ({"part.0.teu": "300"}, "leave nothing for this one"),
        ({"part.0.teu": "lots"}, "Enter a number"),
        ({"part.1.zone": "Z3"}, "Fill this in"),
        ({"part.1.teu": "5"}, "Choose a zone"),
        ({"part.1.zone": "Z2", "part.1.teu": "5"}, "Zone Z2 is chosen twice"),
        ({"part.0.zone": "Z9"}, "no zone Z9"),
        ({"zone": ""}, "Choose a zone"),
    ):
        assert says in ok(desk.edit(draft, "Split", **typed), 422).text
    added = parts({"part.1.zone": "Z3", "part.1.teu": "150"})
    assert added == ("Z3", [("Z3", 150), ("Z2", 100), ("Z1", 50)])
    assert parts({"part.0.zone": "", "part.1.teu": "0"}) == ("Z3", [])
