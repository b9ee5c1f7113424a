import pytest

from planner import Terminal
from planner.intake import write_schedule
from tests.intake.files import PLAIN, berlin, column, facts, read, said

A, B = "2027-06-14 06:00", "2027-06-15 08:00"


def quay(**more):
    berth = {"name": "Quay", "teu_per_h": 100, "length_m": 1200, **more}
    berth["sections"] = [{"name": "T2", "from_m": 400, "to_m": 800}]
    zones = [{"name": "A", "capacity_teu": 100, "distance_m": {"Quay": 100}}]
    zones[0]["opposite_m"] = {"Quay": 600}
    return Terminal.model_validate(berlin().model_dump() | {"berths": [berth], "zones": zones})


def test_a_korean_berth_list():
    schedule = read(
        "선석,선명,반입시작일시,반입마감시한,접안(예정)일시,QC,Length(m),f,e",
        f"T2(P),A,2027-06-11 00:00,2027-06-13 18:00,{A},2>4G,12,927,780",
        terminal=quay(),
    )
    (call,) = schedule.calls
    assert (call.berth, call.position_m, call.loa_m, call.cranes) == ("T2", 780, 147, 4)
    assert (call.etb, call.receiving_opens.day, call.cut_off.hour) == (call.eta, 11, 18)
    assert "and not from Length(m)" in said(schedule)


@pytest.mark.parametrize(
    ("names", "cells", "position", "length"),
    [
        ("Head (Bridge) Stern", "39 (32+1.5m) 21", 400, 360),
        ("Bitt. F/A", "3/15", 40, 240),
        ("Bitt. A/B/F", "26.0/30.6/41.0", 500, 300),
        ("Start bol.,End bol.", "11+5m,21", 205, 195),
        ("Start bol.,End bol.,LOA", "11,21,180", 200, 180),
    ],
)
def test_bollards_become_metres_only_at_a_stated_spacing(names, cells, position, length):
    lines = (f"Ship,ETA,{names}", f"A,{A},{cells}")
    (call,) = read(*lines, terminal=quay(bollard_spacing_m=20)).calls
    assert (call.position_m, call.loa_m) == (position, length)
    unknown = read(*lines, terminal=quay())
    assert column(unknown, "position_m") == [None]
    assert "no bollard_spacing_m" in said(unknown)


def test_berths_take_the_terminal_s_spelling():
    names = ["t-02(S)", "2", "QUAY", "T9", "-"]
    schedule = read(
        "Ship,ETA,Berth", *(f"S{n},{A},{b}" for n, b in enumerate(names)), terminal=quay()
    )
    assert column(schedule, "berth") == ["T2", "T2", "Quay", "T9", None]
    assert "none of the terminal's berths" in said(schedule)


def test_the_window_is_that_of_dry_cargo():
    schedule = read(
        "Ship,ETA,Reefer Cutoff,Doc cut-off,cargo_cutoff_date,cargo_cutoff_time,ERD",
        "A,02-Jan 10:00,01-Jan 01:00,28-Dec 01:00,31-Dec,16:00,26-Dec",
        year=2027,
    )
    (call,) = schedule.calls
    assert (str(call.receiving_opens), str(call.cut_off)) == (
        "2026-12-26 00:00:00",
        "2026-12-31 16:00:00",
    )


def test_nothing_in_it_refuses_even_the_plain_form():
    schedule = read(
        f"{PLAIN},berth,cranes,etb,position_m,cut_off,cut_off",
        f"A,1,{A},1,2,{'x' * 300},500,soon,1e9,5,5",
        f"A,1,{A},1,2,T2,,,,,",
        terminal=berlin(),
    )
    assert facts(schedule) == [("A", "1", A, 1, 2)]
    assert said(schedule).count("The call is read without it") == 5


def test_its_columns_come_last_and_read_back():
    schedule = read(
        f"cut_off,max_cranes,berth,etb,position_m,{PLAIN},hours@T2", f"{A},3,T2,{B},0,A,1,,1,2,5"
    )
    assert column(schedule, "eta") == ["15 08:00"]
    text = write_schedule(schedule.calls)
    assert text.split("\n")[0].endswith("load_teu,hours@T2,max_cranes,berth,position_m,etb,cut_off")
    assert read(text).calls == schedule.calls
