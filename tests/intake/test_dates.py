import pytest

from tests.intake.files import berlin, faults, read, said


def lines(*etas):
    return ("Ship;ETA", *(f"S{number};{eta}" for number, eta in enumerate(etas)))


def etas(*texts, **options):
    return [call.eta.isoformat(" ", "minutes") for call in read(*lines(*texts), **options).calls]


@pytest.mark.parametrize(
    "text",
    [
        "2027/03/24 17:30:00",
        "(2027-03-24 17:30)",
        "2027-03-24T17:30:00.0",
        "2027. 3. 24. 오후 5:30",
        "2027年3月24日(水) 17時30分",
        "2027년 03월 24일 17:30",
        "03/24/27 5:30 PM",
        "24.03.2027 17.30",
        "24-03-2027 17h30",
        "24-Mar-27 1730",
        "24MAR2027 17:30 hrs",
        "Wed, March 24th, 2027 at 5:30 p.m.",
        "24 de março de 2027 17:30",
        "17:30 24/03/2027",
        "202703241730",
        "46470.729166667",
    ],
)
def test_spellings(text):
    assert etas(text) == ["2027-03-24 17:30"]


@pytest.mark.parametrize("text", ["2027-03-24 17:30 IST", "2027-03-24 17:3", "24 17:30", "2027-03"])
def test_what_is_not_wholly_understood_is_refused(text):
    assert "row 2, column ETA" in faults(*lines(text))


def test_one_value_settles_day_and_month_for_its_column():
    assert etas("03/04/2027 08:00", "13/04/2027", "2027-05-06 24:00") == [
        "2027-04-03 08:00",
        "2027-04-13 00:00",
        "2027-05-07 00:00",
    ]
    assert etas("03/04/2027 08:00", "03/14/2027 08:00")[0] == "2027-03-04 08:00"


def test_day_and_month_are_never_guessed():
    assert "(--day-first or --month-first)" in faults(*lines("03/04/2027 08:00", "04.04.2027"))
    assert etas("03/04/2027 08:00", day_first=True) == ["2027-04-03 08:00"]
    assert etas("03/04/2027 08:00", day_first=False) == ["2027-03-04 08:00"]
    assert "but month first in row 3" in faults(*lines("13/04/2027", "04/14/2027"))
    assert "row 2, column ETA" in faults(*lines("04/14/2027"), day_first=True)


def test_short_years_may_come_first():
    assert etas("27/03/24 08:00", "27/03/26 08:00")[1] == "2027-03-26 08:00"
    assert etas("27/03/26 08:00", "28/03/26 08:00")[1] == "2026-03-28 08:00"


def test_a_missing_year_is_asked_for_unless_the_title_gives_it():
    texts = ("Thu Dec 30 (16:00)", "Sun Jan 2 (08:00)")
    assert "(--year)" in faults(*lines(*texts))
    assert etas(*texts, year=2027) == ["2027-12-30 16:00", "2028-01-02 08:00"]
    assert read("Berth plan 2027", *lines("Mar 24 08:00")).calls[0].eta.year == 2027


@pytest.mark.parametrize(
    "header", ["eta_date,eta_time", "ETA,Time", "Date,ETA", "입항일자,입항시간"]
)
def test_date_and_time_in_two_columns(header):
    schedule = read(f"Ship,{header}", "A, 03/24/27,17:30", "B, 03/25/27,0830", "C,03/26/27,9:00")
    assert [f"{call.eta:%d %H:%M}" for call in schedule.calls] == [
        "24 17:30",
        "25 08:30",
        "26 09:00",
    ]


def test_offsets_are_turned_into_terminal_time():
    texts = ("2027-03-24T16:30:00Z", "2027-03-25 01:30+09:00", "2027-03-24 11:30 GMT-5")
    assert etas(*texts, terminal=berlin()) == ["2027-03-24 17:30+01:00"] * 3
    assert read("Ship,ETA (UTC)", "A,2027-03-24 16:30", terminal=berlin()).calls[0].eta.hour == 17


def test_daylight_saving():
    texts = ("2027-03-28 02:30", "2027-10-31 02:30", "2027-10-31T01:30Z")
    assert etas(*texts, terminal=berlin()) == [
        "2027-03-28 03:30+02:00",
        "2027-10-31 02:30+02:00",
        "2027-10-31 02:30+01:00",
    ]
    warnings = said(read(*lines(*texts), terminal=berlin()))
    assert "row 2, column ETA: The clocks skip" in warnings
    assert "row 3, column ETA: 2027-10-31 02:30 comes twice" in warnings
