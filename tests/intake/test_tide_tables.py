"""Invented waters, in the layouts that publishers use."""

import io
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from planner import InputError
from planner.intake import TideOptions, join_tables, read_tides, tide_text
from planner.model import Water
from tests.engine.problems import terminal

PORT = terminal().model_copy(update={"timezone": "Europe/Berlin"})
ANSWERS = {"unit": "m", "clock": "local"}
WATERS = [("01-04 03:12", 5.4), ("01-04 09:30", 1.1), ("01-04 20:15", 5.6), ("01-05 00:58", -0.2)]

LAYOUTS = {
    "two units, twelve-hour clock": """Product Type: Annual Tide Prediction
From: 20270101 00:00 - 20271231 23:59
Units: Feet and Centimeters
Time Zone: LST_LDT
Datum: MLLW

Date \t\tDay\tTime\t\tPred(Ft)\tPred(cm)\tHigh/Low
2027/01/04\tMon\t03:12 AM\t17.72\t\t540\t\tH
2027/01/04\tMon\t09:30 AM\t3.61\t\t110\t\tL
2027/01/04\tMon\t08:15 PM\t18.37\t\t560\t\tH
2027/01/05\tTue\t12:58 AM\t-0.66\t\t-20\t\tL""",
    "a date given once, and times without a colon": """TIME ZONE UT(GMT)
JANUARY 2027
   Time m
4  0212 5.4
M  0830 1.1
   1915 5.6
   2358 -0.2""",
    "a day on each row, under its month": """January 2027, local time, heights in metres
Mon 4  03:12 5.4  09:30 1.1  20:15 5.6
Tue 5  00:58 -0.2""",
    "decimal commas": """Ortszeit
Mo 04.01.2027 HW 03:12 5,4 m NW 09:30 1,1 m HW 20:15 5,6 m
Di 05.01.2027 NW 00:58 -0,2 m""",
    "codes and an offset on each row": """Höhe in m
VB1#DE__999P#N#H#Mo# 4. 1.2027# 3:12# 5.40 # #  4#+01:00# 27163#1#2461409.59#
VB1#DE__999P#N#N#Mo# 4. 1.2027# 9:30# 1.10 # #  4#+01:00# 27163#2#2461409.85#
VB1#DE__999P#N#H#Mo# 4. 1.2027#20:15# 5.60 # #  4#+01:00# 27163#3#2461410.30#
VB1#DE__999P#N#N#Di# 5. 1.2027# 0:58#-0.20 # #  5#+01:00# 27163#4#2461410.49#""",
    "French, with coefficients": """Heure légale
Lundi 4 janvier 2027
\tHeure\tHauteur\tCoefficient
PM\t03h12\t5,40m\t85
BM\t09h30\t1,10m\t---
PM\t20h15\t5,60m\t88
Mardi 5 janvier 2027
BM\t00h58\t-0,20m\t---""",
    "times above their heights": """Times are local time
Mon 4 Jan 2027
High Low High
03:12 09:30 20:15
5.4m 1.1m 5.6m
Sunrise 08:05
Tue 5 Jan
Low
00:58
-0.2m""",
    "highs before lows": """date,HW,m,HW,m,LW,m,local time
2027-01-04,03:12,5.4,20:15,5.6,09:30,1.1
2027-01-05,,,,,00:58,-0.2""",
    "heights before times": """local time
January 4, 2027  5.4 m 3:12 am  1.1 m 9:30 am  5.6 m 8:15 pm
January 5, 2027  -0.2 m 12:58 am""",
    "centimetres in brackets": """조위 (cm), UTC+1
2027년 1월 4일 03:12 (540) ▲ 09:30 (110) ▼ 20:15 (560) ▲
2027년 1월 5일 00:58 (-20) ▼""",
    "ISO": """time,height_m
2027-01-04T02:12:00Z,5.4
2027-01-04T08:30:00Z,1.1
2027-01-04T19:15:00Z,5.6
2027-01-04T23:58:00Z,-0.2""",
}


def read(text, **answers):
    return read_tides(text, PORT, TideOptions(**answers))


def waters_of(reading):
    return [(f"{PORT.local(one.at):%m-%d %H:%M}", round(one.m, 2)) for one in reading.waters]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_waters(layout):
    reading = read(LAYOUTS[layout])
    assert (reading.questions, reading.warnings) == ({}, [])
    assert waters_of(reading) == WATERS
    assert {water.at.year for water in reading.waters} == {2027}


def test_a_workbook_is_read_with_its_own_dates_and_times():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        day, clock = (book.add_format({"num_format": form}) for form in ("dd/mm/yy", "hh:mm"))
        sheet.write_row(0, 0, ["Date", "Local time", "Height (m)"])
        for row, (when, height) in enumerate(WATERS, 1):
            at = datetime.fromisoformat(f"2027-{when}")
            sheet.write_datetime(row, 0, at.date(), day)
            sheet.write_datetime(row, 1, at.time(), clock)
            sheet.write(row, 2, height)
    assert waters_of(read(tide_text(file.getvalue()))) == WATERS


def test_what_a_table_does_not_say_is_asked():
    table = "04/01 03:12 5.4 09:30 1.1"
    assert read(table).questions.keys() == {"unit", "clock", "first", "year"}
    assert read(table).waters == []
    answered = read(table, unit="ft", clock="+00:00", first="month", year=2027)
    assert waters_of(answered) == [("04-01 05:12", 1.65), ("04-01 11:30", 0.34)]


def test_headings_that_disagree_are_asked_about():
    table = "Heights in feet\nDepths in metres\nGMT/BST\n2027-01-04 03:12 5.4 09:30 1.1"
    assert read(table).questions.keys() == {"unit", "clock"}


def test_days_that_follow_each_other_show_the_order_and_it_is_said():
    reading = read("01/04/2027 20:15 5.6\n01/05/2027 00:58 0.2", **ANSWERS)
    assert waters_of(reading)[0] == ("01-04 20:15", 5.6)
    assert "Dates have the month first." in reading.understood


def test_winter_time_is_moved_on_in_summer_and_december_leads_into_january():
    assert waters_of(read("MEZ, Meter\n14.07.2027 03:12 5,4 09:30 1,1"))[0][0] == "07-14 04:12"
    turn = read("31 Dec 20:15 5.6\n1 Jan 02:30 1.0", year=2027, **ANSWERS)
    assert [water.at.year for water in turn.waters] == [2027, 2028]


def test_a_water_that_is_left_out_is_named_with_what_it_does_to_the_curve():
    table = "2027-01-04 03:12 5.4\n2027-01-04 09:30 n/a\n2027-01-04 15:40 5.2 21:50 1.0"
    line, curve = read(table, **ANSWERS).warnings
    assert "Line 2" in line
    assert "do not take turns at 2027-01-04 15:40" in curve


def test_hourly_heights_are_reduced_to_their_turns():
    rows = (f"2027-01-04 {hour:02}:00 {m}" for hour, m in enumerate([2, 3, 4, 3, 2, 1, 2]))
    assert [water.m for water in read("\n".join(rows), **ANSWERS).waters] == [2, 4, 1, 2]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("vessel,eta\nAlder Bay,2027-01-04 03:12", "No tide table was found"),
        ("2027-01-04 03:12 5.4\n2027-01-07 09:30 1.1", "nothing between 2027-01-04 03:12 and"),
        ("2027-01-04 03:12 5.4\n2027-01-04 03:12 4.0", "two heights"),
        ("2027-01-04 03:12 540 09:30 110", "Line 1: 540 m is no height"),
        ("JANUARY 2027\n4 0312 5.4  16 0400 5.1\nM 0930 1.1  SA 1010 1.0", "Line 2 has more than"),
        ("2027-01-04 03:12 5.4  2027-02-04 09:30 1.1", "Line 1 has more than one day"),
        ("2027-02-30 03:12 5.4 09:30 1.1", "no day 30 in month 2"),
    ],
)
def test_a_table_that_cannot_be_right_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        read(table, **ANSWERS)


def test_a_newer_table_keeps_only_the_waters_that_join_on():
    def table(first, last, m):
        start = datetime(2027, 1, 4)
        return [Water(at=start + timedelta(hours=6 * n), m=m) for n in range(first, last)]

    assert [one.m for one in join_tables(table(0, 4, 1), table(2, 6, 2), PORT)] == [
        1,
        1,
        2,
        2,
        2,
        2,
    ]
    assert join_tables(table(0, 4, 1), table(20, 22, 2), PORT) == table(20, 22, 2)
