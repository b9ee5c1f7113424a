import pytest

from tests.intake.files import CALLS, PLAIN, ROWS, berlin, delimited, facts, faults, read, said

GOOD = "Amber Reach,007,2027-03-24 05:30,900,1100"
LAST = "Cedar Sound,009,2027-03-26 05:30,90,110"


@pytest.mark.parametrize("header", [ROWS[0], PLAIN.split(",")])
def test_titles_totals_and_footers_are_listed_by_row(header):
    total, note = ["Total", "", "", "1,150", "1,500"], ["Source: the berth office"]
    rows = [["Berth plan, week 12"], [], header, ROWS[1], [], header, ROWS[2], total, note]
    schedule = read(delimited(rows))
    assert facts(schedule) == CALLS
    assert schedule.call_rows == (4, 7)
    assert schedule.left_out.rows() == {1, 6, 8, 9}


def test_the_time_of_printing_is_no_call():
    assert facts(read(delimited([*ROWS, ["Printed", "", "2027-03-01 10:00"]]))) == CALLS


def test_a_header_in_two_rows():
    rows = [["Vessel", "Arrival", "", "TEU", ""], ["", "Date", "Time", "Discharge", "Load"]]
    schedule = read(delimited([*rows, ["A", "2027-03-24", "05:30", "9", "11"]]))
    assert facts(schedule) == [("A", "", "2027-03-24 05:30", 9, 11)]


def test_a_second_table_is_not_read_under_the_first_one_s_header():
    rows = [*ROWS, ["Vessel", "Voyage", "ETA", "Load", "Discharge"], LAST.split(",")]
    assert facts(read(delimited(rows), unit="teu"))[2][3:] == (110, 90)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("B,1,2027-02-30 10:00,1,2", "eta"),
        ("B,1,2027-03-24 25:00,1,2", "eta"),
        ("B,1,soon,1,2", "eta"),
        ("B,1,TBA,1,2", "eta"),
        ("B,1,,1,2", "eta"),
        ("B,1,0227-03-24 10:00,1,2", "eta"),
        ("Birch Strait", "eta"),
        ("Total Spirit,1,,1,2", "eta"),
        (",1,2027-03-25 10:00,1,2", "vessel"),
        ("B,1,2027-03-25 10:00,-1,2", "discharge_teu"),
        ("B,1,2027-03-25 10:00,1,2O0", "load_teu"),
        ("B,1,2027-03-25 10:00,1,nan", "load_teu"),
        ("B,1,2027-03-25 10:00,1,1e99", "load_teu"),
        ("B,1,2027-03-25 10:00,1", "load_teu"),
        ("B,1,2027-03-25 10:00,1,250,900", "discharge_teu"),
        (GOOD.replace("900", "901"), "vessel"),
    ],
)
@pytest.mark.parametrize("after", [[LAST], []])
def test_a_slip_in_the_plain_form_stops_the_reading(row, column, after):
    assert f"week.csv, row 3, column {column}" in faults(PLAIN, GOOD, row, *after)


def test_all_the_faults_come_at_once():
    message = faults(
        f"{PLAIN},truck_share,allowed_berths,hours@North",
        "A,1,never,-5,x,2,West,-1",
        f"{GOOD},,,",
        "B,1,2027-13-01 00:00,5,5,,,",
        terminal=berlin(),
    )
    for column in (
        "eta",
        "discharge_teu",
        "load_teu",
        "truck_share",
        "allowed_berths",
        "hours@North",
    ):
        assert f"row 2, column {column}:" in message
    assert "row 4, column eta:" in message


def test_a_published_call_with_no_eta_yet_is_named_but_a_garbled_one_is_a_fault():
    start = ("Ship,ETA", "A,2027-03-24 05:30")
    assert "row 3, column ETA: left out: B: no ETA" in said(read(*start, "B,TBA"))
    assert "row 3, column ETA" in faults(*start, "B,24th-ish")
    assert "row 3, column ETA: left out: B" in said(read(*start, "B,24th-ish", skip_bad_rows=True))
    assert "No row could be read" in faults("Ship,ETA", "A,--")


def test_cancelled_and_duplicate_calls_are_named_and_a_second_visit_is_kept():
    schedule = read(
        "Ship,Voyage,ETA,Status,Remarks",
        "A,1,2027-03-24 05:30,Planned,omits Busan",
        "A,1,2027-03-24 05:30,Planned,",
        "A,1,2027-03-27 05:30,not cancelled,",
        "B,1,2027-03-24 05:30,CANCELLED,",
        "C,1,OMIT,,",
        "D,1,2027-03-24 05:30,취소,",
        "E,1,2027-03-24 05:30,,blank sailing",
    )
    assert schedule.call_rows == (2, 4)
    assert "row 3: left out: A: a duplicate of row 2" in said(schedule)
    assert all(f"{vessel}: cancelled or omitted" in said(schedule) for vessel in "BCDE")


def test_a_call_id_belongs_to_one_call():
    assert 'call_id "X1" is a duplicate' in faults(f"{PLAIN},call_id", f"{GOOD},X1", f"{LAST},X1")
    shared = read("Ship,ETA,Call", "A,2027-03-24 05:30,X1", "B,2027-03-25 05:30,X1")
    assert [call.call_id for call in shared.calls] == [None, None]
    assert 'share "X1"' in said(shared)


def test_stray_separators_are_mended_where_that_is_certain():
    schedule = read(
        "Ship,Operator,Voyage,ETA,Class,Load",
        "A,Blue Line,1E,2027-03-24 05:30,B,100",
        "B,Red Line, Inc,2E,2027-03-25 05:30,B, C,200",
        "C,Red,Line,3E,2027-03-26 05:30,B,300,",
        skip_bad_rows=True,
    )
    assert [(c.vessel, c.carrier, c.voyage, c.load_teu) for c in schedule.calls] == [
        ("A", "Blue Line", "1E", 160),
        ("B", "Red Line, Inc", "2E", 320),
    ]
    assert "row 4, column Ship: left out" in said(schedule)


def test_separators_at_the_end_of_rows_are_harmless():
    for lines in ((f"{GOOD},", f"{LAST},"), (f"{GOOD},,", LAST)):
        schedule = read(PLAIN, *lines)
        assert ([call.load_teu for call in schedule.calls], schedule.warnings) == ([1100, 110], ())


def test_the_planner_picks_the_terminal_and_the_period():
    lines = (
        "Terminal,Ship,ETA",
        "East,A,2027-03-24 05:30",
        "West,B,garbled 1",
        "East,C,2027-04-01 05:30",
    )
    assert read(*lines, where={"terminal": "east"}).call_rows == (2, 4)
    assert read(*lines, where={"Terminal": "East"}, days=7).call_rows == (2,)
    later = read(*lines, where={"Terminal": "East"}, start="2027-03-25")
    assert (later.call_rows, later.left_out.rows()) == ((4,), {2, 3})
    assert "It holds: East, West" in faults(*lines, where={"Terminal": "North"})
    assert "2 terminals are read together" in said(read(*lines, skip_bad_rows=True))
