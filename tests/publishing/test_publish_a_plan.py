from datetime import UTC, datetime, timedelta
from getpass import getuser

import pytest
from sqlalchemy import delete
from sqlalchemy.exc import IntegrityError

from app.core.tables.weeks import ScheduleRow
from tests.engine.problems import terminal
from tests.publishing.desk import at, form_at, ok, ship
from tests.support.forms import page_text


def test_a_revision_is_numbered_says_who_and_when_and_never_changes(desk, client):
    week = desk.week(ship("A", 10), ship("Import only", 30, load=0, discharge=100))
    first = desk.publish(desk.plan(week))
    files = [f"/api/v1/schedules/{week}/revisions/1/{n}" for n in ("plan", "announcement.ics")]
    before = [ok(client.get(file)).content for file in files]

    desk.change(week, ship("B", 50))
    second = desk.publish(desk.replan(week))

    assert (first["number"], first["window_count"], first["published_by"]) == (1, 1, getuser())
    assert datetime.now(UTC) - datetime.fromisoformat(first["published_at"]) < timedelta(minutes=5)
    assert client.get(f"/api/v1/schedules/{week}/revisions").json() == [second, first]
    assert [client.get(file).content for file in files] == before
    assert "Revision 1 has been replaced" in client.get(f"/schedules/{week}/revisions/1").text


def test_a_plan_that_breaks_a_rule_is_refused_with_the_rule(desk, client):
    run = desk.plan(desk.week(ship("Giant", 10, load=1500, truck_share=0.1)))

    assert "Rule yard" in desk.publish(run, 409, accept_overfull=["Z1", "Z2"])["detail"]
    assert 'id="publish"' not in ok(client.get(f"/runs/{run}/plans/integrated/publish")).text
    assert desk.windows() == []


def test_a_plan_of_calls_that_have_since_been_edited_is_refused(desk):
    week = desk.week(ship("A", 10))
    run = desk.plan(week)
    desk.change(week, ship("A", 20))

    assert "edited since" in desk.publish(run, 409)["detail"]


def test_a_colleagues_revision_is_replaced_only_knowingly(desk, client):
    week = desk.week(ship("A", 10))
    mine, theirs = desk.plan(week), desk.plan(week)
    address = f"/runs/{mine}/plans/integrated/publish"
    form = form_at(client.get(address), address)
    desk.publish(theirs)

    refused = ok(client.post(address, data=form), 409)
    assert "has since published revision 1" in page_text(refused)
    assert "has since published revision 1" in desk.publish(mine, 409)["detail"]
    assert (
        "Revision 2 is published" in ok(client.post(address, data=form_at(refused, address))).text
    )


def test_a_repeating_week_is_published_with_its_own_dates_and_times(desk):
    desk.open_terminal(terminal(rules={"max_window_h": 6}))
    # Z is there from 165 to 175, which is hour 7 of the next week, and so A waits until 7.
    week = desk.week(ship("A", 2, discharge=9000), ship("Z", 165, discharge=700))
    run = desk.plan(week, horizon="repeating")
    desk.publish(run)

    assert desk.hours() == [("A", 1, 7, "confirmed", 0), ("Z", 159, 165, "confirmed", 0)]


def test_neither_a_published_week_nor_its_terminal_can_be_deleted(desk, client, db):
    week = desk.published(ship("A", 10))

    for address in (f"/schedules/{week}/delete", f"/terminals/{desk.terminal}/delete"):
        assert "never deleted" in ok(client.post(address, data={"version": 1}), 409).text
    with pytest.raises(IntegrityError):
        db.execute(delete(ScheduleRow))


def test_withdrawing_a_week_cancels_its_windows_and_frees_its_room(desk, client):
    only = {"allowed_berths": ("B1",)}
    week = desk.published(ship("A", 10, **only))

    page = ok(desk.press(f"/schedules/{week}", f"/schedules/{week}/withdraw"))

    assert "Revision 2 withdrew the week" in page.text
    assert "Withdrawn" in client.get("/").text
    other = desk.planned(desk.plan(desk.week(ship("B", 10, **only))))
    assert other["B"]["work_starts"].startswith(at(10).isoformat())
    assert desk.hours() == [("A", 4, 10, "cancelled", 1)]
    desk.publish(desk.plan(week))
    assert desk.hours() == [("A", 4, 10, "confirmed", 2)]
