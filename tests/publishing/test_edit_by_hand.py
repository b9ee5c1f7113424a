import pytest

from app.publishing.drafts import draft_from_plan
from app.runs.queries import get_plan, get_run
from tests.publishing.desk import at, form_at, hour_of, ok, ship
from tests.support.forms import page_text


def times(call):
    moments = (call.window_opens, call.window_closes, call.work_starts)
    return tuple(hour_of(moment.isoformat()) for moment in moments)


@pytest.fixture
def draft(desk):
    """A lies at B1 from 10 to 13, and B at B2 from 11 to 13."""
    week = desk.week(ship("A", 10, allowed_berths=("B1",)), ship("B", 11, load=200))
    return desk.draft(desk.plan(week))


def test_a_move_is_priced_its_window_follows_and_undo_takes_it_back(desk, draft):
    before = desk.drafted(draft)

    text = page_text(ok(desk.edit(draft, "B", berth="B1", order="", zone="Z1")))

    assert "+2.0 vessel hours" in text
    assert "B sails 2.0 h later and has a new window." in text
    assert "Waits 2 h behind A at B1." in text
    assert times(desk.drafted(draft)["B"]) == (7, 13, 13)
    ok(desk.edit(draft, "B", order="1"))
    assert times(desk.drafted(draft)["A"]) == (7, 13, 13)
    for _ in range(2):
        ok(desk.press(draft, f"{draft}/undo"))
    assert desk.drafted(draft) == before


def test_a_typed_window_stays_as_typed_and_if_pinned_the_ship_waits_for_it(desk, draft):
    window = {"opens": at(9).isoformat(), "closes": at(15).isoformat()}

    assert "A's window closes 5 h too late" in page_text(desk.edit(draft, "A", **window))
    assert "A's window closes 5 h too late" in page_text(desk.edit(draft, "B", pin="zone"))
    text = page_text(desk.edit(draft, "A", pin="window"))
    assert "every rule kept" in text
    assert "Waits 5 h for its pinned window" in text


def test_a_pin_that_conflicts_is_named(desk, draft):
    text = page_text(desk.edit(draft, "A", berth="B2", pin="berth"))

    assert "Pins that conflict A is pinned to a berth that cannot take it" in text
    assert "Pinned or frozen: A (berth)." in text


def test_the_pins_ahead_of_a_ship_that_misses_its_deadline_are_named(desk):
    draft = desk.draft(
        desk.plan(desk.week(ship("A", 10), ship("Rush", 10, latest_departure=at(14))))
    )
    ok(desk.edit(draft, "Rush", berth="B1", order="", zone="Z1", pin="berth"))

    text = page_text(desk.edit(draft, "A", berth="B1", order="1", zone="Z1", pin="order"))

    assert "Pinned or frozen: Rush (berth); A (order)." in text


def test_the_rest_is_planned_around_the_pins_which_outlast_publishing(desk, draft, client):
    ok(desk.edit(draft, "B", berth="B1", order="1", pin=["berth", "order"]))
    run = ok(desk.press(draft, f"{draft}/rest")).url.path
    desk.work()
    planned = client.get(run).url.path

    assert planned != draft
    calls = desk.drafted(planned)
    assert (calls["B"].berth, calls["B"].zone, times(calls["A"])[2]) == ("B1", "Z1", 13)
    ok(desk.press(f"{planned}/publish", f"{planned}/publish"))
    assert desk.planned(desk.replan(1))["B"]["berth"] == "B1"
    assert desk.planned(desk.replan(1, keep_pins=False, move_price=0))["B"]["berth"] == "B2"


def test_with_everything_pinned_no_run_is_started(desk, draft, client):
    ok(desk.press(draft, f"{draft}/pins", pins="all"))

    assert "nothing left to plan" in ok(desk.press(draft, f"{draft}/rest")).text
    assert len(client.get("/api/v1/schedules/1/runs").json()) == 1


def test_two_planners_cannot_overwrite_each_other(desk, draft, client):
    edit = form_at(client.get(draft, params={"call": "B||1"}), f"{draft}/edit")
    publish = form_at(client.get(f"{draft}/publish"), f"{draft}/publish")
    ok(desk.edit(draft, "B", berth="B1", order=""))

    for action in ("edit", "undo", "pins", "rest", "delete", "publish"):
        refused = ok(client.post(f"{draft}/{action}", data=publish | edit), 409)
        assert "changed this draft after you opened it" in refused.text
    assert (desk.drafted(draft)["B"].berth, desk.windows()) == ("B1", [])


def test_slips_are_named_and_change_nothing(desk, draft):
    before = desk.drafted(draft)
    slips = {
        "no berth B9": {"berth": "B9"},
        "no zone Z9": {"zone": "Z9"},
        "can be call 1 to 1": {"order": "5"},
        "Enter a whole number": {"order": "first"},
        "needs a window": {"opens": ""},
        "whole hours": {"opens": at(3.5).isoformat()},
        "close after it opens": {"opens": at(30).isoformat()},
        "a typo?": {"closes": at(9000).isoformat()},
        "no such call": {"call": "Z||1"},
    }
    for message, typed in slips.items():
        assert message in page_text(ok(desk.edit(draft, "A", **typed), 422))
    assert desk.drafted(draft) == before


def test_the_past_cannot_be_edited_and_a_frozen_window_only_with_a_warning(desk, client):
    week = desk.published(ship("Here", 10, allowed_berths=("B1",)), ship("Next", 30))
    draft = desk.draft(desk.replan(week, now_h=11))
    slips = [
        ("Here has berthed", "Here", {"berth": "B2"}),
        ("cannot go before Here", "Next", {"berth": "B1", "order": "1"}),
        ("cannot open in the past", "Next", {"opens": at(9).isoformat()}),
    ]
    for message, vessel, typed in slips:
        assert message in page_text(ok(desk.edit(draft, vessel, **typed), 422))

    ok(desk.edit(draft, "Next", opens=at(26).isoformat(), closes=at(32).isoformat()))
    assert "1 window changes at short notice" in page_text(client.get(f"{draft}/publish"))


def test_a_revision_or_any_plan_of_the_week_opens_as_a_draft(desk, client, db):
    week = desk.published(ship("A", 10), ship("B", 11))
    run, plan = get_run(db, 1), get_plan(db, 1, "integrated")
    study = draft_from_plan(db, week, plan, run.terminal, run.calls, actor="planner-1", source="S")
    db.commit()

    for draft in (study, ok(client.post(f"/schedules/{week}/draft")).url.path):
        assert "Nothing changes for trucking firms" in client.get(f"{draft}/publish").text
        assert [c.berth for c in desk.drafted(draft).values()] == [c.berth for c in plan.calls]


def test_a_run_that_has_been_published_opens_with_its_promises(desk, client):
    run = desk.plan(desk.week(ship("A", 10)))
    assert "Review and publish" in client.get(f"/runs/{run}/comparison").text
    desk.publish(run)
    assert "Published: revision 1" in client.get(f"/runs/{run}/comparison").text
    assert client.get(f"/runs/{run}/plans/integrated/publish").url.path.endswith("/revisions/1")
    page = client.get(desk.draft(run)).text
    assert "Every published window stays" in page
    assert "has since published" not in page


def test_another_berth_does_not_take_the_old_order_number_along(desk):
    ships = [ship("First", 10), ship("Second", 20), ship("Third", 30)]
    draft = desk.draft(desk.plan(desk.week(*ships)))
    for name, berth in (("First", "B1"), ("Second", "B1"), ("Third", "B2")):
        ok(desk.edit(draft, name, berth=berth))

    ok(desk.edit(draft, "Second", berth="B2"))

    calls = desk.drafted(draft)
    assert (calls["Second"].order, calls["Third"].order) == (1, 2)
    assert calls["Second"].planned_berthing == calls["Second"].eta
