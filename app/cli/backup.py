"""`quaygate backup` and `quaygate restore`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated

import typer

from app.cli.worker import DataDir
from planner import InputError

COUNTED = {"terminals": "terminal", "schedules": "week", "runs": "run", "accounts": "account"}


def backup(
    file: Annotated[Path, typer.Argument(help="A new file, such as quaygate-2027-01-04.db.")],
    data_dir: DataDir = None,
) -> None:
    """Write everything that is stored to one file. The server may keep running."""
    from app.core.backups.write import write_backup
    from app.core.services import connect, require_installation
    from app.core.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    require_installation(settings)
    with _explained(f"Cannot back up to {file}"), closing(connect(settings.database)) as database:
        counts = write_backup(database.engine, file)
    print(f"Backed up {_summary(counts)} to {file}.")


def restore(
    file: Annotated[Path, typer.Argument(help="A backup, or another installation's quaygate.db.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Delete what the installation holds now.")
    ] = False,
    data_dir: DataDir = None,
) -> None:
    """Put a backup into this installation, on SQLite or Postgres: all of it, or nothing."""
    from app.core.backups.restore import opened_backup, restore_backup
    from app.core.services import open_services
    from app.core.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    with (
        _explained("Nothing was restored"),
        opened_backup(file) as source,
        closing(open_services(settings)) as services,
    ):
        counts = restore_backup(source, services.database.engine, replace=replace)
    print(f"Restored {_summary(counts)} to {services.database.engine.url}.")


@contextmanager
def _explained(outcome: str) -> Iterator[None]:
    from sqlalchemy.exc import DBAPIError

    try:
        yield
    except OSError as error:
        raise InputError(f"{outcome}: {error.strerror}.") from None
    except DBAPIError as error:
        raise InputError(f"{outcome}: {str(error.orig).splitlines()[0]}") from None


def _summary(counts: dict[str, int]) -> str:
    found = {noun: counts.get(table, 0) for table, noun in COUNTED.items()}
    *most, last = (f"{rows:,} {noun}{'s' * (rows != 1)}" for noun, rows in found.items())
    return f"{', '.join(most)} and {last}"
