"""Records that nest, and tables that are grouped, stacked or dated by a title."""

import json

import pytest

from tests.intake.files import column, faults, read, said, xlsx

A, B = "2027-06-14 06:00", "2027-06-15 08:00"
ONE, TWO = {"vessel": "ALDER", "eta": A}, {"vessel": "BIRCH", "eta": B}
DOCUMENTS = [
    {"ALDER": {"eta": A}, "BIRCH": {"eta": B}},
    {"ALDER": [{"eta": A}], "BIRCH": [{"eta": B}]},
    {"data": {"101": ONE, "102": TWO}},
    {"2027-06-14": [ONE | {"eta": "06:00"}], "2027-06-15": [TWO | {"eta": "08:00"}]},
    {"berthed": [{"ship": "ALDER", "ata": A}], "expected": [TWO]},
    {"terminals": [{"name": "North", "calls": [ONE]}, {"name": "South", "calls": [TWO]}]},
    [{"berth": "Q1", "vessels": [{"name": "ALDER", "eta": A}, {"name": "BIRCH", "eta": B}]}],
    [
        {
            "ship": {"name": c["vessel"]},
            "nextPort": {"eta": "2027-07-01 00:00"},
            "times": {"eta": c["eta"]},
        }
        for c in (ONE, TWO)
    ],
    [
        {
            "vessel": c["vessel"],
            "events": [{"type": "ETD", "at": B}, {"type": "ETA", "at": c["eta"]}],
        }
        for c in (ONE, TWO)
    ],
    {"vessel": ["ALDER", "BIRCH"], "eta": [A, B]},
    {"vessel": {"0": "ALDER", "1": "BIRCH"}, "eta": {"0": A, "1": B}},
    {"columns": ["vessel", "eta"], "index": [0, 1], "data": [["ALDER", A], ["BIRCH", B]]},
    {
        "columns": [{"field": "a", "title": "Ship"}, {"field": "b", "title": "ETA"}],
        "rows": [{"b": A, "a": "ALDER"}, {"a": "BIRCH", "b": B}],
    },
    {
        "features": [
            {"attributes": ONE | {"eta": 1812952800000}},
            {"attributes": TWO | {"eta": 1813046400000}},
        ]
    },
    {"d": json.dumps([ONE, TWO])},
]
FILES = [
    *map(json.dumps, DOCUMENTS),
    f"<r><call><ship>ALDER</ship><eta>{A}</eta></call><call ship='BIRCH' eta='{B}'/></r>",
    f"At berth\nBerth,Ship,ATA\n1,ALDER,{A}\nExpected\nShip,ETA\nBIRCH,{B}"
    f"\nCancelled\nShip,ETA\nCEDAR,{B}\nSailed\nShip,ATD\nDUNE,{A}",
    f"Ship,ETA,Load\nALDER,{A},1\nBIRCH,{B},1\n\nCrane,Down since,Hours\nQC1,{B},4",
    f"Ship,etaTimestamp,eta\nALDER,2027-06-01 00:00,{A}\nBIRCH,2027-06-01 00:00,{B}",
    "Arrivals on 14/06/2027\nShip,ETA,ETB\nALDER,06:00,07:00\nArrivals on 15/06/2027\n"
    "Ship,Time\nBIRCH,08:00\nDepartures on 15/06/2027\nShip,Time\nCEDAR,09:00",
    "Gemi,Varış\nALDER,14 Haziran 2027 06:00\nBIRCH,15 Juni 2027 08.00 WIB",
    "船名,預計到港\nALDER,116/06/14 06:00\nBIRCH,116/06/15 08:00",
    f"North,,,South,\nShip,ETA,,Ship,ETA\nALDER,{A},,BIRCH,{B}",
    f"Ship,ETA\nExpected,\nALDER,{A}\nBIRCH,{B}\nOmitted,\nCEDAR,{B}",
    "Ship,Planned,,,\n,Departure,,Arrival,\n,Date,Time,Date,Time"
    "\nALDER,20/06/2027,01:00,14/06/2027,06:00\nBIRCH,20/06/2027,01:00,15/06/2027,08:00",
    f"Ship,Next port,,This port\n,Name,ETA,ETA\nALDER,Oslo,2027-07-01 00:00,{A}"
    f"\nBIRCH,Oslo,2027-07-01 00:00,{B}",
    "Ship,ETA\nMonday 14 June 2027,\nALDER,0600\nTuesday 15 June 2027,\nBIRCH,0800",
    "Date,Time,Ship\n14/06/2027,,\n,06:00,ALDER\n15/06/2027,,\n,08:00,BIRCH",
    "<h3>2027年6月14日</h3><table><tr><th>Ship<th>ETA<tr><td>ALDER<td>06:00</table>"
    "<table><caption>June 15, 2027</caption><tr><th>Ship<th>ETA<tr><td>BIRCH<td>08:00</table>",
]


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_every_shape_gives_the_same_calls(text):
    schedule = read(text)
    assert column(schedule, "vessel") == ["ALDER", "BIRCH"]
    assert [f"{call.eta:%Y-%m-%d %H:%M}" for call in schedule.calls] == [A, B]


def test_a_group_is_picked_by_its_heading():
    lines = ("Ship,ETA", "North,", f"A,{A}", "South,", f"B,{B}", f"C,{B}")
    assert "--where Group=South" in said(read(*lines))
    assert column(read(*lines, where={"Group": "South"}), "vessel") == ["B", "C"]


def test_a_day_is_given_once_but_an_empty_berth_or_terminal_stays_empty():
    days = read("Date,Time,Ship", "14/06/2027,06:00,A", ",09:00,B", "15/06/2027,01:00,C")
    assert column(days, "eta") == ["14 06:00", "14 09:00", "15 01:00"]
    assert column(read("Berth,Ship,ETA", f"1,A,{A}", f"2,B,{A}", f",C,{B}"), "berth") == [
        "1",
        "2",
        None,
    ]
    lines = ("Terminal,Ship,ETA", f"N,A,{A}", f"N,B,{A}", f",C,{B}")
    assert column(read(*lines, where={"Terminal": "N"}), "vessel") == ["A", "B"]


@pytest.mark.parametrize(
    "title", ["Printed 13/06/2027", "14/06/2027 to 20/06/2027", "Week of 14 June 2027"]
)
def test_a_title_that_names_no_single_day_is_not_guessed_from(title):
    lines = (title, "Ship,ETA", "A,06:00")
    assert "(--on-date)" in faults(*lines)
    assert column(read(*lines, on_date="2027-06-15"), "eta") == ["15 06:00"]


def test_a_table_is_picked_on_one_of_several_sheets():
    rows = [["In port"], ["Ship", "ATA"], ["A", A], ["Due"], ["Ship", "ETA"], ["B", B]]
    book = xlsx(East=rows, West=rows)
    assert read(book, sheet="West").tables == ("West: In port", "West: Due")
    assert column(read(book, sheet="West: Due"), "vessel") == ["B"]


def test_a_port_schedule_of_dcsa_with_its_cut_offs():
    call = {
        "vessel": {"name": "ALDER"},
        "servicePartners": [{"carrierServiceCode": "X1", "carrierExportVoyageNumber": "2E"}],
        "timestamps": [{"eventTypeCode": "ARRI", "eventClassifierCode": "EST", "eventDateTime": B}],
        "cutOffTimes": [
            {"cutOffDateTimeCode": code, "cutOffDateTime": f"2027-06-{day} 12:00"}
            for code, day in (("EFC", 10), ("FCO", 14), ("DCO", 12))
        ],
    }
    (found,) = read(json.dumps([{"location": {}, "vesselSchedules": [call]}])).calls
    assert (found.label, found.service, found.receiving_opens.day, found.cut_off.day) == (
        "ALDER 2E",
        "X1",
        10,
        14,
    )
