"""Real Postgres and Redis, in databases and keys that the tests make and remove themselves.

A test skips when its server is missing, except where CI is set: there it fails.
"""

import os
import shutil
import socket
import uuid
from contextlib import contextmanager

import psycopg
import pytest
import redis
from sqlalchemy import make_url

from app.core.services import open_services
from app.core.settings import Settings

POSTGRES_URL = os.environ.get("QUAYGATE_TEST_POSTGRES_URL", "postgresql://127.0.0.1/postgres")
REDIS_URL = os.environ.get("QUAYGATE_TEST_REDIS_URL", "redis://127.0.0.1")

# Far quicker than migrating again, or than TRUNCATE.
_EMPTY_THE_TABLES = """
DO $$ BEGIN EXECUTE (
    SELECT 'WITH ' || string_agg(format('%I AS (DELETE FROM public.%1$I)', tablename), ', ')
        || ' SELECT'
    FROM pg_tables WHERE schemaname = 'public'
); END $$;
SELECT setval(oid, 1, false) FROM pg_class WHERE relkind = 'S'
"""


def _unique_name():
    return f"quaygate_test_{uuid.uuid4().hex[:12]}"


def _missing(server, variable):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no {server} server: set {variable}")


@contextmanager
def own_postgres_database(server_url=POSTGRES_URL, options=""):
    """The address of a new database, which is dropped after the block."""
    try:
        admin = psycopg.connect(server_url, autocommit=True, connect_timeout=10)
    except psycopg.OperationalError:
        _missing("Postgres", "QUAYGATE_TEST_POSTGRES_URL")
    name = _unique_name()
    with admin:
        admin.execute(f"CREATE DATABASE {name} {options}")
        try:
            admin.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
            yield make_url(server_url).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def own_redis_queue(server_url=REDIS_URL):
    """A new queue's name. Its keys are deleted after the block."""
    name = _unique_name()
    with redis.Redis.from_url(server_url, socket_connect_timeout=10, retry=None) as server:
        try:
            server.ping()
        except redis.RedisError:
            _missing("Redis", "QUAYGATE_TEST_REDIS_URL")
        try:
            yield name
        finally:
            for key in server.scan_iter(f"huey.*.{name}"):
                server.delete(key)


@pytest.fixture(scope="session")
def _migrated_postgres():
    with own_postgres_database() as url:
        open_services(Settings(database_url=url)).close()
        with psycopg.connect(url) as connection:
            (revision,) = connection.execute("TABLE alembic_version")
        yield url, revision


@pytest.fixture
def postgres_url(_migrated_postgres):
    """A Postgres database whose tables are empty."""
    url, revision = _migrated_postgres
    with psycopg.connect(url) as connection:
        connection.execute(_EMPTY_THE_TABLES)
        connection.execute("INSERT INTO alembic_version VALUES (%s)", revision)
    return url


@pytest.fixture
def empty_postgres_url():
    """A Postgres database without tables."""
    with own_postgres_database() as url:
        yield url


@pytest.fixture
def redis_queue_name():
    with own_redis_queue() as name:
        yield name


@pytest.fixture
def dead_port():
    """A port of our own on which nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def _settings(request, tmp_path):
    values = {"data_dir": tmp_path / "data"}
    if "postgres" in request.param:
        values["database_url"] = request.getfixturevalue("postgres_url")
    else:
        shutil.copytree(request.getfixturevalue("_migrated"), values["data_dir"])
    if "redis" in request.param:
        values.update(queue_url=REDIS_URL, queue_name=request.getfixturevalue("redis_queue_name"))
    return Settings(**values)


@pytest.fixture(params=["sqlite", "postgres"])
def each_database(request, tmp_path):
    """Settings for an installation with no rows. Return them from a module's own `settings`."""
    return _settings(request, tmp_path)


@pytest.fixture(params=["sqlite", "postgres", "postgres+redis"])
def each_queue(request, tmp_path):
    """As `each_database`, with every kind of queue."""
    return _settings(request, tmp_path)


@pytest.fixture(params=["sqlite", "postgres"])
def each_empty_database(request, tmp_path):
    """As `each_database`, before Quaygate has ever started."""
    url = request.getfixturevalue("empty_postgres_url") if request.param == "postgres" else None
    return Settings(data_dir=tmp_path / "empty", database_url=url)
