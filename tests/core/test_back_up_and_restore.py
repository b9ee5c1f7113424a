import sqlite3
from contextlib import closing

import pytest
from alembic import command as alembic
from sqlalchemy import event, select

from app.accounts.queries import list_accounts
from app.core.backups import restore
from app.core.backups.write import write_backup
from app.core.database import Database
from app.core.jobs import states as jobs
from app.core.jobs.attempt import Attempt
from app.core.migrate import alembic_config, exclusive_transaction
from app.core.settings import Settings, sqlite_url
from app.core.tables.base import Base
from app.core.tables.jobs import JobRow
from app.core.tables.weeks import ScheduleRow
from app.weeks import queries as schedules
from planner import InputError
from tests.support.furnished import STORED
from tests.support.processes import command

FULL = STORED / "0.1.0.db"


@pytest.fixture
def settings(each_database):
    return each_database


def only_sqlite(test):
    return pytest.mark.parametrize("each_database", ["sqlite"], indirect=True)(test)


def contents(engine):
    with engine.connect() as connection:
        return {
            name: connection.execute(select(*columns).order_by(*table.primary_key)).all()
            for name, table in Base.metadata.tables.items()
            # A restore raises that one.
            for columns in [[column for column in table.c if column.name != "sequence_base"]]
        }


def run_sql(file, statement):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def test_every_value_of_every_table_survives_the_round_trip(settings, services, tmp_path):
    assert "1 terminal, 1 week, 3 runs and 3 accounts" in command(settings, "restore", FULL)
    command(settings, "backup", tmp_path / "again.db")
    assert (tmp_path / "again.db").stat().st_mode & 0o077 == 0
    with restore.opened_backup(FULL) as first, restore.opened_backup(tmp_path / "again.db") as last:
        assert contents(first.engine) == contents(services.database.engine) == contents(last.engine)


def test_a_backup_is_of_one_moment_and_holds_no_writer_up(services, make_week, tmp_path):
    make_week()
    written = []

    @event.listens_for(services.database.engine, "before_cursor_execute")
    def write_in_the_middle(_connection, _cursor, statement, *_):
        if "FROM schedules" in statement and not written:
            written.append(True)
            make_week()

    counts = write_backup(services.database.engine, tmp_path / "backup.db")
    assert (written, counts["terminals"], counts["schedules"]) == ([True], 1, 1)


def test_data_is_replaced_only_on_request_and_the_server_sees_it(settings, client, week, tmp_path):
    command(settings, "backup", tmp_path / "backup.db")
    client.post(f"/schedules/{week.id}/name", data={"name": "A slip"})
    with pytest.raises(InputError, match="--replace"):
        command(settings, "restore", tmp_path / "backup.db")
    assert client.get(f"/api/v1/schedules/{week.id}").json()["name"] == "A slip"
    command(settings, "restore", tmp_path / "backup.db", "--replace")
    assert client.get(f"/api/v1/schedules/{week.id}").json()["name"] == "Test week"


def test_a_restore_that_fails_halfway_changes_nothing(settings, services, week, monkeypatch):
    before = contents(services.database.engine)
    monkeypatch.setattr(jobs, "start_afresh", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        command(settings, "restore", FULL, "--replace")
    assert contents(services.database.engine) == before


def test_a_worker_from_before_the_restore_cannot_write(settings, services, db, tmp_path):
    db.add(job := JobRow(kind="note", priority=0))
    db.commit()
    command(settings, "backup", tmp_path / "backup.db")
    earlier = Attempt(services, jobs.claim(db, job.id))
    db.commit()
    command(settings, "restore", tmp_path / "backup.db", "--replace")
    assert jobs.claim(db, job.id)
    assert jobs.finish(db, earlier.claim) is None


def test_a_deleted_weeks_id_is_not_given_out_again(settings, db, make_week, tmp_path):
    gone = make_week()
    schedules.delete_schedule(db, gone.id)
    db.commit()
    command(settings, "backup", tmp_path / "backup.db")
    command(Settings(data_dir=tmp_path / "new"), "restore", tmp_path / "backup.db")
    counter = "SELECT seq FROM sqlite_sequence WHERE name = 'schedules'"
    assert run_sql(tmp_path / "new/quaygate.db", counter) == [(gone.id,)]


def test_a_laptops_older_backup_is_upgraded_and_leaves_sign_in_on(settings, team, db, tmp_path):
    old = tmp_path / "old/quaygate.db"
    old.parent.mkdir()
    with (
        closing(Database(sqlite_url(old))) as database,
        exclusive_transaction(database.engine) as connection,
    ):
        alembic.upgrade(alembic_config(connection), "0001")
    run_sql(old, "INSERT INTO sqlite_sequence VALUES ('schedules', 41)")
    before = old.read_bytes()
    command(Settings(data_dir=old.parent), "backup", tmp_path / "backup.db")
    assert old.read_bytes() == before
    command(settings, "restore", tmp_path / "backup.db")
    assert (len(list_accounts(db)), db.scalar(select(ScheduleRow.id))) == (3, None)


@only_sqlite
def test_a_restore_signs_everyone_out(settings, signed_in, tmp_path, each_database):
    client = signed_in("admin")
    command(settings, "backup", tmp_path / "backup.db")
    assert client.get("/").status_code == 200
    command(settings, "restore", tmp_path / "backup.db", "--replace")
    assert client.get("/").status_code == 401


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda file: file.unlink(), "no file"),
        (lambda file: file.write_bytes(b""), "not a Quaygate backup"),
        (lambda file: file.write_text("notes " * 100), "not a Quaygate backup"),
        (lambda file: file.write_bytes(FULL.read_bytes()[:-9000]), "damaged"),
        (lambda file: run_sql(file, "DELETE FROM terminals"), "damaged"),
        (lambda file: run_sql(file, "DROP TABLE plans"), "damaged"),
        (lambda file: run_sql(file, "UPDATE alembic_version SET version_num = '9'"), "newer"),
    ],
)
def test_a_bad_backup_is_refused_before_anything_is_made(tmp_path, spoil, reason):
    (file := tmp_path / "backup.db").write_bytes(FULL.read_bytes())
    spoil(file)
    with pytest.raises(InputError, match=reason):
        command(Settings(data_dir=tmp_path / "new"), "restore", file)
    assert not (tmp_path / "new").exists()


@only_sqlite
def test_a_backup_overwrites_nothing_and_explains_a_bad_place(settings, tmp_path, each_database):
    with pytest.raises(InputError, match="already exists"):
        command(settings, "backup", settings.data_dir / "quaygate.db")
    with pytest.raises(InputError, match="No such file or directory"):
        command(settings, "backup", tmp_path / "nowhere/backup.db")
