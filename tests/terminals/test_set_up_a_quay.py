"""The form's plain questions, and the keys that it must not lose."""

import re

import pytest

from app.terminals.queries import create_terminal, get_terminal
from planner import Terminal
from planner.intake import write_terminal
from planner.model import Berth, Gate, Period, Rules, Section, Zone
from tests.support.forms import field_errors, form_values, page_text, submit
from tests.support.samples import golden_terminal

NAMED = {"name": "North Quay", "timezone": "UTC"}
CLOSED = {"from": "2027-01-04T00:00", "to": "2027-01-05T00:00", "from_m": 100, "to_m": 200}
QUAY = {
    "name": "Q",
    "length_m": 900,
    "cranes": 8,
    "teu_per_crane_h": 50,
    "max_loa_m": 400,
    "max_draft_m": 16,
    "bollard_spacing_m": 20,
    "first_bollard": 0,
    "sections": [{"name": "T1", "from_m": 0, "to_m": 400, "max_draft_m": 13}],
    "unavailable": [CLOSED],
}
EVERY_KEY = Terminal.model_validate(
    NAMED
    | {
        "rules": {
            "clearance_m": 20,
            "changeover_h": 1.5,
            "default_loa_m": 250,
            "crane_spacing_m": 70,
            "crane_exponent": 0.8,
            "distance_effect": 0.2,
            "patience_h": 10,
            "max_zones_per_call": 3,
            "yard_fill": "gradual",
            "opening_hours": [0, 8],
            "cutoff_hours": [16],
        },
        "gate": {
            "lanes": 2,
            "trucks_per_lane_h": 30,
            "popularity": [1.5, 1000] * 84,
            "other_trucks_per_week": 900,
        },
        "berths": [{"name": "Barge", "teu_per_h": 40}, QUAY],
        "zones": [
            {
                "name": "A",
                "capacity_teu": 900,
                "distance_m": {"Barge": 700, "Q": 200},
                "opposite_m": {"Q": -50},
            }
        ],
        "tide": {"depth_m": 14, "heights": [{"at": f"2027-01-04T0{h}:00", "m": h} for h in (1, 7)]},
    }
)
NEWER_FIELDS = re.compile(
    r"shown|sections|kind|length_m|cranes?_|cranes|bollard|_m$(?<!loa_m)(?<!draft_m)|opposite"
    r"|changeover|default_loa|distance_effect|patience|block|opens_days|arrivals|rush"
    r"|max_zones|yard_fill|_hours|popularity|other_trucks"
)


@pytest.fixture
def form(client, db):
    create_terminal(db, EVERY_KEY)
    db.commit()
    return client.get("/terminals/1")


def stored(db):
    db.expire_all()
    return get_terminal(db, 1).definition


def test_every_key_of_the_model_has_a_field(form):
    names = {re.sub(r"\.\d+", "", name) for name in form_values(form)}
    models = {"rules": Rules, "gate": Gate, "berths": Berth, "sections": Section}
    models |= {"closures": Period, "zones": Zone}
    keys = {
        f"{table}.{about.alias or key}"
        for table, model in models.items()
        for key, about in model.model_fields.items()
    }
    tables = {"gate.shifts", "gate.closed", "berths.unavailable", "berths.sections"}
    assert keys - names == tables | {"zones.distance_m", "zones.opposite_m"}
    assert Terminal.model_fields.keys() == {
        *NAMED,
        "rules",
        "gate",
        "berths",
        "zones",
        "costs",
        "tide",
    }


def test_saving_loses_no_key(client, db, form):
    assert "is saved" in page_text(submit(client, form))
    assert stored(db) == EVERY_KEY


def test_a_program_that_sends_the_first_releases_fields_loses_no_key(client, db, form):
    sent = {name: text for name, text in form_values(form).items() if not NEWER_FIELDS.search(name)}
    assert "is saved" in page_text(client.post("/terminals/1", data=sent | {"name": "Renamed"}))
    assert stored(db) == EVERY_KEY.model_copy(update={"name": "Renamed"})


def test_those_fields_alone_make_a_terminal_with_the_released_defaults(client, db):
    sent = NAMED | {"gate.lanes": "2", "gate.trucks_per_lane_h": "30", "berths.0.name": "B1"}
    shape = {"rules.arrival_shape.0": "1.29", "rules.arrival_shape.1": "3.25"}
    client.post("/terminals/new", data=sent | shape | {"berths.0.teu_per_h": "100"})
    assert (stored(db).rules, stored(db).gate) == (Rules(), Gate(lanes=2, trucks_per_lane_h=30))


def test_an_imported_file_brings_its_tide_or_takes_it_away(client, db, form):
    for terminal in (golden_terminal(), EVERY_KEY):
        filled = client.post("/terminals/1/import", files={"file": write_terminal(terminal)})
        client.post("/terminals/1", data=form_values(filled))
        assert stored(db) == terminal


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("berths.1.length_m", "", "Fill this in."),
        ("berths.1.cranes", "", "Fill this in."),
        ("sections.0.to_m", "950", "The quay is only 900 m long."),
        ("closures.0.to_m", "50", "Must be more than the first mark."),
        ("zones.0.opposite.1", "", "Fill this in."),
        ("rules.opening_hours", "17:01", "Enter whole hours from 0 to 23, such as 8 or 0, 8."),
        ("gate.popularity", "1, 2", "Enter 24 or 168 numbers, each above 0."),
        ("blocks", "2.5", "Enter a whole number, up to 200."),
        ("block_teu", "big", "Enter a number above 0, such as 2,000."),
        ("opens_days", "0", "Receiving must open before it closes."),
    ],
)
def test_a_fault_stands_beside_its_field_and_stays_until_it_is_mended(
    client, form, field, typed, message
):
    refused = submit(client, form, {field: typed})
    assert field_errors(refused) == field_errors(submit(client, refused)) == {field: message}


def test_the_answers_lay_out_the_blocks_and_set_todays_window(client, db):
    answers = {"berths.0.length_m": "600", "blocks": "4", "block_teu": "1,500", "opens_days": "8"}
    submit(client, client.get("/terminals/new"), NAMED | answers | {"shifts.0.to": "18"})
    terminal = stored(db)
    places = [(zone.opposite_m["Quay"], zone.distance_m["Quay"]) for zone in terminal.zones]
    assert places == [(150, 250), (150, 400), (450, 250), (450, 400)]
    assert {zone.capacity_teu for zone in terminal.zones} == {1500}
    rules = terminal.rules
    # 8 days less the cut-off's 12 h, and three open days of 12 h.
    assert (rules.fixed_window_h, rules.max_window_h, rules.min_window_h) == (180, 180, 36)
    assert (rules.arrival_shape, rules.patience_h) == ((1.7, 1.4), 12)
    assert (rules.opening_hours, rules.cutoff_hours) == ((6, 14), (8, 12, 16))
    # 29% of 6 lanes of 30 trucks an hour, for 72 h.
    assert terminal.gate.other_trucks_per_week == 3800


@pytest.mark.parametrize(("teu", "blocks"), [(5000, 4), (4000, 4), (2500, 7), (500, 8)])
def test_a_ship_may_use_enough_blocks_for_the_largest_load(client, db, teu, blocks):
    submit(client, client.get("/terminals/new"), NAMED | {"blocks": "40", "block_teu": teu})
    assert stored(db).rules.max_zones_per_call == blocks
    assert max(zone.distance_m["Quay"] for zone in stored(db).zones) == 700


def test_pictures_choose_the_arrival_shape_and_the_rush_hours(client, db):
    chosen = {"arrivals": "early", "rush": "none", "rules.opening_hours": "08:00; 0"}
    submit(client, client.get("/terminals/new"), NAMED | chosen)
    rules, gate = stored(db).rules, stored(db).gate
    assert (rules.arrival_shape, gate.popularity) == ((1.29, 3.25), None)
    assert rules.opening_hours == (8, 0)


def test_a_setting_that_was_typed_no_longer_follows_the_answers(client, db):
    typed = {"rules.min_window_h": "20", "zones.0.opposite.0": "77", "change": "follow"}
    form = submit(client, client.get("/terminals/new"), typed)
    submit(client, form, NAMED | {"shifts.0.to": "18", "berths.0.length_m": "600"})
    assert (stored(db).rules.min_window_h, stored(db).zones[0].opposite_m) == (20, {"Quay": 77})


def test_a_stored_terminal_is_offered_the_real_figures_and_may_go_back(client, db, week):
    before, form = stored(db), client.get("/terminals/1")
    assert "Fair waiting none 12" in page_text(form)
    filled = submit(client, form, {"change": "figures real"})
    assert stored(db) == before
    submit(client, filled)
    assert (stored(db).rules.distance_effect, stored(db).rules.cutoff_hours) == (0.1, None)
    form = client.get("/terminals/1")
    assert 'id="offer"' not in form.text
    submit(client, submit(client, form, {"change": "figures paper"}))
    assert (stored(db).rules.distance_effect, stored(db).rules.patience_h) == (1, None)
