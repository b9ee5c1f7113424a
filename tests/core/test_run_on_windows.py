"""What differs on Windows, each cause simulated."""

import io
import mimetypes
import sqlite3
import subprocess
import sys
from contextlib import closing, nullcontext
from pathlib import PureWindowsPath
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from app.cli import worker
from app.cli.main import main
from app.core.backups.restore import read_only_uri
from app.core.jobs import supervisor
from app.core.paths import STATIC
from app.core.web.static_files import MEDIA_TYPES
from tests.support import processes
from tests.support.samples import GOLDEN, ROOT

# On Windows a library that looks at standard input waits for any read of the same pipe.
ATTACHED = """
import os, time
from app.core.jobs.supervisor import exit_with_parent
pipe = os.fstat(0)
exit_with_parent()
print(os.path.samestat(pipe, os.fstat(0)), os.read(0, 1), flush=True)
time.sleep(60)
"""


def test_a_worker_leaves_standard_input_free_and_still_ends_with_its_server():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", ATTACHED], cwd=ROOT, text=True, **pipes) as child:
        assert child.stdout.readline() == "False b''\n"
        assert child.poll() is None
        child.stdin.close()
        assert child.wait(30) != 0


def test_a_worker_that_could_not_replace_itself_keeps_another(settings, monkeypatch):
    kept = []
    monkeypatch.setattr(worker, "os", SimpleNamespace(name="nt"))
    monkeypatch.setattr(worker, "time", Mock(**{"sleep.side_effect": KeyboardInterrupt}))
    monkeypatch.setattr("app.core.logs.start_logging", Mock())
    monkeypatch.setattr(supervisor, "own_workers", lambda own: nullcontext(kept.append(own)))
    processes.command(settings.model_copy(update={"workers": 0}), "worker")
    assert [(own.workers, own.database) for own in kept] == [(1, settings.database)]


def test_static_files_keep_their_type_whatever_the_registry_says(client, monkeypatch):
    mimetypes.guess_type("a.js")
    files = {file.suffix: file for file in STATIC.rglob("*.*") if file.suffix != ".txt"}
    assert files.keys() >= MEDIA_TYPES.keys()
    for suffix, file in files.items():
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
        assert mimetypes.guess_type(file)[0] == "text/plain"
        response = client.get(f"/static/{file.relative_to(STATIC).as_posix()}")
        assert response.headers["content-type"] == MEDIA_TYPES[suffix]


@pytest.mark.parametrize("command", [("plan", "--evaluations", "100"), ("read",)])
def test_redirected_output_holds_any_name_under_a_western_code_page(tmp_path, monkeypatch, command):
    week, terminal = tmp_path / "week.csv", GOLDEN / "two-ships/terminal.toml"
    week.write_text(
        "vessel,eta,discharge_teu,load_teu\n한진 Łódź,2027-01-07 08:00,10,10\n", "utf-8"
    )
    monkeypatch.setattr(sys, "argv", ["quaygate", *command, str(week), "--terminal", str(terminal)])
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), "cp1252"))
    with pytest.raises(SystemExit, match="0"):
        main()
    sys.stdout.flush()
    assert "한진 Łódź" in file.getvalue().decode()


def test_a_backup_on_a_share_is_opened(tmp_path):
    file = tmp_path / "back up #1.db"
    with closing(sqlite3.connect(file)) as backup:
        backup.execute("PRAGMA user_version = 7")
    # Here //tmp/x is the same file as /tmp/x, so the first folder stands for the server.
    share = PureWindowsPath(file if file.drive else f"/{file}")
    assert share.drive
    with closing(sqlite3.connect(read_only_uri(share), uri=True)) as opened:
        assert opened.execute("PRAGMA user_version").fetchone() == (7,)
    assert read_only_uri(PureWindowsPath(r"\\nas\plans\a.db")) == "file:////nas/plans/a.db?mode=ro"
    assert read_only_uri(PureWindowsPath(r"C:\a.db")) == "file:///C:/a.db?mode=ro"
