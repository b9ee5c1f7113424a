import subprocess
import sys
from pathlib import Path

from app.cli.files import load_terminal
from tests.intake.files import PLAIN
from tests.support.samples import GOLDEN, ROOT

TERMINAL = GOLDEN / "weekday-gate/terminal.toml"


def quaygate_read(tmp_path, text, *options):
    (path := tmp_path / "week.csv").write_text(text, "utf-8")
    command = [sys.executable, "-X", "importtime", "-m", "app.cli", "read", path, *options]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=ROOT)


def test_calls_go_to_standard_output_and_warnings_to_standard_error(tmp_path):
    text = (
        "Quay,Boot,ETA\nEast,=1+1,03/04/2027 08:00\nEast,바다,2027-10-31T01:30Z\nWest,B,05/04/2027"
    )
    options = (
        "--where Quay=East --map vessel=Boot --day-first --default-discharge 5 --default-load 7"
    )
    done = quaygate_read(tmp_path, text, "--terminal", TERMINAL, *options.split())
    assert done.stdout.splitlines() == [
        "vessel,voyage,call_id,eta,discharge_teu,load_teu,estimated,berth",
        "'=1+1,,,2027-04-03 08:00,5,7,yes,East",
        "바다,,,2027-10-31 02:30+01:00,5,7,yes,East",
    ]
    assert "row 4: left out" in done.stderr
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pydantic" in imported
    assert imported.isdisjoint({"numba", "numpy", "fastapi", "sqlalchemy"})


def test_bad_input_is_exit_2_and_prints_no_calls(tmp_path):
    done = quaygate_read(tmp_path, f"{PLAIN}\nA,1,2027-03-24 08:00,1,2\nB,1,2027-03-32 08:00,1,2")
    assert (done.returncode, done.stdout) == (2, "")
    assert "week.csv, row 3, column eta" in done.stderr


def test_a_terminal_file_in_a_guessed_code_page_is_named(tmp_path, capsys):
    file = tmp_path / "terminal.toml"
    file.write_bytes(
        Path(TERMINAL).read_text().replace("Weekday", "Köln").encode("cp1252") + b"# \xe4"
    )
    load_terminal(file)
    assert "is read as Western (cp1252)" in capsys.readouterr().err
