import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from app.services import open_services
from app.store.migrate import is_ours
from app.store.tables import Base
from planner import InputError
from tests.support.samples import ROOT

# Each process loads its libraries, says so, and waits for the word to go.
RACER = """
from app.services import open_services
from app.settings import Settings
print(flush=True)
input()
open_services(Settings()).queue.require()
"""


@pytest.fixture
def settings(each_database):
    return each_database


def test_the_migrations_make_exactly_the_models_tables(services):
    services.queue.require()
    with services.database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, Base.metadata) == []


def test_several_processes_can_start_at_once(settings):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    racers = [
        subprocess.Popen(
            [sys.executable, "-c", RACER], cwd=ROOT, env=settings.environment(), **pipes
        )
        for _ in range(3)
    ]
    for racer in racers:
        racer.stdout.readline()
    for racer in racers:
        racer.stdin.write(b"\n")
        racer.stdin.flush()
    for racer in racers:
        racer.communicate()
    assert [racer.returncode for racer in racers] == [0, 0, 0]


def test_a_newer_database_is_refused_untouched(settings, db):
    db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    db.commit()
    with pytest.raises(InputError, match="newer Quaygate"):
        open_services(settings)
    assert db.scalar(text("SELECT version_num FROM alembic_version")) == "9999"


@pytest.mark.parametrize("each_database", ["sqlite"], indirect=True)
def test_sqlite_is_in_wal_mode_with_foreign_keys_on(each_database):
    with closing(open_services(each_database)) as services, services.database.session() as db:
        assert db.scalar(text("PRAGMA journal_mode")) == "wal"
        assert db.scalar(text("PRAGMA foreign_keys")) == 1
