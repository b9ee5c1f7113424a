import io
from datetime import UTC, timedelta

import openpyxl
import pytest

from app.core.database import Database
from app.publishing.pages import public
from app.publishing.queries.links import revoke_link
from tests.publishing.desk import at, ok, ship
from tests.support.forms import page_text

NAMES = ["", *(f"/{name}" for name in public.FILES)]


def test_a_link_stops_when_it_is_replaced_or_revoked(desk, client):
    desk.published(ship("A", 10))
    page, old = f"/terminals/{desk.terminal}/link", desk.public
    assert len(old.rsplit("/")[-1]) >= 32
    assert {client.get(old + name).status_code for name in NAMES} == {200}

    ok(desk.press(page, page))
    new = client.get(f"/api/v1{page}").json()["url"]
    assert {client.get(old + name).status_code for name in NAMES} == {404}
    ok(client.get(new))
    ok(client.post(f"{page}/revoke", data={"seen": old.rsplit("/")[-1]}), 409)
    ok(desk.press(page, f"{page}/revoke"))
    assert client.get(new).status_code == client.get("/public/%00").status_code == 404


def test_events_keep_their_uid_raise_their_sequence_and_show_a_dropped_call(desk):
    week = desk.published(ship("Same", 10), ship("Early", 50), ship("Dropped", 90))
    before = desk.events()
    desk.change(week, ship("Same", 10), ship("Early", 30), ship("New", 120))
    desk.publish(desk.replan(week))

    after = desk.events()
    told = {
        str(event["summary"]): (
            uid in before,
            event["sequence"],
            event["status"],
            event["dtend"].dt,
        )
        for uid, event in after.items()
    }
    assert told == {
        "Receiving: Same": (True, 0, "CONFIRMED", at(10).replace(tzinfo=UTC)),
        "Receiving: Early": (True, 1, "CONFIRMED", at(30).replace(tzinfo=UTC)),
        "CANCELLED: Dropped": (True, 1, "CANCELLED", at(90).replace(tzinfo=UTC)),
        "Receiving: New": (False, 0, "CONFIRMED", at(120).replace(tzinfo=UTC)),
    }
    notice = desk.rows(f"/api/v1/schedules/{week}/revisions/2/changes.csv")
    assert notice == desk.rows(f"{desk.public}/changes.csv")
    assert [(row["vessel"], row["change"], row["previous_cut_off"][:19]) for row in notice] == [
        ("Early", "moved", at(50).isoformat()),
        ("Dropped", "cancelled", ""),
        ("New", "new", ""),
    ]

    desk.change(week, ship("Same", 10), ship("Early", 30), ship("Dropped", 91), ship("New", 120))
    desk.publish(desk.replan(week))
    assert desk.events().keys() == after.keys()
    assert [window[-2:] for window in desk.hours()] == [("confirmed", n) for n in (0, 1, 2, 0)]


def test_a_call_that_stops_loading_is_cancelled_but_one_that_has_sailed_is_not(desk):
    week = desk.published(ship("Sailed", 10), ship("Empty", 100))
    desk.change(week, ship("Empty", 100, load=0, discharge=300))
    desk.publish(desk.replan(week, now_h=30))

    assert desk.hours() == [("Sailed", 4, 10, "confirmed", 0), ("Empty", 94, 100, "cancelled", 1)]


def test_nothing_internal_and_no_draft_is_shown(desk, client):
    week = desk.published(ship("A", 10, load=317, carrier="Secret Line"), name="Secret week")
    desk.change(week, ship("A", 10, load=317), ship("Secret ship", 40))
    desk.draft(desk.replan(week))

    (window,) = desk.windows()
    assert set(window) == {
        *("uid", "vessel", "voyage", "service", "receiving_opens", "cut_off", "zone"),
        *("cutOffTimes", "status", "sequence", "updated", "change", "previous"),
    }
    assert [time["cutOffDateTimeCode"] for time in window["cutOffTimes"]] == ["EFC", "FCO"]
    for name in ("", "/windows.csv", "/windows.ics", "/windows.json"):
        assert "Secret" not in client.get(desk.public + name).text
    assert not {"317", "B1", "B2"} & set(page_text(client.get(desk.public)).split())


def test_names_stay_text_and_the_search_needs_no_script(desk, client):
    desk.published(ship("=<b>A", 10, service="Andes"), ship("B", 30, voyage="7E"))

    for search, hidden in {"andes": "B 7E ", "7e b": "=&lt;b&gt;A  Andes"}.items():
        page = client.get(desk.public, params={"q": search}).text
        assert (
            page.count('" hidden>\n      <th') == page.count(f'data-names="{hidden}" hidden') == 1
        )
    assert "<b>A" not in client.get(desk.public, params={"q": '"><b>A'}).text
    assert desk.rows(f"{desk.public}/windows.csv")[0]["vessel"] == "'=<b>A"
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{desk.public}/windows.xlsx").content))
    assert (book.active["A2"].data_type, book.active["H2"].value) == ("s", "confirmed")


@pytest.mark.parametrize("name", ["", "/windows.ics"])
def test_an_answer_is_made_once_and_holds_until_the_next_revision(desk, client, monkeypatch, name):
    monkeypatch.setattr(public, "now", lambda: at(-100).replace(tzinfo=UTC))
    desk.published(ship("A", 10))
    tag = {"If-None-Match": client.get(desk.public + name).headers["etag"]}
    made = public._render.cache_info().misses

    assert client.get(desk.public + name, headers=tag).status_code == 304
    assert public._render.cache_info().misses == made
    desk.published(ship("B", 200))
    assert client.get(desk.public + name, headers=tag).status_code == 200


def test_every_current_week_is_shown_and_a_past_one_is_not(desk, monkeypatch):
    for name, eta_h in {"A": 10, "B": 180, "C": 350}.items():
        desk.published(ship(name, eta_h))

    def shown(hour):
        monkeypatch.setattr(public, "now", lambda: at(hour).replace(tzinfo=UTC))
        return "".join(window["vessel"] for window in desk.windows())

    assert [shown(hour) for hour in (0, 60, 100, 5000)] == ["ABC", "ABC", "BC", "C"]


def test_a_link_revoked_on_another_server_stops_a_second_later(desk, client, settings, monkeypatch):
    moment = at(-100).replace(tzinfo=UTC)
    monkeypatch.setattr(public, "now", lambda: moment)
    desk.published(ship("A", 10))
    link = desk.public
    assert client.get(link).status_code == 200

    elsewhere = Database(settings.database)
    with elsewhere.session() as db:
        revoke_link(db, desk.terminal)
    elsewhere.close()

    assert client.get(link).status_code == 200
    moment += timedelta(seconds=1)
    assert client.get(link).status_code == 404
