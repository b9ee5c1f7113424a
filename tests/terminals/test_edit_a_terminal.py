import pytest

from app.terminals.queries import create_terminal, get_terminal, list_terminals
from planner import Terminal
from planner.intake import read_terminal, write_terminal
from tests.support.forms import field_errors, form_values, page_text, submit
from tests.support.samples import ROOT, golden_terminal

NAMED = {"name": "North Quay", "timezone": "Europe/Berlin"}


@pytest.fixture
def open_form(client, db):
    def open_form(terminal=None):
        row = create_terminal(db, terminal or golden_terminal("weekday-gate"))
        db.commit()
        return client.get(f"/terminals/{row.id}")

    return open_form


def stored(db):
    db.expire_all()
    return get_terminal(db, 1).definition


def toml_file(terminal):
    return {"file": ("terminal.toml", write_terminal(terminal))}


def test_a_new_terminal_needs_only_a_name_and_a_city(client, db):
    saved = submit(client, client.get("/terminals/new"), NAMED | {"timezone": "new york"})
    assert "North Quay is saved" in page_text(saved)
    assert stored(db).timezone == "America/New_York"
    assert [quay.length_m for quay in stored(db).berths] == [1000]


def test_saving_an_untouched_form_changes_nothing(client, db, open_form):
    document = golden_terminal("weekday-gate").model_dump()
    # The second of the two 02:30s of that night, and a time with seconds.
    document["gate"]["closed"] = [{"from": "2027-10-31T02:30+01:00", "to": "2027-11-01T06:00:30"}]
    document["rules"] |= {"max_window_h": 96, "truck_hour_weight": 1 / 3, "arrival_shape": (2, 5)}
    document["gate"] |= {"queue": "fluid", "erlang_k": 2, "overtime_h": 1}
    terminal = Terminal.model_validate(document)
    assert "is saved" in page_text(submit(client, open_form(terminal)))
    assert stored(db) == terminal


def test_a_fifty_berth_terminal_fits_the_form(client, db, open_form):
    terminal = read_terminal((ROOT / "examples/reference/tenfold.toml").read_bytes(), "tenfold")
    submit(client, open_form(terminal), {"name": "Renamed"})
    assert stored(db) == terminal.model_copy(update={"name": "Renamed"})


def test_distances_and_closures_follow_a_renamed_berth(client, db, open_form):
    submit(client, open_form(), {"berths.1.name": "Deep"})
    assert stored(db).zones[0].distance_m == {"North": 300, "Deep": 420}
    assert len(stored(db).berths[1].unavailable) == 1


@pytest.mark.parametrize(
    ("row", "distances", "closures"), [(0, {"South": 420}, 1), (1, {"North": 300}, 0)]
)
def test_a_removed_berth_takes_only_what_is_its_own(
    client, db, open_form, row, distances, closures
):
    shorter = submit(client, open_form(), {"change": f"remove berths {row}"})
    assert len(stored(db).berths) == 2, "nothing is saved until Save is pressed"
    submit(client, shorter)
    assert stored(db).zones[0].distance_m == distances
    assert len(stored(db).berths[0].unavailable) == closures


def test_an_added_berth_lies_beyond_the_last_and_typed_distances_stay(client, db, open_form):
    submit(client, submit(client, open_form(), {"change": "add berths"}))
    assert stored(db).zones[0].distance_m == {"North": 300, "South": 420, "B3": 520}


def test_suggested_distances_are_laid_out_afresh_as_the_terminal_grows(client, db):
    form = submit(client, client.get("/terminals/new"), {"change": "start berths", "blocks": "3"})
    for table in ("berths", "zones"):
        form = submit(client, form, {"change": f"add {table}"})
    submit(client, form, NAMED)
    nearest = [min(zone.distance_m, key=zone.distance_m.get) for zone in stored(db).zones]
    assert nearest == ["B1", "B2", "B3", "B4"]


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("name", "", "Fill this in."),
        ("timezone", "Atlantis", "not a time zone name"),
        ("berths.1.name", "North", "Another berth has this name."),
        ("berths.0.name", "", "Fill this in."),
        ("berths.0.teu_per_h", "1,5", "a point for decimals"),
        ("berths.0.max_loa_m", "nan", "Enter a number"),
        ("closures.0.to", "2027-03-25T00:00", "Must be later than the start."),
        ("closures.0.from", "soon", "Enter a date and time"),
        ("zones.1.name", "A", "Another zone has this name."),
        ("zones.1.distances.0", "0", "Must be more than 0."),
        ("zones.0.distances.1", "", "Fill this in."),
        ("shifts.0.to", "6", "no time at all"),
        ("shifts.1.from", "25", "Must be at most 24."),
        ("shifts.2.lanes", "1.5", "Enter a whole number."),
        ("rules.max_window_h", "5", "Must be at least the shortest window."),
        ("rules.truck_share", "70", "Must be at most 1."),
        ("rules.arrival_shape.1", "", "Fill this in."),
    ],
)
def test_a_fault_stands_beside_its_field_and_the_typing_is_kept(
    client, db, open_form, field, typed, message
):
    form = open_form()
    refused = submit(client, form, {field: typed})
    assert refused.status_code == 422
    assert list(field_errors(refused)) == [field]
    assert message in field_errors(refused)[field]
    chosen = dict.fromkeys(("arrivals", "shown.arrivals"), "own") if "shape" in field else {}
    assert form_values(refused) == form_values(form) | {field: typed} | chosen
    assert stored(db) == golden_terminal("weekday-gate")


def test_all_faults_come_at_once(client, open_form):
    faults = {"name": "", "zones.1.name": "A", "shifts.0.days": [], "rules.mooring_h": "-1"}
    assert field_errors(submit(client, open_form(), faults)).keys() == faults.keys()


def test_a_gate_that_never_opens_is_refused_at_its_lanes(client):
    refused = submit(client, client.get("/terminals/new"), NAMED | {"shifts.0.lanes": "0"})
    assert "never opens" in field_errors(refused)["gate.lanes"]


def test_a_stale_edit_overwrites_only_when_told_to(client, db, open_form):
    form = open_form()
    submit(client, form, {"name": "Theirs"})
    refused = submit(client, submit(client, form, {"change": "add zones"}), {"name": "Mine"})
    assert refused.status_code == 409
    assert form_values(refused)["name"] == "Mine"
    assert submit(client, refused).status_code == 409
    assert stored(db).name == "Theirs"

    assert 'name="version" value="2">Replace their version' in refused.text
    submit(client, refused, {"version": ["1", "2"]})
    assert stored(db).name == "Mine"


def test_an_export_imports_as_the_same_terminal(client, db, open_form):
    open_form()
    exported = client.get("/terminals/1/terminal.toml")
    client.post("/terminals/import", files={"file": ("copy.toml", exported.content)})
    assert [row.definition for row in list_terminals(db)] == [golden_terminal("weekday-gate")] * 2


def test_a_bad_file_is_named_and_saves_nothing(client, db):
    refused = client.post("/terminals/import", files={"file": ("port.toml", 'name = "A"')})
    assert refused.status_code == 422
    assert "port.toml" in page_text(refused)
    assert not list_terminals(db)


def test_importing_over_a_terminal_waits_for_save(client, db, open_form):
    open_form()
    filled = client.post("/terminals/1/import", files=toml_file(golden_terminal()))
    assert stored(db) == golden_terminal("weekday-gate")
    client.post("/terminals/1", data=form_values(filled))
    assert stored(db) == golden_terminal()


def test_a_terminal_is_deleted_only_as_it_was_seen_and_without_weeks(client, db, week):
    address = f"/terminals/{week.terminal_id}/delete"
    assert "still has a week" in page_text(client.post(address, data={"version": 1}))
    client.post(f"/schedules/{week.id}/delete", data={"version": 1})
    submit(client, client.get(f"/terminals/{week.terminal_id}"), {"name": "Theirs"})
    assert client.post(address, data={"version": 1}).status_code == 409
    client.post(address, data={"version": 2})
    assert not list_terminals(db)
