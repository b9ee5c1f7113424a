"""The application on a temporary database."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import Engine, event

from app.cli.handlers import HANDLERS
from app.core.formats.runs import RunOptions
from app.core.jobs.worker import Worker
from app.core.services import open_services
from app.core.settings import PREFIX, Settings
from app.main import attach, create_app
from app.publishing.planning import start_run
from app.runs.queries import get_run
from app.terminals.queries import create_terminal
from app.weeks.queries import create_schedule
from tests.support.samples import golden_calls, golden_terminal


@pytest.fixture(scope="session", autouse=True)
def _own_settings():
    """Keep the tests away from an installation that the developer's shell points at."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(PREFIX) and not name.startswith(f"{PREFIX}TEST_"):
                patch.delenv(name)
        yield


@pytest.fixture(scope="session", autouse=True)
def _no_waiting_for_the_disk():
    """No test cuts the power. Processes that a test starts keep the real setting."""

    @event.listens_for(Engine, "connect")
    def relax(connection, _record):
        if isinstance(connection, sqlite3.Connection):
            connection.execute("PRAGMA synchronous = OFF")


@pytest.fixture(scope="session")
def _migrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    with closing(open_services(Settings(data_dir=folder))) as services:
        services.queue.require()
    return folder


@pytest.fixture
def settings(tmp_path, _migrated):
    return Settings(data_dir=shutil.copytree(_migrated, tmp_path / "data"))


@pytest.fixture
def services(settings):
    with closing(open_services(settings)) as services:
        yield services


@pytest.fixture
def db(services):
    """A session of the test's own. Commit it before the app is to see a change."""
    with services.database.session() as db:
        yield db
        db.rollback()


_apps = []


@pytest.fixture
def app(services):
    """One app serves every test, since preparing its routes takes longer than most of them.

    A test that adds a route makes its own, with `create_app`.
    """
    if not _apps:
        _apps.append(create_app(services))
    attach(_apps[0], services)
    _apps[0].dependency_overrides.clear()
    return _apps[0]


@pytest.fixture
def client(app):
    """Follows redirects. No worker runs behind it: call `work`."""
    with TestClient(app, base_url="http://127.0.0.1") as client:
        yield client


@pytest.fixture
def work(services):
    """`work()` does every queued job now, in this thread."""
    return Worker(services, HANDLERS).drain


@pytest.fixture
def make_week(services):
    """`make_week(terminal, calls)` stores both, and gives the ScheduleRow. By default two ships."""

    def make(terminal=None, calls=None, name="Test week"):
        with services.database.session() as db:
            row = create_terminal(db, terminal or golden_terminal())
            return create_schedule(db, row.id, name, golden_calls() if calls is None else calls)

    return make


@pytest.fixture
def week(make_week):
    """The two-ships week, stored: see its `id` and `terminal_id`."""
    return make_week()


@pytest.fixture
def make_run(services, work):
    """`make_run(week, **options)` plans a stored week to the end, and gives the run's id."""

    def make(week, **options):
        with services.database.session() as db:
            run = start_run(db, services.queue, week.id, RunOptions(**{"seconds": 0.3, **options}))
        work()
        with services.database.session() as db:
            run = get_run(db, run.id)
            assert run.status == "done", run.error
        return run.id

    return make


@pytest.fixture
def finished_run(make_run, week):
    """The id of a run of `week` that has its three plans."""
    # Two calls are searched out long before this, so the plans do not depend on the machine's load.
    return make_run(week, seconds=60)
