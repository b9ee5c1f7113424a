"""What the queries share: finding a row, and changing it without undoing someone else's change."""

from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import TypeVar

from sqlalchemy.orm import Session
from sqlalchemy.orm.exc import StaleDataError

from app.core.errors import Conflict, NotFound
from app.core.tables.base import Base
from app.core.tables.columns import now
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow

MAX_ID = 2**31 - 1

Row = TypeVar("Row", bound=Base)


def find(db: Session, table: type[Row], row_id: int, noun: str) -> Row:
    # The drivers raise on a number too large for the column.
    row = db.get(table, row_id) if 0 < row_id <= MAX_ID else None
    if row is None:
        raise NotFound(f"There is no {noun} {row_id}.")
    return row


def preload(row: Row, *paths: str) -> Row:
    """Load the relationships and heavy columns that a page shows. A template makes no query."""
    attrgetter(*paths)(row)
    return row


@contextmanager
def editing(db: Session, row: TerminalRow | ScheduleRow, version: int) -> Iterator[None]:
    """Save the block's changes to `row`, unless it has moved on from the `version` that was seen.

    The UPDATE names the version too, so of two edits at the same instant only one succeeds.
    """
    conflict = Conflict(
        f"{row.name} was changed by someone else after you opened it, so your change was not "
        "saved. Reload it and make the change again."
    )
    if row.version != version:
        raise conflict
    with db.no_autoflush:
        yield
        if db.is_modified(row):
            row.updated_at = now()
    try:
        db.flush()
    except StaleDataError:
        db.rollback()
        raise conflict from None


def check_before_deleting(row: TerminalRow | ScheduleRow, version: int) -> None:
    if row.version != version:
        raise Conflict(f"{row.name} was changed after you opened it, so it was not deleted.")
