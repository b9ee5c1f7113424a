"""What one process holds open: the database and the queue."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import make_url
from sqlalchemy.exc import DBAPIError

from app.core.database import Database
from app.core.migrate import migrate
from app.core.queue import JobQueue
from app.core.settings import REDIS, Settings, scheme, sqlite_file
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
    _prepare(settings.queue)
    database = _open_database(settings.database)
    return Services(settings, database, JobQueue(settings.queue, settings.queue_name))


def connect(url: str) -> Database:
    """The database as it is, not migrated."""
    _prepare(url)
    return Database(url)


def require_installation(settings: Settings) -> None:
    """For commands that would otherwise make an empty database, when run in the wrong folder."""
    if scheme(settings.database) == "sqlite" and not sqlite_file(settings.database).is_file():
        raise InputError(
            f"There is no database at {sqlite_file(settings.database)}. Say where it is with "
            "--data-dir or QUAYGATE_DATABASE_URL."
        )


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
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as the data directory: {error.strerror}.") from None


def _open_database(url: str) -> Database:
    database = connect(url)
    try:
        migrate(database.engine)
    except DBAPIError as error:
        # SQLAlchemy prints an address without its password.
        reason = str(error.orig).splitlines()[0]
        raise InputError(f"Cannot open the database {make_url(url)}: {reason}") from None
    return database
