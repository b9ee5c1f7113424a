import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from app.core.migrate import is_ours
from app.core.services import open_services
from app.core.settings import sqlite_file
from app.core.tables.base import Base
from planner import InputError
from tests.support.samples import ROOT

# Loads the libraries once. For each line of settings, three processes then start together.
RACES = """
import multiprocessing, sys
import psycopg
from app.core.services import open_services
from app.core.settings import Settings

def start(settings, together):
    together.wait()
    open_services(settings).queue.require()

forks = multiprocessing.get_context("fork")
while line := sys.stdin.readline():
    arguments = [Settings.model_validate_json(line), forks.Barrier(3)]
    racers = [forks.Process(target=start, args=arguments) for _ in range(3)]
    for racer in racers:
        racer.start()
    for racer in racers:
        racer.join()
    print([racer.exitcode for racer in racers], flush=True)
"""


@pytest.fixture(scope="module")
def races():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", RACES], cwd=ROOT, text=True, **pipes) as process:
        yield process


@pytest.fixture
def settings(each_database):
    return each_database


def test_the_migrations_make_exactly_the_models_tables(services):
    services.queue.require()
    with services.database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, Base.metadata) == []


def test_several_processes_can_start_at_once(races, each_empty_database):
    print(each_empty_database.model_dump_json(), file=races.stdin, flush=True)
    assert races.stdout.readline() == "[0, 0, 0]\n"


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
