import pytest

from app.publishing.queries.drafts import get_draft
from tests.publishing.desk import Desk, at, hour_of, ok, ship
from tests.publishing.quays import feeder, small_quay
from tests.support.forms import page_text


class Chart:
    """Asks and drops as the page's script does. Hours count from Monday 00:00."""

    def __init__(self, desk, *calls, **positions):
        self.desk, self.week = desk, desk.week(*calls)
        self.draft = desk.draft(desk.plan(self.week))
        for name, metres in positions.items():
            ok(desk.edit(self.draft, name, position_m=metres))

    def drop(self, name, **fields):
        """Gives the verdict before the drop, having checked that the drop agrees with it."""
        client, before = self.desk.client, self.desk.drafted(self.draft)
        sent = {"version": self.version, "call": f"{name}||1"} | fields
        told = ok(client.get(f"{self.draft}/drop", params=sent)).json()
        self.page = client.post(f"{self.draft}/drop?brief", data=sent)
        if told["verdict"] == "refused":
            ok(self.page, 422)
            assert self.desk.drafted(self.draft) == before
        for box in told["boxes"]:
            ok(self.page)
            assert tuple(box["hours"]) == self.stay(box["key"].split("|")[0])
        return told["verdict"], told["says"]

    @property
    def version(self):
        with self.desk.session() as db:
            return get_draft(db, 1).version

    def call(self, name):
        return self.desk.drafted(self.draft)[name]

    def stay(self, name):
        call = self.call(name)
        return hour_of(call.work_starts.isoformat()), hour_of(call.departure.isoformat())


@pytest.fixture
def quay_desk(client, services, work):
    closed = [{"from": at(40), "to": at(50), "from_m": 0, "to_m": 100}]
    return Desk(client, services, work).open_terminal(small_quay(tidal=True, unavailable=closed))


def test_a_drop_pushes_later_ships_and_pins_what_was_dragged(quay_desk):
    chart = Chart(quay_desk, feeder("A", 10), feeder("B", 16), A=0, B=0)

    verdict, says = chart.drop("A", berthing_h=13.5)

    assert (verdict, chart.stay("A"), chart.stay("B")) == ("caution", (13.5, 17.5), (18.5, 22.5))
    assert "+6.0 vessel hours. 1 other ship sails later." in says
    assert chart.call("A").pinned == ("berth", "time")
    assert "Waits 3.5 h for its pinned time" in page_text(chart.page)
    assert chart.drop("B", position_m=200)[0] == "fits"
    assert (chart.stay("B"), chart.call("B").pinned) == ((16, 20), ("berth",))
    assert "B: 200–400 m at B1" in page_text(chart.page)
    chart.drop("B", cranes=1)
    assert (chart.stay("B"), chart.call("B").pinned) == ((16, 24), ("berth", "cranes"))
    chart.drop("B", closes_h=18, opens_h=12)
    assert chart.stay("B") == (18, 26)


def test_a_drop_that_cannot_work_says_why_and_changes_nothing(quay_desk):
    calls = [feeder("A", 10), feeder("B", 12), feeder("C", 8, loa_m=100, discharge=0)]
    chart = Chart(quay_desk, *calls, feeder("Deep", 28, draft_m=11), A=0, B=200, C=500, Deep=0)
    chart.drop("B", berthing_h=12.25)
    reasons = [
        ("It would wait behind A at B1", "B", {"position_m": 100}),
        ("before its ETA", "B", {"berthing_h": 11}),
        ("It would wait for cranes", "C", {"berthing_h": 13}),
        ("B is pinned to berth on", "A", {"position_m": 200}),
        ("for the closure of B1", "A", {"berthing_h": 38}),
        ("It would wait for the tide", "Deep", {"berthing_h": 35, "position_m": 150}),
        (
            "cannot lie there: it draws 11 m and section East takes 10 m",
            "Deep",
            {"position_m": 300},
        ),
        ("the quay is 600 m long", "A", {"position_m": 450}),
        ("takes 1 to 2 cranes", "A", {"cranes": 3}),
        ("window is too short", "A", {"opens_h": 8}),
        ("berthing_h", "A", {"berthing_h": "nan"}),
        ("no such call", "Z", {"cranes": 1}),
    ]
    for reason, name, fields in reasons:
        verdict, says = chart.drop(name, **fields)
        assert verdict == "refused" and reason in says, says
        assert reason in page_text(chart.page)


def test_a_later_ship_gives_way_though_it_was_sooner_in_the_order(quay_desk):
    calls = [feeder("Early", 6), feeder("A", 10), feeder("Late", 20)]
    chart = Chart(quay_desk, *calls, Early=200, A=0, Late=0)
    ok(quay_desk.edit(chart.draft, "Early", order="3"))

    chart.drop("A", berthing_h=18)

    assert [chart.stay(name) for name in ("Early", "A", "Late")] == [(6, 10), (18, 22), (23, 27)]


def test_a_ship_is_dragged_between_named_berths(desk):
    chart = Chart(desk, ship("A", 10, allowed_berths=("B1",)), ship("B", 11, load=200))

    assert "It would wait behind A at B1" in chart.drop("B", berth="B1")[1]
    assert "not among its allowed berths" in chart.drop("A", berth="B2")[1]
    assert chart.drop("B", berth="B1", berthing_h=14)[0] == "fits"
    assert (chart.call("B").berth, chart.stay("B")[0]) == ("B1", 14)


def test_the_editor_sets_position_cranes_and_time_and_releases_the_time(quay_desk):
    chart = Chart(quay_desk, feeder("A", 10))
    typed = {"position_m": "120", "cranes": "1", "berthing": at(12.5).isoformat()}

    assert "120–320 m at B1; 1 crane" in page_text(ok(quay_desk.edit(chart.draft, "A", **typed)))
    assert chart.stay("A") == (12.5, 20.5)
    ok(quay_desk.edit(chart.draft, "A", pin=[]))
    assert (chart.stay("A"), chart.call("A").position_m) == ((10, 18), 120)


def test_a_drag_on_a_draft_that_has_changed_is_refused(quay_desk, client):
    chart = Chart(quay_desk, feeder("A", 10), A=120)
    sent = {"version": 1, "call": "A||1", "position_m": 0}

    assert "has changed this draft" in client.get(f"{chart.draft}/drop", params=sent).json()["says"]
    ok(client.post(f"{chart.draft}/drop", data=sent), 409)


def test_the_rest_is_planned_around_what_was_dragged(quay_desk, client):
    chart = Chart(quay_desk, feeder("A", 10), feeder("B", 16), A=0, B=0)
    chart.drop("A", berthing_h=13.5, position_m=50, cranes=1)

    run = ok(quay_desk.press(chart.draft, f"{chart.draft}/rest")).url.path
    quay_desk.work()

    chart.draft = client.get(run).url.path
    assert (chart.stay("A"), chart.call("A").position_m) == ((13.5, 21.5), 50)
    assert chart.stay("B") == (16, 20)


def test_a_time_that_is_no_whole_second_can_be_pinned(quay_desk):
    calls = [feeder("A", 10, discharge=500.01), feeder("B", 11)]
    chart = Chart(quay_desk, *calls, A=0, B=0)
    before = chart.stay("B")

    assert "every rule kept" in page_text(quay_desk.edit(chart.draft, "B", pin="time"))
    assert (chart.stay("B"), chart.call("B").pinned) == (before, ("time",))
