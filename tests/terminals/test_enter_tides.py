from app.terminals.queries import get_terminal
from tests.support.forms import field_errors, form_values, page_text, submit

TABLE = "14/01/2027 03:12 5.4 09:30 1.1 15:41 5.6"
ANSWERED = {"pasted": TABLE, "unit": "m", "clock": "local", "depth_m": "12"}


def tide(db):
    db.expire_all()
    return get_terminal(db, 1).definition.tide


def save(client, **typed):
    shown = submit(client, client.get("/terminals/1/tides"), ANSWERED | typed)
    return submit(client, shown, ANSWERED | typed | {"year": "", "save": "yes"})


def test_a_table_is_asked_about_then_shown_and_only_then_saved(client, db, week):
    blank = client.get("/terminals/1/tides")
    asked = client.post(blank.url, data=form_values(blank) | {"year": ""}, files={"file": TABLE})
    assert field_errors(asked).keys() == {"unit", "clock"}
    assert TABLE in asked.text

    shown = submit(client, asked, ANSWERED | {"save": "yes"})
    assert "3 high and low waters, 14 Jan 2027, from 1.10 m to 5.60 m" in page_text(shown)
    assert "09:30 1.10 m" in page_text(shown)
    in_feet = submit(client, shown, ANSWERED | {"unit": "ft", "save": "yes"})
    assert "Not saved yet" in page_text(in_feet)
    assert tide(db) is None

    saved = submit(client, shown, ANSWERED | {"save": "yes"})
    assert "A draft of up to 11.9 m can always pass" in page_text(saved)
    assert [water.m for water in tide(db).heights] == [5.4, 1.1, 5.6]


def test_the_depth_is_needed_and_can_change_alone(client, db, week):
    assert field_errors(save(client, depth_m="")) == {"depth_m": "Fill this in."}
    save(client)
    save(client, pasted="", depth_m="13")
    assert (tide(db).depth_m, len(tide(db).heights)) == (13, 3)
    client.post("/terminals/1/tides/delete", data={"version": 3})
    assert tide(db) is None


def test_saved_waters_that_would_go_are_named_first(client, week):
    save(client)
    later = ANSWERED | {"pasted": TABLE.replace("/01/", "/03/")}
    shown = submit(client, client.get("/terminals/1/tides"), later)
    assert "Saving removes 3 saved waters, from 2027-01-14" in page_text(shown)
