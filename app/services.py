"""What one process holds open: the database and the queue."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import make_url
from sqlalchemy.exc import DBAPIError

from app.jobs.queue import JobQueue
from app.settings import REDIS, Settings, scheme, sqlite_file
from app.store.database import Database
from app.store.migrate import migrate
from planner import InputError


@dataclass(frozen=True)
class Services:
    settings: Settings
    database: Database
    queue: JobQueue

    def close(self) -> None:
        self.queue.close()
        self.database.close()


def open_services(settings: Settings) -> Services:
    """Connect and migrate, or raise an InputError that says what is in the way."""
    for url in (settings.database, settings.queue):
        _prepare(url)
    database = _open_database(settings.database)
    return Services(settings, database, JobQueue(settings.queue, settings.queue_name))


def _prepare(url: str) -> None:
    if scheme(url) == "sqlite":
        _make_folder(sqlite_file(url).parent)
        return
    extra, driver = ("redis", "redis") if scheme(url) in REDIS else ("postgres", "psycopg")
    if find_spec(driver) is None:
        raise InputError(
            f"A {scheme(url)}:// address needs the package {driver}. Install Quaygate with its "
            f"extra: pip install '.[{extra}]'"
        )


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as the data directory: {error.strerror}.") from None


def _open_database(url: str) -> Database:
    database = Database(url)
    try:
        migrate(database.engine)
    except DBAPIError as error:
        # SQLAlchemy prints an address without its password.
        reason = str(error.orig).splitlines()[0]
        raise InputError(f"Cannot open the database {make_url(url)}: {reason}") from None
    return database
