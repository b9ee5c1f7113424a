"""Bring the database up to this version's tables. Any number of processes may try at once."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine, func, select
from sqlalchemy.exc import OperationalError

from app.core.database import SQLITE_WAIT_S
from app.core.paths import MIGRATIONS
from planner import InputError

POSTGRES_LOCK = int.from_bytes(b"quaygate")

# Alembic keeps the migration in progress in module globals.
_one_thread = threading.Lock()


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def is_ours(name: str | None, kind: str, _parents: object) -> bool:
    """Huey makes its own tables, which may share a Postgres database with ours."""
    return not (kind == "table" and name and name.startswith("huey_"))


def migrate(engine: Engine) -> None:
    """Apply the missing migrations, all or none."""
    with _one_thread, exclusive_transaction(engine) as connection:
        if known_revision(connection) != _scripts().get_current_head():
            command.upgrade(alembic_config(connection), "head")
    if engine.dialect.name == "sqlite":
        _use_wal(engine)


@contextmanager
def exclusive_transaction(engine: Engine) -> Iterator[Connection]:
    """A transaction that waits for every other process's migration or restore."""
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            # SQLite alters a table by copying and dropping it, which must not cascade.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(select(func.pg_advisory_xact_lock(POSTGRES_LOCK)))
        try:
            yield connection
            connection.commit()
        finally:
            connection.invalidate()


def known_revision(connection: Connection, noun: str = "database") -> str | None:
    """The schema's number, or None for an empty database. A newer one raises InputError."""
    current, scripts = MigrationContext.configure(connection).get_current_revision(), _scripts()
    if current and current not in {script.revision for script in scripts.walk_revisions()}:
        raise InputError(
            f"The {noun} was written by a newer Quaygate (schema {current}; this one knows "
            f"{scripts.get_current_head()}). It has not been changed. Upgrade Quaygate to open it."
        )
    return current


@cache
def _scripts() -> ScriptDirectory:
    return ScriptDirectory.from_config(alembic_config())


def _use_wal(engine: Engine) -> None:
    """Let pages read while a worker writes. SQLite does not wait for the lock that this takes."""
    deadline = time.monotonic() + SQLITE_WAIT_S
    while True:
        try:
            with engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            return
        except OperationalError as error:
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
