"""Real Postgres and Redis, in databases and keys that the tests make and remove themselves.

A test skips when its server is missing, except where CI is set: there it fails.
"""

import os
import uuid

import psycopg
import pytest
import redis
from sqlalchemy import make_url

from app.settings import Settings

POSTGRES_URL = os.environ.get("QUAYGATE_TEST_POSTGRES_URL", "postgresql://127.0.0.1/postgres")
REDIS_URL = os.environ.get("QUAYGATE_TEST_REDIS_URL", "redis://127.0.0.1")


def _unique_name():
    return f"quaygate_test_{uuid.uuid4().hex[:12]}"


def _missing(server, variable):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no {server} server: set {variable}")


@pytest.fixture(scope="session")
def _postgres_database():
    try:
        admin = psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=2)
    except psycopg.OperationalError:
        _missing("Postgres", "QUAYGATE_TEST_POSTGRES_URL")
    name = _unique_name()
    with admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield make_url(POSTGRES_URL).set(database=name).render_as_string(hide_password=False)
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgres_url(_postgres_database):
    """An empty Postgres database."""
    with psycopg.connect(_postgres_database) as connection:
        connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    return _postgres_database


@pytest.fixture
def redis_queue_name():
    name = _unique_name()
    with redis.Redis.from_url(REDIS_URL, socket_connect_timeout=2) as server:
        try:
            server.ping()
        except redis.RedisError:
            _missing("Redis", "QUAYGATE_TEST_REDIS_URL")
        yield name
        for key in server.scan_iter(f"huey.*.{name}"):
            server.delete(key)


def _settings(request, tmp_path):
    values = {"data_dir": tmp_path / "data"}
    if "postgres" in request.param:
        values["database_url"] = request.getfixturevalue("postgres_url")
    if "redis" in request.param:
        values.update(queue_url=REDIS_URL, queue_name=request.getfixturevalue("redis_queue_name"))
    return Settings(**values)


@pytest.fixture(params=["sqlite", "postgres"])
def each_database(request, tmp_path):
    """Settings for an empty installation. Return them from a module's own `settings` fixture."""
    return _settings(request, tmp_path)


@pytest.fixture(params=["sqlite", "postgres", "postgres+redis"])
def each_queue(request, tmp_path):
    """As `each_database`, with every kind of queue."""
    return _settings(request, tmp_path)
