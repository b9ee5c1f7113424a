"""Every form takes 1,600 for a number and 04:00 for an hour."""

import pytest
from starlette.datastructures import FormData

from app.core.web.typed_numbers import plain_list, plain_number
from app.publishing.pages.replan_form import read_options
from app.weeks.pages.call_form import TypedCall
from app.weeks.pages.upload_form import Choices
from tests.support.forms import field_errors, submit
from tests.support.samples import golden_calls, golden_terminal

TERMINAL = golden_terminal("weekday-gate")


@pytest.fixture
def week(make_week):
    return make_week(TERMINAL, golden_calls("weekday-gate"))


def test_thousands_may_be_grouped():
    for text in ("1,600", "1 600", "1\u00a0600", "1'600", "１，６００"):
        assert plain_number(text) == "1600"
    assert plain_number("1,234,567.5") == "1234567.5"


def test_what_may_mean_something_else_is_left_alone():
    for text in ("1,5", "1,60", "0,500", "1600,000", "1.600", "1.600,5", "1,600 000", "04:00"):
        assert plain_number(text) == text
    assert plain_number("4:60", in_hours=True) == "4:60"


def test_a_list_is_read_by_the_size_of_the_terminal():
    assert plain_list("16,500", usual=20_000) == "16500"
    assert plain_list("16,000, 20,500", usual=20_000) == "16000, 20500"
    assert plain_list("200,220", usual=204) == "200, 220"
    assert plain_list("80,100,120", usual=100) == "80,100,120"


def test_in_a_terminal(client, week):
    typed = {
        "name": "1,600",
        "shifts.0.from": "04:00",
        "shifts.0.to": "24:00",
        "rules.mooring_h": "1:30",
        "zones.0.capacity_teu": "1,600",
        "zones.0.distances.0": "1,250.5",
    }
    submit(client, client.get(f"/terminals/{week.terminal_id}"), typed)
    saved = client.get(f"/api/v1/terminals/{week.terminal_id}").json()["terminal"]
    shift, zone = saved["gate"]["shifts"][0], saved["zones"][0]
    assert (saved["name"], saved["rules"]["mooring_h"]) == ("1,600", 1.5)
    assert (shift["from"], shift["to"]) == (4, 24)
    assert (zone["capacity_teu"], zone["distance_m"][TERMINAL.berths[0].name]) == (1600, 1250.5)


def test_a_time_is_refused_where_it_makes_no_sense(client, week):
    typed = {"shifts.0.from": "04:30", "shifts.0.lanes": "04:00", "berths.0.teu_per_h": "1:30"}
    errors = field_errors(submit(client, client.get(f"/terminals/{week.terminal_id}"), typed))
    assert errors.keys() == typed.keys()
    assert errors["shifts.0.from"] == "Enter a whole hour, such as 4 or 04:00."


def test_in_a_call_a_replan_and_an_upload():
    typed = {"vessel": "Aster", "eta": "2027-01-04 04:00", "discharge_teu": "0"}
    typed |= {"load_teu": "1,600", "berth": "B1", "hours.0": "12:15"}
    call = TypedCall.typed(FormData(typed)).to_call(TERMINAL)
    assert (call.load_teu, call.hours) == (1600, {"B1": 12.25})
    replan = read_options(FormData({"freeze_hours": "24:00", "move_price": "1,000"}))
    assert (replan.freeze_hours, replan.move_price) == (24, 1000)
    upload, faults = Choices({"default_load": "1,600", "days": "1,000"}, fresh=False).options()
    assert (upload.default_load, upload.days, faults) == (1600, 1000, [])


def test_in_a_run_and_a_study(client, week):
    client.post(f"/schedules/{week.id}/runs", data={"seed": "1,600"})
    assert client.get("/api/v1/runs/1").json()["options"]["seed"] == 1600
    client.post(f"/schedules/{week.id}/studies/capacity", data={"yard": "8,000", "seed": "1,600"})
    options = client.get("/api/v1/studies/1").json()["options"]
    assert (options["yard"], options["seed"]) == ([8000], 1600)
