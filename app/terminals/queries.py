"""Stored terminals."""

from collections import Counter
from collections.abc import Mapping, Sequence

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.exc import StaleDataError

from app.core.errors import Conflict
from app.core.tables.columns import now
from app.core.tables.publishing import RevisionRow
from app.core.tables.rows import editing, find
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow
from app.terminals.carry_over import carry_over
from app.terminals.renames import FormerNames, find_renames
from planner import InputError, Terminal


def create_terminal(db: Session, terminal: Terminal) -> TerminalRow:
    row = TerminalRow(name=terminal.name, definition=terminal)
    db.add(row)
    db.flush()
    return row


def get_terminal(db: Session, terminal_id: int) -> TerminalRow:
    return find(db, TerminalRow, terminal_id, "terminal")


def list_terminals(db: Session) -> Sequence[TerminalRow]:
    order = (func.lower(TerminalRow.name), TerminalRow.id)
    return db.scalars(select(TerminalRow).order_by(*order)).all()


def update_terminal(
    db: Session,
    terminal_id: int,
    terminal: Terminal,
    *,
    version: int,
    former: FormerNames | None = None,
) -> TerminalRow:
    """Raises InputError if a berth or a zone is gone that a published call is still to use."""
    row = get_terminal(db, terminal_id)
    old = row.definition
    renames = find_renames(old, terminal, former or FormerNames())
    # Writing the row first keeps out anyone who is publishing at this terminal.
    with editing(db, row, version):
        row.name, row.definition = terminal.name, terminal
        if renames:
            row.updated_at = now()
    try:
        carry_over(db, row, old, renames)
    except InputError:
        db.rollback()
        db.refresh(row)
        raise
    except StaleDataError:
        db.rollback()
        db.refresh(row)
        raise Conflict(
            "Someone changed one of its weeks at the same time. Save it again."
        ) from None
    return row


def remember_mapping(db: Session, terminal_id: int, mapping: Mapping[str, str]) -> None:
    """Keep the planner's columns for the next upload. That is no edit, so the version stays."""
    row = get_terminal(db, terminal_id)
    db.execute(
        update(TerminalRow).where(TerminalRow.id == row.id).values(column_mapping=dict(mapping))
    )


def delete_terminal(db: Session, terminal_id: int) -> None:
    """Refused while it has weeks: one click must not take every plan with it."""
    row = get_terminal(db, terminal_id)
    if db.scalar(select(RevisionRow.id).where(RevisionRow.terminal_id == row.id).limit(1)):
        raise Conflict(f"{row.name} has published weeks, and a revision is never deleted.")
    weeks = db.scalar(select(func.count()).where(ScheduleRow.terminal_id == row.id))
    if weeks:
        these = "a week. Delete it" if weeks == 1 else f"{weeks} weeks. Delete them"
        raise Conflict(f"{row.name} still has {these} first.")
    with editing(db, row, row.version):
        db.delete(row)


def count_weeks(db: Session) -> Counter[int]:
    """By terminal id."""
    counts = select(ScheduleRow.terminal_id, func.count()).group_by(ScheduleRow.terminal_id)
    return Counter(dict(db.execute(counts).all()))
