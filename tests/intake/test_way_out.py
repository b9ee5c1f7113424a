"""A refusal names the option that cures it, and that option gives the right calls."""

import shlex

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from tests.intake.files import fault_file, faults, xlsx

A, B = "2027-06-14 06:00", "2027-06-15 08:00"
SHEET = [["Ship", "ETA"], ["ALDER BAY", A], ["BIRCH POINT", B]]
BOTH = [f"ALDER BAY {A}", f"BIRCH POINT {B}"]


@pytest.mark.parametrize(
    ("data", "given", "calls"),
    [
        (
            fault_file("bad_row_outside_week.csv"),
            "--start 2027-06-14 --days 7",
            [BOTH[0], "BIRCH POINT 2027-06-15 06:00"],
        ),
        (fault_file("errors.xlsx"), "", ["Ship 1 2027-01-05 08:00"]),
        (f"Flag,Boot,ETA\nMT,ALDER BAY,{A}\nPA,BIRCH POINT,{B}", "", BOTH),
        (f"Ship,ETD,Wann genau\nALDER BAY,{B},{A}\nBIRCH POINT,{B},{B}", "", BOTH),
        (f"Ship,ETA,Pilot boards\nALDER BAY,am,{A}\nBIRCH POINT,pm,{B}", "", BOTH),
        (f"Ship,ETA,Load\nALDER BAY,{A},5 t\nBIRCH POINT,{B},7 t", "", BOTH),
        (
            "Ship,ETA\nA,06/03/2027 10:00\nB,06/04/2027 10:00",
            "",
            ["A 2027-06-03 10:00", "B 2027-06-04 10:00"],
        ),
        (xlsx(Notes=[["x"]], **{"This week": SHEET}, Old=SHEET[:2]), "", BOTH),
    ],
    ids=range(8),
)
def test_the_suggested_option_gives_the_right_calls(tmp_path, data, given, calls):
    file = tmp_path / "week"
    file.write_bytes(data if isinstance(data, bytes) else data.encode())
    command = ["read", str(file), *given.split()]
    first_line = CliRunner().invoke(cli, command).exception.messages[0]
    option = first_line[first_line.rindex("(") + 1 : -1].removeprefix("such as ").split(" or ")[0]

    done = CliRunner().invoke(cli, [*command, *shlex.split(option)])
    rows = [line.split(",") for line in done.stdout.splitlines()[1:]]
    assert [f"{row[0]} {row[3]}" for row in rows] == calls
    assert "columns taken: vessel = " in done.stderr


def test_four_hundred_faults_take_a_few_lines_with_the_commonest_first():
    rows = [f"S{n},{f'week {n}' if n % 2 else 'TBA'},1" for n in range(800)]
    lines = faults("Ship,ETA,Load", f"A,{A},lots", f"B,{A},1", *rows).split("\n")
    assert len(lines) == 3
    assert "More rows like it: 399" in lines[0]
    assert lines[0].endswith("(--skip-bad-rows)")
    assert max(map(len, lines)) < 250
