"""Putting a backup into an installation, in one transaction, while it may be serving."""

import sqlite3
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from sqlalchemy import Connection, Engine, Table, func, inspect, select
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.core.backups.sequences import continue_from, unused_sequence
from app.core.backups.transfer import replace_rows, row_counts, stored_tables
from app.core.backups.write import LEFT_OUT
from app.core.database import Database
from app.core.jobs import states
from app.core.migrate import exclusive_transaction, known_revision, migrate
from app.core.settings import sqlite_url
from app.core.tables.accounts import AccountRow, TokenRow
from app.core.tables.base import Base
from app.core.tables.jobs import JobRow
from planner import InputError

ACCOUNT_TABLES = (AccountRow.__tablename__, TokenRow.__tablename__, *LEFT_OUT)
LOCK_TRIES = 60


@contextmanager
def opened_backup(file: Path) -> Iterator[Connection]:
    """A checked copy of the backup, brought up to this version's schema. The file is only read."""
    if not file.is_file():
        raise InputError(f"There is no file {file}.")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "backup.db")
        _copy_if_sound(file, copy)
        with closing(Database(sqlite_url(copy))) as database:
            with database.engine.connect() as connection:
                if known_revision(connection, "backup") is None:
                    raise InputError(f"{file} is not a Quaygate backup.")
            migrate(database.engine)
            with database.engine.connect() as connection:
                if missing := Base.metadata.tables.keys() - inspect(connection).get_table_names():
                    raise InputError(f"{file} is damaged: it has no table {min(missing)}.")
                yield connection


def restore_backup(source: Connection, engine: Engine, *, replace: bool) -> dict[str, int]:
    """Gives the rows in each table. A backup without accounts leaves the present ones in place."""
    tables = stored_tables(source)
    counts = row_counts(source, tables)
    if not counts[AccountRow.__tablename__]:
        tables = [table for table in tables if table.name not in ACCOUNT_TABLES]
    with exclusive_transaction(engine) as target:
        _lock(target, tables)
        lasting = [table for table in tables if table.name not in LEFT_OUT]
        if not replace and any(row_counts(target, lasting).values()):
            raise InputError(
                f"{engine.url} already holds data. Back that up, then add --replace to put this "
                "backup in its place."
            )
        highest_attempt = target.scalar(select(func.max(JobRow.attempt))) or 0
        sequence = unused_sequence(target)
        replace_rows(source, target, tables)
        continue_from(target, max(sequence, unused_sequence(target)))
        with Session(target) as db:
            states.start_afresh(db, after_attempt=highest_attempt)
    return counts


def read_only_uri(file: PurePath) -> str:
    """SQLite refuses a URI with a host. So a Windows share's server goes in the URI's path."""
    address = file.as_uri().removeprefix("file://")
    return f"file://{address if address.startswith('/') else '//' + address}?mode=ro"


def _copy_if_sound(file: Path, copy: Path) -> None:
    try:
        with (
            closing(sqlite3.connect(read_only_uri(file.absolute()), uri=True)) as original,
            closing(sqlite3.connect(copy)) as own,
        ):
            original.backup(own)
            sound = own.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            if not sound or own.execute("PRAGMA foreign_key_check").fetchone():
                raise sqlite3.DatabaseError("its tables do not agree")
    except sqlite3.Error as error:
        raise InputError(f"{file} is damaged, or is not a Quaygate backup: {error}.") from None


def _lock(target: Connection, tables: Sequence[Table]) -> None:
    """Keep everyone out. It gives way before Postgres would end a request to break a deadlock."""
    if target.dialect.name == "sqlite":
        return
    names = ", ".join(target.dialect.identifier_preparer.quote(table.name) for table in tables)
    target.exec_driver_sql("SET LOCAL lock_timeout = '300ms'")
    for _ in range(LOCK_TRIES):
        try:
            with target.begin_nested():
                target.exec_driver_sql(f"LOCK TABLE {names}")
            return
        except OperationalError as error:
            if error.connection_invalidated:
                raise
            time.sleep(0.2)
    raise InputError("Something else keeps the database busy, so nothing was restored. Try again.")
