"""The past stays as it was, and a week that is over or withdrawn is out of the way."""

from datetime import timedelta

import pytest
from icalendar import Calendar

from tests.engine.problems import terminal
from tests.publishing.desk import at, hour_of, ok, ship
from tests.support.forms import page_text
from tests.support.processes import command

SHORT = {"max_window_h": 6}


@pytest.mark.parametrize(
    ("edited", "load"),
    [
        (terminal(2, (1000, 1000), {"max_window_h": 4, "min_window_h": 2}), 500),
        (terminal(2, (1000, 1000), SHORT, {"closed": [{"from": at(0), "to": at(8)}]}), 500),
        (terminal(2, (1000, 1000), SHORT), 1500),
        (terminal(1, (1000,), SHORT), 500),
    ],
    ids=["max_window_h", "gate hours", "real load", "berth removed"],
)
def test_a_ship_that_has_sailed_blocks_no_replan(desk, clock, edited, load):
    where = {"allowed_berths": ("B2",)}
    week = desk.published(ship("Sailed", 10, 500, **where), ship("Next", 150, 0, discharge=100))
    before = desk.windows()
    clock(40)
    desk.change(week, ship("Sailed", 10, load, **where), ship("Next", 150, 0, 100, hours={"B1": 0}))
    desk.publish(desk.replan(week))
    desk.edit_terminal(edited)

    for run in (desk.replan, desk.plan):
        assert desk.publish(run(week))["change_count"] == 0
    assert desk.windows() == before


def test_a_plan_that_time_has_overtaken_is_refused(desk, clock):
    week = desk.published(ship("A", 100), ship("B", 200))
    desk.change(week, ship("A", 80), ship("B", 200))
    run = desk.replan(week)
    clock(120)

    assert "A has sailed, and this plan would move her" in desk.publish(run, 409)["detail"]


def test_a_withdrawn_weeks_figures_give_way_to_the_live_weeks(desk, client):
    first = desk.published(ship("Both", 170))
    second = desk.published(ship("Both", 150, load=500), name="Week 2")
    desk.publish(desk.replan(first))
    desk.withdraw(second)

    assert "a week that has been withdrawn" in page_text(client.get(f"/schedules/{first}"))
    run = desk.replan(first)
    both = desk.planned(run)["Both"]
    assert (hour_of(both["eta"]), both["load_teu"]) == (170, 300)
    desk.publish(run)
    assert "has been withdrawn" not in page_text(client.get(f"/schedules/{first}"))


def test_withdrawing_a_week_cancels_only_what_is_still_to_come(desk, clock):
    week = desk.published(ship("Sailed", 10), ship("Due", 100))
    clock(40)
    desk.withdraw(week)

    assert [window[3] for window in desk.hours()] == ["confirmed", "cancelled"]


def test_an_expired_week_never_returns_to_the_link(desk, client, clock):
    desk.published(ship("A", 10), ship("B", 160))
    desk.published(ship("C", 170), ship("D", 330))

    def shown(hour):
        clock(hour)
        return "".join(window["vessel"] for window in desk.windows())

    assert [shown(hour) for hour in (200, 300, 340, 5000)] == ["ABCD", "CD", "CD", "CD"]
    clock(300)
    desk.withdraw(desk.published(ship("E", 600)))
    assert shown(5000) == ""
    feed = Calendar.from_ical(client.get(f"{desk.public}/windows.ics").content)
    assert [part.name for part in feed.subcomponents] == ["VTIMEZONE"]


def test_a_week_in_the_past_is_named_at_upload_and_replanned_as_a_trial(desk, client, clock):
    clock(1000)
    file = {"file": ("old.csv", f"vessel,eta,discharge_teu,load_teu\nA,{at(130)},0,300")}
    preview = client.post(f"/terminals/{desk.terminal}/upload", files=file)
    saved = client.post(f"/api/v1/terminals/{desk.terminal}/schedules", files=file).json()
    assert "lies in the past" in page_text(preview)
    assert "lies in the past" in saved["warnings"][-1]

    desk.publish(desk.plan(saved["id"]))
    desk.change(saved["id"], ship("A", 10), ship("New", 20))
    run = desk.replan(saved["id"])

    assert [hour_of(call["work_starts"]) for call in desk.planned(run).values()] == [10, 20]
    assert "It is planned as of" in page_text(client.get(f"/runs/{run}"))
    desk.publish(run)


def test_a_call_added_to_a_week_that_is_over_does_not_wait_for_today(desk, clock):
    week = desk.published(ship("A", 10), ship("B", 130))
    clock(1000)
    desk.change(week, ship("A", 10), ship("Forgotten", 50), ship("B", 130))
    run = desk.replan(week)

    assert [hour_of(call["work_starts"]) for call in desk.planned(run).values()] == [10, 50, 130]
    assert desk.publish(run)["change_count"] == 1


def test_a_calendars_sequence_rises_through_a_restore(desk, settings, tmp_path):
    def sequence():
        return next(iter(desk.events().values()))["sequence"]

    week = desk.published(ship("A", 100))
    command(settings, "backup", tmp_path / "backup.db")
    seen = []
    for _ in range(2):
        desk.change(week, ship("A", 60))
        desk.publish(desk.replan(week))
        seen.append(sequence())
        command(settings, "restore", tmp_path / "backup.db", "--replace")
        desk.client.post(f"/schedules/{week}/name", data={"name": "Restored"})
        seen.append(sequence())

    assert seen == sorted(set(seen))
    # Nor can an installation that was lost have come as far.
    assert timedelta(seconds=seen[1]) > timedelta(days=300)


def test_each_run_of_a_week_has_a_higher_sequence(desk, client):
    week = desk.week(ship("A", 10))
    files = (f"/api/v1/runs/{desk.plan(week)}/plans/integrated/announcement.ics" for _ in range(2))
    calendars = [Calendar.from_ical(ok(client.get(name)).content) for name in files]

    assert [calendar.walk("vevent")[0]["sequence"] for calendar in calendars] == [0, 1]
