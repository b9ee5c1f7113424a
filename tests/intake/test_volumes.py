import pytest

from tests.intake.files import berlin, faults, read, said


def lines(*loads, header="Load (TEU)"):
    return (
        f"Ship;ETA;{header}",
        *(f"S{n};2027-03-24 05:30;{load}" for n, load in enumerate(loads)),
    )


@pytest.mark.parametrize(
    ("texts", "values"),
    [
        (["1,250", "1.250", "1 250", "1'250", "0954"], [1250, 1250, 1250, 1250, 954]),
        (["1.250", "12.5", "1,250"], [1.25, 12.5, 1250]),
        (["1,250", "12,5", "1.250"], [1.25, 12.5, 1250]),
        (["1.250,5", "1,250"], [1250.5, 1.25]),
        (["１２０", "30 TEU", "10 boxes"], [120, 30, 16]),
    ],
)
def test_the_column_decides_what_a_mark_means(texts, values):
    assert [call.load_teu for call in read(*lines(*texts)).calls] == values


def test_a_column_with_both_decimal_marks_leaves_thousands_unclear():
    assert 'row 4, column Load (TEU): "1,250" is unclear' in faults(*lines("1.5", "1,5", "1,250"))


def test_a_header_with_no_unit_means_boxes_at_the_terminal_s_rate():
    terminal = berlin()
    terminal = terminal.model_copy(
        update={"rules": terminal.rules.model_copy(update={"teu_per_box": 2})}
    )
    schedule = read(*lines("100", header="Load"), terminal=terminal)
    assert schedule.calls[0].load_teu == 200
    assert "names no unit, so volumes are read as boxes, at 2 TEU" in said(schedule)
    assert read(*lines("100", header="Load"), unit="teu").calls[0].load_teu == 100


def test_defaults_fill_only_the_gaps_and_mark_them():
    rows = lines("5;0;X1", "--;7;X1", ";;x2", "-200;7;X3", header="Discharge TEU;Load TEU;Service")
    schedule = read(
        *rows, default_discharge=10, default_load=20, service_defaults={"X2": {"load": 30}}
    )
    assert [(call.discharge_teu, call.load_teu, call.estimated) for call in schedule.calls] == [
        (5, 0, False),
        (10, 7, True),
        (10, 30, True),
        (10, 7, True),
    ]
    assert 'row 5, column Discharge TEU: "-200" is negative' in said(schedule)


def test_defaults_are_teu_unless_boxes_are_asked_for():
    rows = ("Ship,ETA", "A,2027-03-24 05:30")
    assert read(*rows, default_load=100).calls[0].load_teu == 100
    assert read(*rows, default_load=100, unit="boxes").calls[0].load_teu == 160
    assert read(*rows, default_load=100).lacks_volumes
    assert not read(*rows, default_load=100, default_discharge=0).lacks_volumes


def test_a_total_is_split_and_marked():
    (call,) = read(*lines("300", header="Total Teus")).calls
    assert (call.discharge_teu, call.load_teu, call.estimated) == (150, 150, True)
