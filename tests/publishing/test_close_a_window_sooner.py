"""The review names a ship that waits only for a promise, and closes her window sooner."""

import pytest

from tests.engine.problems import terminal
from tests.engine.quay_problems import quay
from tests.publishing.desk import hour_of, ok, ship


@pytest.fixture
def ten_hours_early(desk, clock):
    """A's window from 28 to 100 is frozen, and she now comes at 90. Gives the review at an hour."""
    rules = {"min_window_h": 6, "fixed_window_h": 72}
    desk.edit_terminal(terminal(berths=2, zones=(1000, 1000), rules=rules))
    clock(0)
    week = desk.week(ship("A", 100), ship("B", 101))
    ok(desk.client.post(f"/api/v1/runs/{desk.plan(week)}/plans/fixed/publish"), 201)
    desk.change(week, ship("A", 90), ship("B", 101))

    def review_at(hour):
        clock(hour)
        return f"/runs/{desk.replan(week)}/plans/integrated"

    return review_at


def test_the_button_closes_it_as_she_comes_and_moves_nothing_else(desk, ten_hours_early):
    plan = ten_hours_early(50)
    page = desk.client.get(f"{plan}/publish").text
    assert "1 ship waits for a promised cut-off" in page
    assert "<b>10.0</b>" in page.partition('id="early"')[2].partition("</section>")[0]

    review = ok(desk.press(f"{plan}/publish", f"{plan}/close-sooner"))

    assert "for a promised cut-off" not in review.text
    draft = review.url.path.removesuffix("/publish")
    again = desk.client.post(f"{draft}/close-sooner", data={"call": "B||1", "version": 2})
    assert "B does not wait for an announced cut-off" in again.text
    ok(desk.press(review.url.path, review.url.path))
    cut_offs = {one["vessel"]: hour_of(one["cut_off"]) for one in desk.windows()}
    assert cut_offs == {"A": 90, "B": 101}


def test_trucking_firms_keep_twelve_hours_notice(desk, ten_hours_early):
    page = desk.client.get(f"{ten_hours_early(84)}/publish").text
    assert "<b>4.0</b>" in page.partition('id="early"')[2].partition("</section>")[0]

    page = desk.client.get(f"{ten_hours_early(89)}/publish").text
    assert "would get under 12 hours" in page
    assert "close-sooner" not in page


def test_at_a_quay_she_takes_free_metres_if_her_own_are_still_taken(desk, clock):
    desk.edit_terminal(quay(600, rules={"fixed_window_h": 72, "distance_effect": 0}))
    clock(0)
    first = ship("First", 90, load=1000, loa_m=250)
    week = desk.week(first, ship("A", 101, loa_m=250))
    ok(desk.client.post(f"/api/v1/runs/{desk.plan(week)}/plans/fixed/publish"), 201)
    desk.change(week, first, ship("A", 91, loa_m=250))
    clock(50)
    run = desk.replan(week)
    assert desk.planned(run)["A"]["position_m"] < 250

    page = desk.client.get(f"/runs/{run}/plans/integrated/publish").text
    assert "<b>10.0</b>" in page.partition('id="early"')[2].partition("</section>")[0]


def test_a_ship_that_waits_for_her_berth_as_published_is_not_named(desk, clock):
    desk.edit_terminal(terminal(zones=(1000,), rules={"max_window_h": 6}))
    clock(0)
    week = desk.published(ship("A", 30), ship("B", 31))
    page = ok(desk.client.get(f"/runs/{desk.replan(week)}/plans/integrated/publish")).text
    assert "promised cut-off" not in page


@pytest.fixture
def into_a_full_zone(desk, clock):
    """First fills most of Z1 up to hour 80. A's window from 28 to 100 just fits beside her."""

    def review_at(hour, first_teu=500, **rules):
        rules |= {"fixed_window_h": 72, "yard_fill": "gradual", "arrival_shape": (1, 1)}
        desk.edit_terminal(terminal(berths=2, zones=(1000, 1000), rules=rules))
        clock(0)
        week = desk.week(ship("First", 75, load=500), ship("A", 100, load=680))
        ok(desk.client.post(f"/api/v1/runs/{desk.plan(week)}/plans/fixed/publish"), 201)
        desk.change(week, ship("First", 75, load=first_teu), ship("A", 90, load=680))
        clock(hour)
        plan = f"/runs/{desk.replan(week)}/plans/integrated"
        return plan, desk.client.get(f"{plan}/publish").text

    return review_at


def test_boxes_that_have_yet_to_come_go_to_another_zone(desk, into_a_full_zone):
    plan, page = into_a_full_zone(50, max_zones_per_call=2)
    assert "Her zones become Z1 (596 TEU), Z2 (84 TEU)." in page

    review = ok(desk.press(f"{plan}/publish", f"{plan}/close-sooner"))
    ok(desk.press(review.url.path, review.url.path))

    windows = {one["vessel"]: (hour_of(one["cut_off"]), one.get("zones")) for one in desk.windows()}
    assert windows == {"First": (75, None), "A": (90, ["Z1", "Z2"])}


def test_a_load_that_cannot_be_split_takes_the_step_that_fits(into_a_full_zone):
    _, page = into_a_full_zone(50)

    assert "<b>1.0</b>" in page.partition('id="early"')[2].partition("</section>")[0]


def test_a_zone_that_is_full_to_the_brim_is_named(into_a_full_zone):
    _, page = into_a_full_zone(50, first_teu=508)

    assert "would save 10 vessel hours, but break a rule. Zone Z1 holds up to" in page
    assert "close-sooner" not in page


def test_no_offer_spoils_an_overfull_zone_that_could_be_accepted(into_a_full_zone):
    _, page = into_a_full_zone(50, first_teu=900)

    assert "Accept that zone Z1 is overfilled" in page
    assert "close-sooner" not in page
