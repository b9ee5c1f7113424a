"""The connection to SQLite or Postgres."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Engine, create_engine, event, make_url
from sqlalchemy.orm import Session

from app.settings import POSTGRES, scheme

SQLITE_WAIT_S = 30
POSTGRES_CONNECT_S = 5


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _postgres(url) if scheme(url) in POSTGRES else _sqlite(url)

    @contextmanager
    def session(self) -> Iterator[Session]:
        """A session that is committed if the block succeeds, and rolled back if it raises."""
        with Session(self.engine, expire_on_commit=False) as db:
            yield db
            db.commit()

    def close(self) -> None:
        self.engine.dispose()


def _postgres(url: str) -> Engine:
    return create_engine(
        make_url(url).set(drivername="postgresql+psycopg"),
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=30,
        connect_args={"connect_timeout": POSTGRES_CONNECT_S},
    )


def _sqlite(url: str) -> Engine:
    # The driver begins a transaction at the first write, not the first read. So a writer waits
    # its turn, and never fails because what it read earlier has since changed.
    engine = create_engine(
        url, pool_size=10, max_overflow=-1, connect_args={"timeout": SQLITE_WAIT_S}
    )

    @event.listens_for(engine, "connect")
    def enforce_foreign_keys(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
