from tests.engine.problems import terminal
from tests.publishing.desk import hour_of, ship
from tests.support.forms import page_text


def test_another_weeks_call_is_fixed_load_and_is_drawn_in_grey(desk, client):
    only = {"allowed_berths": ("B1",)}
    desk.published(ship("Last", 165, load=800, truck_share=0.5, **only))

    run = desk.plan(desk.week(ship("First", 170, **only), name="Week 2"))

    first = desk.planned(run)["First"]
    assert (hour_of(first["work_starts"]), first["zone"]) == (173, "Z2")
    text = page_text(client.get(f"/runs/{run}/comparison"))
    assert "Waits 3 h behind Last of Week 1 at B1." in text
    assert "Z1 is full, with 200 TEU free for its 300." in text
    charts = client.get(f"/runs/{run}/comparison/charts").json()["charts"]["integrated"]
    grey = {k: [t for t in chart["data"] if t["name"] == "booked"] for k, chart in charts.items()}
    assert grey["berths"][0]["meta"]["names"] == ["Last"]
    assert max(grey["yard"][0]["y"]) == 800


def test_other_weeks_trucks_are_counted_at_the_gate(desk, client):
    desk.published(ship("Last", 172, load=600), ship("Opener", 10))

    run = desk.plan(desk.week(ship("First", 180)))

    gate = client.get(f"/runs/{run}/comparison/charts").json()["charts"]["integrated"]["gate"]
    arrivals, grey = (trace["y"][1:-1] for trace in gate["data"][:2])
    # Four of Last's six hours of 100 trucks fall on the day that this week starts.
    assert (round(sum(grey)), round(sum(arrivals))) == (400, 700)


def test_a_plan_cannot_take_room_that_was_published_after_it_was_made(desk):
    desk.open_terminal(terminal(berths=2, zones=[500], rules={"max_window_h": 6}))
    mine = desk.plan(desk.week(ship("Mine", 10, allowed_berths=("B1",))))
    harmless = desk.plan(desk.week(ship("Later", 60)))
    desk.published(ship("Theirs", 11, allowed_berths=("B2",)))

    assert "Another week has since been published" in desk.publish(mine, 409)["detail"]
    desk.publish(harmless)


def test_a_call_in_both_files_is_one_call_with_the_newest_figures(desk):
    first = desk.published(ship("A", 10), ship("Both", 170))
    uids = desk.events().keys()

    second = desk.published(ship("Both", 160), ship("C", 200), name="Week 2")

    expected = [("A", 4, 10, "confirmed", 0), ("Both", 154, 160, "confirmed", 1)]
    assert desk.hours()[:2] == expected
    assert uids < desk.events().keys()
    # The first week's file still says 170, and must not put the window back.
    for _ in range(2):
        desk.publish(desk.replan(first))
    assert desk.hours()[:2] == expected

    desk.change(second, ship("C", 200))
    desk.publish(desk.replan(second))
    assert desk.hours()[:2] == expected
    desk.change(first, ship("A", 10))
    desk.publish(desk.replan(first))
    assert desk.hours()[1] == ("Both", 154, 160, "cancelled", 2)


def test_a_shared_call_keeps_its_published_window_in_the_next_weeks_first_plan(desk):
    desk.published(ship("Both", 170))
    desk.published(ship("Both", 179), name="Week 2")

    assert desk.hours() == [("Both", 164, 170, "confirmed", 0)]


def test_a_weekly_ship_is_a_new_call_each_week(desk):
    for eta_h in (10, 178):
        desk.published(ship("Shuttle", eta_h, voyage="1"))

    assert [window[2] for window in desk.hours()] == [10, 178]


def test_publishing_the_next_days_of_a_long_schedule_leaves_the_first_standing(desk):
    week = desk.week(ship("A", 10), ship("B", 200))
    desk.publish(desk.plan(week, days=7))
    desk.publish(desk.plan(week, start=f"{ship('B', 200).eta:%Y-%m-%d}"))

    assert desk.hours() == [("A", 4, 10, "confirmed", 0), ("B", 194, 200, "confirmed", 0)]
