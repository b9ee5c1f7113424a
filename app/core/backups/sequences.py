"""Calendars ignore an event whose SEQUENCE has gone back, as it would in a restored backup."""

from datetime import UTC, datetime

from sqlalchemy import Connection, func, select, update

from app.core.tables.columns import now
from app.core.tables.publishing import RevisionRow
from app.core.tables.runs import RunRow
from app.core.tables.terminals import TerminalRow

# Seconds since then fit a calendar's 32 bits until 2093.
EPOCH = datetime(2025, 1, 1, tzinfo=UTC)


def unused_sequence(installation: Connection) -> int:
    """Above every number that this installation has given out, or one that is lost.

    A lost one cannot be asked, but no window changes more often than once a second.
    """
    # Each edit of a terminal, revision or run raises a number by at most one.
    edits = func.max(TerminalRow.sequence_base + TerminalRow.version)
    parts = (edits, func.count(RevisionRow.id), func.count(RunRow.id))
    highest = sum(installation.scalar(select(part)) or 0 for part in parts)
    return max(highest + 1, int((now() - EPOCH).total_seconds()))


def continue_from(installation: Connection, sequence: int) -> None:
    installation.execute(update(TerminalRow).values(sequence_base=sequence))
