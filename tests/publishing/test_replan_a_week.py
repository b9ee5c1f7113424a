from tests.engine.problems import terminal
from tests.publishing.desk import hour_of, ok, ship
from tests.support.forms import field_errors, page_text


def test_the_review_shows_the_changes_and_what_the_promises_cost(desk, client):
    week = desk.published(ship("Frozen", 30), ship("Early", 100), ship("Late", 140))
    desk.change(week, ship("Frozen", 20), ship("Early", 90), ship("Late", 150))

    run = desk.replan(week, now_h=0)

    # Frozen waits 10 h for its window, which a free plan would move. Late's stays at no cost.
    text = page_text(ok(client.get(f"/runs/{run}")))
    assert "1 window changes for trucking firms, and 2 stay" in text
    assert "Keeping published windows costs 10.0 vessel hours" in text
    assert [row["vessel"] for row in desk.rows(f"/runs/{run}/plans/integrated/changes.csv")] == [
        "Early"
    ]
    review = client.get(f"/api/v1/runs/{run}/plans/integrated/review").json()
    assert (review["vessel_hours"], review["free_plan"]["vessel_hours"]) == (19, 9)
    assert [window[-1] for window in desk.hours()] == [0, 0, 0]


def test_a_zone_that_kept_windows_overfill_is_accepted_by_name(desk, client):
    desk.open_terminal(terminal(berths=2, zones=[500], rules={"max_window_h": 6}))
    week = desk.published(ship("A", 10), ship("B", 22))
    # A's boxes are now still in the yard when B's window opens at 16.
    desk.change(week, ship("A", 18), ship("B", 22))
    run = desk.replan(week, now_h=0)

    assert "accept zone Z1 by name" in desk.publish(run, 409, accept_overfull=["Z2"])["detail"]
    address = f"/runs/{run}/plans/integrated/publish"
    assert "costs no vessel hours" in ok(desk.press(address, address), 409).text
    page = ok(desk.press(address, address, accept="Z1"))
    assert "accepted that kept windows overfill zone Z1" in page_text(page)
    assert [window[-1] for window in desk.hours()] == [0, 0]


def test_a_zone_that_a_new_window_overfills_cannot_be_accepted(desk):
    desk.open_terminal(terminal(berths=2, zones=[500], rules={"max_window_h": 6}))
    week = desk.published(ship("A", 10))
    desk.change(week, ship("A", 10), ship("New", 11))
    draft = desk.draft(desk.replan(week, now_h=-10))
    calls = desk.drafted(draft)
    window = {"opens": calls["A"].window_opens, "closes": calls["A"].window_closes}
    ok(desk.edit(draft, "New", **{k: v.isoformat() for k, v in window.items()}, pin="window"))

    seen = {"replaces": 1, "edition": 1, "version": 2, "accept": "Z1"}
    assert "Rule yard" in ok(desk.client.post(f"{draft}/publish", data=seen), 409).text


def test_a_ship_announced_late_and_due_before_the_start_is_planned(desk):
    week = desk.published(ship("A", 10))
    desk.change(week, ship("A", 10), ship("Sooner", -20))

    assert hour_of(desk.planned(desk.replan(week))["Sooner"]["work_starts"]) == -20


def test_slips_are_named_and_an_unpublished_week_has_nothing_to_keep(desk, client):
    week = desk.published(ship("A", 10))
    typed = {"now": "soon", "freeze_hours": "-1", "move_price": "nan"}

    assert field_errors(
        ok(client.post(f"/schedules/{week}/replan", data=typed), 422)
    ).keys() == set(typed)
    ok(client.post(f"/api/v1/schedules/{desk.week(ship('B', 10))}/replans"), 409)


def test_the_review_shows_the_berths_and_who_waits_longer(desk, client):
    week = desk.published(ship("Same", 10), ship("Early", 40))
    desk.change(week, ship("Same", 10), ship("Early", 22))
    address = f"/runs/{(run := desk.replan(week, now_h=0))}/plans/integrated/publish"

    (wait,) = desk.review(run)["longer_waits"]
    assert (wait["vessel"], wait["wait_h"], wait["published_wait_h"]) == ("Early", 18, 0)
    assert "1 ship waits longer than published" in page_text(client.get(address))
    bars = ok(client.get(f"{address}/charts")).json()["charts"]["shown"]["berths"]["data"]
    assert {"Same", "Early"} <= {n for bar in bars for n in bar.get("meta", {}).get("names", ())}
