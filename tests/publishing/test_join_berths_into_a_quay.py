"""Named berths become the sections of one quay, between two published weeks."""

from app.terminals.queries import get_terminal
from tests.publishing.desk import hour_of, ok, ship
from tests.support.forms import field_errors, page_text, submit

LENGTHS = {"berths.0.metres": "300", "berths.1.metres": "350"}


def test_published_weeks_go_on_at_the_quay(desk, client, db):
    first = ship("First", 20, allowed_berths=("B2",))
    last = ship("Last", 165, allowed_berths=("B1",), hours={"B1": 20, "B2": 30})
    week = desk.published(first, last)
    announced, form = desk.hours(), client.get("/terminals/1")

    assert field_errors(submit(client, form, {"change": "join"})).keys() == LENGTHS.keys()
    joined = submit(client, form, LENGTHS | {"change": "join"})
    assert "she keeps the shortest" in page_text(joined)
    assert "is saved" in page_text(submit(client, joined))

    (quay,) = get_terminal(db, 1).definition.berths
    assert [(s.name, s.from_m, s.to_m) for s in quay.sections] == [("B1", 0, 300), ("B2", 300, 650)]
    assert desk.hours() == announced
    calls = client.get(f"/api/v1/schedules/{week}").json()["calls"]
    assert (calls[1]["allowed_berths"], calls[1]["hours"]) == (["B1"], {"Quay": 20})
    ok(client.get(f"/schedules/{week}/revisions/1"))

    # She is too long for the 350 m that Last's section leaves free.
    following = desk.week(ship("Next", 170, load=0, discharge=100, loa_m=400), name="Week 2")
    assert hour_of(desk.planned(desk.plan(following))["Next"]["work_starts"]) >= 185

    asked = client.post(f"/schedules/{week}/replan")
    assert asked.url.path == f"/schedules/{week}/ships"
    lengths = {"ships.0.loa_m": "200", "ships.1.loa_m": "250", "others": ""}
    assert submit(client, asked, lengths).url.path == f"/schedules/{week}"
    run = desk.replan(week)
    assert {call["berth"] for call in desk.planned(run).values()} == {"Quay"}
    desk.publish(run)
    assert [window[:3] for window in desk.hours()] == [window[:3] for window in announced]

    run = desk.plan(following)
    assert hour_of(desk.planned(run)["Next"]["work_starts"]) >= 185
    assert desk.publish(run)["number"] == 1
    assert "No longer a berth" not in client.get(f"/schedules/{week}/calls/0").text
