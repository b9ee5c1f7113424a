"""The connection to SQLite or Postgres."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Engine, create_engine, event, make_url, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import ORMExecuteState, Session, sessionmaker

from app.core.settings import POSTGRES, scheme
from planner import InputError

SQLITE_WAIT_S = 30
POSTGRES_CONNECT_S = 5
POSTGRES_CONNECTIONS = 30
LONGEST_PAUSE_S = 15

POSTGRES_OPTIONS = {
    # Behind PgBouncer, the next transaction may get a connection that lacks a prepared statement.
    "prepare_threshold": None,
    # Without these, a connection whose other end has vanished is waited on for 15 minutes.
    "connect_timeout": POSTGRES_CONNECT_S,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _postgres(url) if scheme(url) in POSTGRES else _sqlite(url)
        self.last_change = object()
        """Replaced whenever one of this process's sessions has committed a change."""
        self._sessions = sessionmaker(self.engine, expire_on_commit=False)
        event.listen(self._sessions, "after_flush", _note_change)
        event.listen(self._sessions, "do_orm_execute", _note_statement)
        event.listen(self._sessions, "after_commit", self._committed)

    @contextmanager
    def session(self) -> Iterator[Session]:
        """A session that is committed if the block succeeds, and rolled back if it raises."""
        with self._sessions() as db:
            yield db
            db.commit()

    @contextmanager
    def brief_session(self) -> Iterator[Session]:
        """One that Postgres ends if it stalls: a machine that loses power must keep no lock."""
        with self.session() as db:
            if self.engine.dialect.name == "postgresql":
                limit = f"idle_in_transaction_session_timeout = {LONGEST_PAUSE_S * 1000:.0f}"
                db.execute(text(f"SET LOCAL {limit}"))
            yield db

    def close(self) -> None:
        self.engine.dispose()

    def _committed(self, db: Session) -> None:
        if db.info.pop("changed", False):
            self.last_change = object()


def _note_change(db: Session, _flush: object = None) -> None:
    db.info["changed"] = True


def _note_statement(statement: ORMExecuteState) -> None:
    if not statement.is_select:
        _note_change(statement.session)


def _postgres(url: str) -> Engine:
    engine = create_engine(
        make_url(url).set(drivername="postgresql+psycopg"),
        pool_pre_ping=True,
        pool_size=POSTGRES_CONNECTIONS,
        max_overflow=0,
        connect_args=POSTGRES_OPTIONS,
        # An error's text goes to the log, and a parameter may be a secret.
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect", insert=True)
    def refuse_bytes_for_text(connection: Any, _record: object) -> None:
        if connection.info.parameter_status("client_encoding") == "SQL_ASCII":
            connection.close()
            raise InputError(
                f"The database {engine.url} has the encoding SQL_ASCII, and Quaygate needs UTF8. "
                "Make one with: createdb --encoding UTF8 --template template0 NAME"
            )

    @event.listens_for(engine, "handle_error")
    def one_error_for_a_lost_connection(context: ExceptionContext) -> Exception | None:
        if context.is_disconnect and not context.is_pre_ping:
            cause = context.original_exception
            return OperationalError(None, None, cause, connection_invalidated=True)
        return None

    return engine


def _sqlite(url: str) -> Engine:
    # The driver begins a transaction at the first write, not the first read. So a writer waits
    # its turn, and never fails because what it read earlier has since changed.
    engine = create_engine(
        url,
        pool_size=20,
        max_overflow=-1,
        connect_args={"timeout": SQLITE_WAIT_S},
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def enforce_foreign_keys(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
