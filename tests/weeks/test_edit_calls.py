import pytest

from app.weeks.queries import get_schedule
from planner import Call
from tests.support.forms import field_errors, form_values, page_text, submit
from tests.support.samples import golden_terminal

FULL = Call(
    vessel="<script>Amber</script>",
    voyage="007",
    call_id="C-1",
    eta="2027-10-31T02:30+01:00",
    discharge_teu=900.5,
    load_teu=1100,
    service="AE1",
    carrier="Acme",
    imo="9000001",
    loa_m=335,
    draft_m=13.5,
    priority=2,
    truck_share=0,
    allowed_berths=("North",),
    latest_departure="2027-11-02T00:00+01:00",
    hours={"South": 9},
    etd="2027-11-01T08:00:30+01:00",
    estimated=True,
    max_cranes=3,
    berth="T9",
    position_m=0,
    cranes=2,
    etb="2027-10-31T04:00+01:00",
    receiving_opens="2027-10-27T00:00+02:00",
    cut_off="2027-10-30T16:00+02:00",
)
PLAIN = Call(vessel="Birch", eta="2027-10-30T06:00+02:00", discharge_teu=1, load_teu=2)


@pytest.fixture
def week(make_week):
    return make_week(golden_terminal("weekday-gate"), [FULL, PLAIN])


@pytest.fixture
def calls(db, week):
    def calls():
        db.expire_all()
        return get_schedule(db, week.id).calls

    return calls


@pytest.fixture
def open_call(client, week):
    return lambda which: client.get(f"/schedules/{week.id}/calls/{which}")


def test_every_field_of_a_call_survives_the_form(client, open_call, calls):
    assert FULL.model_fields_set == set(Call.model_fields)
    submit(client, open_call(0), {"load_teu": "1200"})
    assert calls() == (FULL.model_copy(update={"load_teu": 1200}), PLAIN)


def test_an_added_call_is_in_terminal_time_and_listed_by_eta(client, open_call, calls):
    typed = {"vessel": "Cedar", "eta": "2027-10-30T08:00", "discharge_teu": "0", "load_teu": "50"}
    text = page_text(submit(client, open_call("new"), typed))
    assert calls()[2].eta.isoformat() == "2027-10-30T08:00:00+02:00"
    assert text.index("Birch") < text.index("Cedar") < text.index("Amber")


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("vessel", "", "Fill this in."),
        ("eta", "", "Fill this in."),
        ("eta", "2027-03-28T02:30", "The clocks skip this time"),
        ("eta", "0027-03-28T02:30", "The year 27"),
        ("load_teu", "-1", "Must be at least 0."),
        ("hours.1", "long", "Enter a number"),
        ("latest_departure", "2027-10-29T00:00", "Must be later than the ETA."),
        ("call_id", "C-1", "already belongs to"),
    ],
)
def test_a_fault_stands_beside_its_field(client, open_call, calls, field, typed, message):
    refused = submit(client, open_call(1), {field: typed})
    assert refused.status_code == 422
    assert message in field_errors(refused)[field]
    assert form_values(refused)[field] == typed
    assert calls() == (FULL, PLAIN)


def test_a_stale_form_touches_no_call_that_has_taken_its_place(client, week, open_call, calls):
    form, remove = open_call(0), f"/schedules/{week.id}/calls/0/delete"
    client.post(remove, data={"version": 1})
    assert client.post(remove, data={"version": 1}).status_code == 409
    refused = submit(client, form, {"load_teu": "5"})
    assert (refused.status_code, form_values(refused)["load_teu"]) == (409, "5")
    assert submit(client, refused).status_code == 409
    assert calls() == (PLAIN,)


def test_a_berth_that_the_terminal_has_lost_can_be_cleared(client, week, open_call, calls):
    replaced = {"berths.0.name": "Deep", "berths.0.was": ""}
    submit(client, client.get(f"/terminals/{week.terminal_id}"), replaced)
    refused = submit(client, open_call(0))
    assert "has no berth North" in page_text(refused)
    submit(client, refused, {"allowed.2": [], "allowed.0": "on"})
    assert calls()[0].allowed_berths == ("Deep",)


def test_names_stay_text_and_estimates_are_marked(client, week, open_call):
    page = client.get(f"/schedules/{week.id}")
    assert FULL.vessel in page_text(page)
    assert FULL.vessel not in page.text + open_call(0).text
    assert page_text(page).count("Estimated") == 1


def test_a_week_with_no_calls_left_still_shows(client, week):
    for version in (1, 2):
        page = client.post(f"/schedules/{week.id}/calls/0/delete", data={"version": version})
    assert "This week has no calls" in page_text(page)
    assert "0 calls" in page_text(client.get("/"))
