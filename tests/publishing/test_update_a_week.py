from planner.replan.changes import compare_calls
from tests.publishing.desk import QUAY, at, form_at, ok, ship
from tests.support.forms import page_text


def newer_file(*calls):
    rows = [f"{c.vessel},{c.eta:%Y-%m-%d %H:%M},{c.discharge_teu:g},{c.load_teu:g}" for c in calls]
    return {"file": ("newer.csv", "\n".join(["vessel,eta,discharge_teu,load_teu", *rows]))}


def kinds(before, after):
    return [(c.call.vessel, *c.kinds, c.later_h) for c in compare_calls(QUAY, before, after)]


def test_the_preview_and_the_week_say_what_is_new_moved_resized_or_gone(desk, client):
    week = desk.published(ship("Same", 5), ship("Late", 10), ship("Grown", 30), ship("Gone", 50))
    file = newer_file(ship("Same", 5), ship("Late", 19), ship("Grown", 30, 450), ship("New", 70))
    address, tally = f"/schedules/{week}/upload", "1 new, 1 moved, 1 resized, 1 gone"

    preview = ok(client.post(address, files=file))
    assert tally in page_text(preview)
    assert client.get(f"/api/v1/schedules/{week}").json()["version"] == 1
    text = page_text(ok(client.post(address, data=form_at(preview, address) | {"save": ""})))

    assert f"Since revision 1: {tally}" in text
    assert "9.0 h later" in text
    assert "450 was 300" in text
    assert "Changed since publishing" in client.get("/").text


def test_a_newer_file_does_not_overwrite_an_edit_that_its_preview_did_not_show(desk, client):
    week = desk.week(ship("A", 10))
    address = f"/schedules/{week}/upload"
    form = form_at(client.post(address, files=newer_file(ship("A", 20))), address)
    desk.change(week, ship("A", 10), ship("Late booking", 40))

    assert "1 moved, 1 gone" in page_text(ok(client.post(address, data=form | {"save": ""}), 409))
    api, file = f"/api/v1/schedules/{week}/file", newer_file(ship("A", 20))
    ok(client.post(api, files=file, data={"version": 1}), 409)
    changes = ok(client.post(api, files=file, data={"version": 2})).json()["changes"]
    assert [change["kinds"] for change in changes] == [["moved"], ["gone"]]


def test_a_ship_delayed_beyond_the_days_picked_from_the_file_is_not_gone(desk, client):
    rest = (ship("A", 10), ship("Next week", 200))
    days = {"start": f"{at(0):%Y-%m-%d}", "days": 7}
    uploads = f"/api/v1/terminals/{desk.terminal}/schedules"
    week = client.post(uploads, files=newer_file(ship("Late", 160), *rest), data=days).json()["id"]
    address = f"/schedules/{week}/upload"

    preview = client.post(address, files=newer_file(ship("Late", 180), *rest))
    ok(client.post(address, data=form_at(preview, address) | {"save": ""}))

    assert "1 moved The calls in the file" in page_text(preview)
    calls = client.get(f"/api/v1/schedules/{week}").json()["calls"]
    assert [call["vessel"] for call in calls] == ["A", "Late"]


def test_a_ships_two_calls_are_told_apart():
    twice = [ship("A", 10), ship("A", 40)]

    assert kinds(twice, [ship("A", 35), ship("A", 65)]) == [("A", "moved", 25)] * 2
    assert kinds(twice, [ship("A", 45)]) == [("A", "gone", 0), ("A", "moved", 5)]
    assert kinds(twice, [ship("A", 40), ship("A", 70)]) == [("A", "gone", 0), ("A", "new", 0)]
    rolled_on = kinds([ship("A", 10), ship("A", 178)], [ship("A", 181), ship("A", 346)])
    assert rolled_on == [("A", "gone", 0), ("A", "moved", 3), ("A", "new", 0)]


def test_a_call_id_is_the_identity():
    before = [ship("A", 10, call_id="1")]

    assert kinds(before, [ship("Stand-in", 10, call_id="1")]) == [("Stand-in", "edited", 0)]
    assert kinds(before, [ship("A", 11, call_id="2")]) == [("A", "gone", 0), ("A", "new", 0)]
    assert kinds(before, [ship("A", 10, call_id="1", etd=at(20))]) == []


def test_a_file_with_none_of_the_weeks_calls_is_queried(desk, client):
    address = f"/schedules/{desk.week(ship('A', 10), ship('B', 20))}/upload"
    assert "another week?" in client.post(address, files=newer_file(ship("C", 900))).text
    assert "another week?" not in client.post(address, files=newer_file(ship("B", 25))).text
