"""Postgres behind PgBouncer, and with the wrong encoding."""

from contextlib import closing

import pytest
from sqlalchemy import text

from app.core.services import open_services
from app.core.settings import Settings
from planner import InputError
from tests.support.backends import own_postgres_database

# What PgBouncer in transaction mode does not carry from one transaction to the next.
LEFT_ON_THE_CONNECTION = """
SELECT name FROM pg_prepared_statements UNION ALL SELECT pg_listening_channels()
UNION ALL SELECT name FROM pg_settings WHERE source = 'session'
"""


def test_nothing_is_left_on_a_connection_between_transactions(postgres_url):
    with closing(open_services(Settings(database_url=postgres_url))) as services:
        queue = services.queue.huey
        for _ in range(10):
            assert queue.dequeue() is None
            with services.database.brief_session() as db:
                db.execute(text("SELECT count(*) FROM jobs"))
        with services.database.session() as db:
            assert db.execute(text(LEFT_ON_THE_CONNECTION)).all() == []
            listening = "datname = current_database() AND query ILIKE 'listen%'"
            assert db.scalar(text(f"SELECT count(*) FROM pg_stat_activity WHERE {listening}")) == 0
        assert queue.storage.conn.execute(LEFT_ON_THE_CONNECTION).fetchall() == []


def test_a_database_that_knows_no_encoding_is_refused_with_the_cure():
    with (
        own_postgres_database(options="ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0") as url,
        pytest.raises(InputError, match=r"SQL_ASCII.* createdb --encoding UTF8"),
    ):
        open_services(Settings(database_url=url))
