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
