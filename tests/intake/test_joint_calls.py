import pytest

from tests.intake.files import PLAIN, facts, read, said

A, B = "2027-06-14 06:00", "2027-06-15 08:00"
BOTH = "Ship,Line,Voyage,ETA,Discharge,Load"


@pytest.mark.parametrize(
    "lines",
    [
        ("Ship,Voyage,I/E,ETA,Moves", f"A,1W,I,{A},100", f"A,2E,E,{A},200"),
        ("Ship,Voyage,Imp/Exp,ETA,TEU", f"A,2E,Export,{A},200", f"A,1W,Import,{A},100"),
        ("Ship,Voyage,Leg,ETA,Moves", f"A,1W,I,{A},100", "A,2E,E,2027-06-14 09:00,200"),
        (BOTH, f"A,X,1W,{A},100,", f"A,X,2E,{A},,200"),
        (BOTH, f"A,X,2E,{A},100,0", f"A,X,2E,{A},100,0", f"A,X,2E,{A},0,200"),
        (BOTH, f"A,X,2E,{A},70,150", f"M/V a,Y,88E,{A},30,50"),
        (BOTH, f"A,X,2E,{A},100,200", f"A,Y,88E,{A},100,200"),
        (BOTH, f"A,X,2E,{A},70,150", f"A,Y,88E,{A},30,50", f"A,Total,,{A},100,200"),
        ("Ship,Voyage,I/E,ETA,Moves", f"A,1W,I,{A},100", "A,2E,E,,200"),
        (
            "Ship,IMO,Call,Voyage,ETA,Discharge,Load",
            f"A,9000001,C1,2E,{A},70,150",
            f"A V,9000001,C1,8E,{A},30,50",
        ),
        (BOTH, f"A,X,2E,{A},80,180", ",Y,88E,,10,10", ",Z,5E,,10,10"),
        ("Ship,Call,Voyage,ETA,Discharge,Load", f"A,C1,1W,{A},100,0", f"A,C1,2E,{B},0,200"),
        (
            "Imports",
            "Ship,Voyage,ETA,Discharge",
            f"A,1W,{A},100",
            "Exports",
            "Ship,Voyage,ETA,Load",
            f"A,2E,{A},200",
        ),
        (
            "<table><tr><th>Ship<th>Voyage<th>ETA<th>Discharge<th>Load<tr><td rowspan=2>A"
            f"<td>2E<td rowspan=2>{A}<td rowspan=2>100<td>150<tr><td>88E<td>50</table>",
        ),
    ],
)
def test_one_call_on_several_rows(lines):
    schedule = read(*lines, unit="teu")
    assert facts(schedule) == [("A", "2E", A, 100, 200)]
    assert not (schedule.calls[0].estimated or schedule.lacks_volumes)


@pytest.mark.parametrize(
    ("lines", "warned"),
    [
        ((BOTH, f"TBN,X,1,{A},1,2", f"TBN,Y,2,{A},3,4"), False),
        ((BOTH, f"A,X,1,{A},1,2", f"A,X,2,{B},3,4"), False),
        (("Terminal,Ship,Voyage,ETA", f"N,A,1,{A}", f"S,A,2,{A}"), False),
        (("Ship,In voyage,Out voyage,ETA", f"A,1W,1E,{A}", f"A,2W,2E,{A}"), True),
        (("Ship,ETA,ETD", f"A,{A},2027-06-16 00:00", f"A,{B},"), True),
        ((BOTH, f"A,X,1,{A},1,2", "A,Y,2,2027-06-14 08:00,3,4"), True),
        ((PLAIN, f"A,1,{A},1,2", f"A,2,{A},3,4"), True),
    ],
)
def test_two_calls_stay_two(lines, warned):
    schedule = read(*lines)
    assert len(schedule.calls) == 2
    assert ("A is due again before she has sailed" in said(schedule)) == warned


def test_a_figure_merged_over_two_ships_counts_once():
    schedule = read(
        f"<table><tr><th>Ship<th>ETA<th>Load TEU<tr><td>A<td>{A}<td rowspan=2>90<tr>"
        f"<td>B<td>{B}</table>",
        default_discharge=0,
    )
    assert [call.load_teu for call in schedule.calls] == [90, 0]
    assert "One merged figure covers several calls" in said(schedule)
