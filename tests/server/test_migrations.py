import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from app.services import open_services
from app.settings import sqlite_file
from app.store.migrate import is_ours
from app.store.tables import Base
from planner import InputError
from tests.support.samples import ROOT

# The libraries are loaded once, and three processes then start together.
RACE = """
import multiprocessing
import psycopg
from app.services import open_services
from app.settings import Settings

def start(together):
    together.wait()
    open_services(Settings()).queue.require()

forks = multiprocessing.get_context("fork")
together = forks.Barrier(3)
racers = [forks.Process(target=start, args=[together]) for _ in range(3)]
for racer in racers:
    racer.start()
for racer in racers:
    racer.join()
print([racer.exitcode for racer in racers])
"""


@pytest.fixture
def settings(each_database):
    return each_database


def test_the_migrations_make_exactly_the_models_tables(services):
    services.queue.require()
    with services.database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, Base.metadata) == []


def test_several_processes_can_start_at_once(each_empty_database):
    environment = each_empty_database.environment()
    endings = subprocess.check_output([sys.executable, "-c", RACE], cwd=ROOT, env=environment)
    assert endings.strip() == b"[0, 0, 0]"


def test_a_newer_database_is_refused_untouched(settings, db):
    db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    db.commit()
    with pytest.raises(InputError, match="newer Quaygate"):
        open_services(settings)
    assert db.scalar(text("SELECT version_num FROM alembic_version")) == "9999"


@pytest.mark.parametrize("each_database", ["sqlite"], indirect=True)
def test_a_newer_sqlite_file_keeps_every_byte(each_database):
    file = sqlite_file(each_database.database)
    with closing(sqlite3.connect(file, isolation_level=None)) as newer:
        newer.executescript("UPDATE alembic_version SET version_num = '9999'; DROP TABLE plans")
    before = file.read_bytes()
    with pytest.raises(InputError, match="schema 9999"):
        open_services(each_database)
    assert file.read_bytes() == before


@pytest.mark.parametrize("each_database", ["sqlite"], indirect=True)
def test_sqlite_is_in_wal_mode_with_foreign_keys_on(each_database):
    with closing(open_services(each_database)) as services, services.database.session() as db:
        assert db.scalar(text("PRAGMA journal_mode")) == "wal"
        assert db.scalar(text("PRAGMA foreign_keys")) == 1
