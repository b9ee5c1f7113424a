"""A backup is a SQLite database that holds one moment of an installation, of either kind."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from alembic import command
from sqlalchemy import Connection, Engine

from app.core.backups.transfer import replace_rows, row_counts, stored_tables
from app.core.database import Database
from app.core.migrate import alembic_config, exclusive_transaction, known_revision
from app.core.settings import sqlite_url
from app.core.tables.accounts import GuessRow, SessionRow
from planner import InputError

# A restore must not bring back a session that has been closed since.
LEFT_OUT = (SessionRow.__tablename__, GuessRow.__tablename__)


def write_backup(engine: Engine, file: Path) -> dict[str, int]:
    """Gives the rows in each table. The database is only read, even if it is of an older schema."""
    if file.exists():
        raise InputError(f"{file} already exists. Give the backup a new name.")
    with _one_moment(engine) as source:
        revision = known_revision(source)
        if revision is None:
            raise InputError(f"{engine.url} holds no Quaygate data to back up.")
        with (
            _whole_or_not_at_all(file) as draft,
            closing(Database(sqlite_url(draft))) as copy,
            exclusive_transaction(copy.engine) as target,
        ):
            command.upgrade(alembic_config(target), revision)
            tables = [table for table in stored_tables(target) if table.name not in LEFT_OUT]
            replace_rows(source, target, tables)
            return row_counts(target, tables)


@contextmanager
def _one_moment(engine: Engine) -> Iterator[Connection]:
    """A connection that sees no later change, and holds none up."""
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


@contextmanager
def _whole_or_not_at_all(file: Path) -> Iterator[Path]:
    """A file that only its owner can read, and that gets its name once it is complete."""
    handle, name = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.", suffix=".part")
    os.close(handle)
    draft = Path(name)
    try:
        yield draft
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
