import csv
import io
import json
from datetime import UTC, datetime

import openpyxl
import pytest
from icalendar import Calendar

from app.announce.announcement import NotAnnounceable, announce
from app.announce.formats import FORMATS, file_name
from tests.support.plans import OVERFULL, at, call, plan


def announced(*calls, terminal="Test Quay", week="1"):
    return announce(plan(*calls), terminal=terminal, week=week, issued=at(0))


def csv_rows(*calls):
    text = FORMATS["csv"].write(announced(*calls)).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def first_excel_row(*calls):
    return openpyxl.load_workbook(io.BytesIO(FORMATS["xlsx"].write(announced(*calls)))).active[2]


def events(*calls):
    return Calendar.from_ical(FORMATS["ics"].write(announced(*calls))).walk("VEVENT")


def test_csv_gives_the_window_as_trimmed_to_the_gates_hours():
    trimmed = call(
        voyage="007", service="AX1", window=(0, 30), receiving_opens=at(6), cut_off=at(22)
    )
    assert csv_rows(trimmed) == [
        {
            "vessel": "Amber Reach",
            "voyage": "007",
            "service": "AX1",
            "receiving_opens": "2027-10-25T06:00:00+02:00",
            "cut_off": "2027-10-25T22:00:00+02:00",
            "zone": "A",
            "timezone": "Europe/Berlin",
        }
    ]


def test_only_calls_with_trucks_are_listed_in_order_of_cut_off():
    rows = csv_rows(
        call("Late", window=(0, 50)),
        call("Loads nothing", window=None),
        call("By barge", trucks=0, receiving_opens=None, cut_off=None),
        call("Early", window=(10, 20)),
    )
    assert [row["vessel"] for row in rows] == ["Early", "Late"]


def test_json_holds_no_internal_figure():
    document = json.loads(FORMATS["json"].write(announced()))
    assert set(document) == {"terminal", "timezone", "issued", "windows"}
    fields = {"uid", "vessel", "voyage", "service", "receiving_opens", "cut_off", "zone"}
    window = document["windows"][0]
    assert set(window) == {*fields, "cutOffTimes"}
    assert window["cutOffTimes"] == [
        {"cutOffDateTimeCode": "EFC", "cutOffDateTime": window["receiving_opens"]},
        {"cutOffDateTimeCode": "FCO", "cutOffDateTime": window["cut_off"]},
    ]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "{=1+1}", "https://a.example"])
def test_excel_keeps_names_as_text(name):
    vessel, voyage, *_ = first_excel_row(call(name, voyage="007"))
    assert (vessel.value, vessel.data_type, vessel.hyperlink) == (name, "s", None)
    assert voyage.value == "007"


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\x01\t=1+1"])
def test_csv_defuses_formulas(name):
    assert csv_rows(call(name))[0]["vessel"] == "'" + name.lstrip("\x01\t")


def test_csv_has_a_byte_order_mark_only_where_excel_needs_one():
    assert FORMATS["csv"].write(announced()).startswith(b"vessel,")
    assert FORMATS["csv"].write(announced(call("바다 별"))).startswith(b"\xef\xbb\xbfvessel,")


def test_excel_times_are_local_and_name_the_offset_in_a_repeated_hour():
    opens, cut_off = first_excel_row(call(window=(120, 147)))[3:5]
    assert (opens.value, cut_off.value) == (datetime(2027, 10, 30), datetime(2027, 10, 31, 2))
    assert "UTC" not in opens.number_format
    assert "UTC+01:00" in cut_off.number_format


def test_a_calendar_event_lasts_from_opening_to_cut_off_across_a_clock_change():
    (event,) = events(call(window=(120, 147)))
    assert event.start == datetime(2027, 10, 29, 22, tzinfo=UTC)
    assert event.end == datetime(2027, 10, 31, 1, tzinfo=UTC)
    assert "Cut-off: Sun 31 Oct 02:00 UTC+01:00" in event["description"]


def test_a_line_break_in_a_name_adds_nothing_to_a_calendar():
    (event,) = events(call("A;B,C\r\nEND:VEVENT\rBEGIN:VEVENT"))
    assert event["summary"] == "Receiving: A;B,C END:VEVENT BEGIN:VEVENT"


def test_a_call_keeps_its_uid_when_its_window_moves_but_not_in_another_week():
    (first,) = announced(call()).windows
    assert announced(call(window=(10, 40))).windows[0].uid == first.uid
    assert announced(call(), week="2").windows[0].uid != first.uid
    assert announced(call("Birch Strait")).windows[0].uid != first.uid


@pytest.mark.parametrize(
    ("terminal", "name"),
    [
        ("São Brás", "sao-bras-windows-2027-10-26.csv"),
        ('../"x"\r\nSet-Cookie: a', "x-set-cookie-a-windows-2027-10-26.csv"),
        ("부두", "windows-2027-10-26.csv"),
    ],
)
def test_file_names_are_plain(terminal, name):
    assert file_name(announced(terminal=terminal), "csv") == name


def test_a_plan_that_breaks_a_rule_is_refused():
    with pytest.raises(NotAnnounceable, match="Rule yard: Zone A holds 200 TEU too many"):
        announce(plan(problems=[OVERFULL]), terminal="Test Quay", week="1", issued=at(0))
