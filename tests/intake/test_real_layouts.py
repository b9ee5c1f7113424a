"""Invented ships in the layouts of real ports' files, each of which was once misread."""

import pytest

from tests.intake.files import column, fault_file, faults, read, said

THREE = ["ALDER BAY", "BIRCH POINT", "CEDAR STRAIT"]
CASES = [
    ("in_out_rows.json", {}, {"voyage": ["701A", "012A"]}, "ALDER BAY 701A is listed 2 times"),
    ("ovs-partners.json", {}, {"vessel": ["Shared Ship"]}, "is read as one call"),
    ("ovs-pilot.json", {}, {"eta": ["06 05:00"] * 2, "etb": ["06 14:00"] * 2}, ""),
    ("ovs-actual.json", {}, {"eta": ["07 20:00"]}, "The ETD is before the ETA"),
    (
        "cs-vessel.json",
        {},
        {"vessel": ["Alder Bay", "Birch Point"], "imo": ["9321483", "9456789"]},
        "",
    ),
    (
        "duration_as_eta.csv",
        {"year": 2027},
        {"eta": ["03 06:26", "04 08:00", "05 01:15"]},
        "Dock Timestamp: This looks like a time",
    ),
    (
        "terminal_named_once.csv",
        {"where": {"Terminal": "SOUTH"}},
        {"berth": ["S-1", "S-2", "S-3"]},
        "given once",
    ),
    ("draught_unread.json", {}, {"draft_m": [13.52, 15.5, 7.3]}, ""),
    (
        "taiwan_headers.csv",
        {},
        {"eta": ["14 04:00", "14 16:00", "15 01:00"], "loa_m": [210, 260, 172]},
        "",
    ),
    (
        "french.csv",
        {},
        {
            "eta": ["14 12:02", "15 21:51", "16 05:10"],
            "loa_m": [184, 208.9, 140],
            "draft_m": [9, 11.6, 7.5],
        },
        "",
    ),
    ("ship_types.csv", {}, {"vessel": THREE}, "(--where SHIP_TYPE=CONTAINER)"),
    ("priority_letters.csv", {}, {"priority": [1, 1, 1]}, "column priority"),
    (
        "group_header_expected.html",
        {"unit": "teu"},
        {"discharge_teu": [232, 900, 450], "load_teu": [200, 1100, 610]},
        "",
    ),
    ("two_tables.html", {}, {"voyage": ["1N", "2N", "3N", "4N", "5N"]}, "At berth, Expected"),
    ("two_tables.html", {"sheet": "Expected"}, {"voyage": ["3N", "4N", "5N"]}, "In another table"),
    ("two_tables.html", {"sheet": "1"}, {"voyage": ["1N", "2N"]}, "In another table"),
    (
        "nested_eta.json",
        {},
        {"eta": ["14 06:00", "14 18:00", "15 09:00"], "berth": ["Q1", "Q2", "Q1"]},
        "",
    ),
    ("n4_query.json", {}, {"vessel": THREE, "eta": ["14 10:00", "15 08:00", "16 10:00"]}, ""),
    ("date_in_title.html", {}, {"eta": ["14 01:30", "14 08:30", "14 21:00"]}, '"14/06/2027"'),
    ("merged-volume.xlsx", {}, {"load_teu": [1200, 200]}, "is read as one call"),
    ("merged-2003.xls", {}, {"eta": ["05 08:00"] * 2}, ""),
    ("hidden-rows.xlsx", {}, {"voyage": ["1E", "2E", "3E"]}, "row 3: Hidden"),
]


@pytest.mark.parametrize(("name", "options", "fields", "warning"), CASES, ids=[c[0] for c in CASES])
def test_the_right_reading(name, options, fields, warning):
    schedule = read(fault_file(name), **options)
    assert {field: column(schedule, field) for field in fields} == fields
    assert warning in said(schedule)


def test_dcsa_status_codes():
    schedule = read(fault_file("ovs-status.json"), default_load=500)
    calls = {call.vessel: call for call in schedule.calls}
    assert {"Reinstated", "278111222"} < calls.keys()
    assert not [name for name in calls if "OMIT" in name or "BLNK" in name]
    assert calls["Placeholder"].voyage == ""
    assert [name for name, call in calls.items() if not call.load_teu] == ["Ship DRYD", "Ship OOSV"]
    assert "Ship DRYD is in dry dock" in said(schedule)


def test_the_last_midnight_of_the_year():
    assert str(read(fault_file("dec31_2400.csv"), year=2026).calls[3].eta) == "2027-01-01 00:00:00"


def test_a_spreadsheet_s_errors_are_faults():
    message = faults(fault_file("errors.xlsx"))
    assert 'row 3, column Load: "#REF!"' in message
    assert 'row 4, column ETA: "#VALUE!"' in message
