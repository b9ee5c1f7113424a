"""What differs on Windows, each cause simulated."""

import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

from app.core.backups.restore import read_only_uri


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
