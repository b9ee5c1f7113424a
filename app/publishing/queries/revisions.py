"""Stored revisions, and the calls that stand published."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlalchemy import ColumnElement, Select, Text, exists, func, select, type_coerce, update
from sqlalchemy.orm import Session, aliased, selectinload, undefer

from app.core.errors import NotFound
from app.core.formats.bulletin import Bulletin
from app.core.tables.publishing import PublishedCallRow, RevisionRow
from app.core.tables.rows import MAX_ID
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow
from planner import Call, Plan
from planner.model import Problem


def list_revisions(db: Session, schedule: ScheduleRow) -> Sequence[RevisionRow]:
    """Newest first."""
    return db.scalars(_of(schedule)).all()


def get_revision(db: Session, schedule: ScheduleRow, number: int) -> RevisionRow:
    # The drivers raise on a number too large for the column.
    row = db.scalar(_of(schedule).where(RevisionRow.number == min(max(number, 0), MAX_ID)))
    if row is None:
        raise NotFound(f"{schedule.name} has no revision {number}.")
    return row


def published_plan(revision: RevisionRow) -> Plan:
    if revision.plan is None:
        raise NotFound(f"Revision {revision.number} withdrew the week, so it has no plan.")
    return revision.plan


def published_problem(revision: RevisionRow) -> Problem:
    """For a revision that has a plan."""
    assert revision.assumptions
    return revision.assumptions.constraints.problem(revision.terminal, revision.planned_calls)


def latest_revisions(db: Session, *where: ColumnElement[bool]) -> Sequence[RevisionRow]:
    """The newest of each week, the oldest of them first."""
    return db.scalars(_latest(*where)).all()


def weeks_listing(db: Session, schedule: ScheduleRow) -> dict[str, ScheduleRow]:
    """By uid, another week of this one's terminal that has that call in its newest revision."""
    rows = _latest(
        RevisionRow.terminal_id == schedule.terminal_id, RevisionRow.schedule_id != schedule.id
    )
    rows = rows.options(undefer(RevisionRow.uids), selectinload(RevisionRow.schedule))
    return {uid: row.schedule for row in db.scalars(rows) for uid in row.uids if uid}


def calls_listed_as(db: Session, schedule: ScheduleRow, uid: str) -> Iterator[Call]:
    """A published call, as other weeks' files have had it. A withdrawal voids all before it."""
    later = aliased(RevisionRow)
    withdrawn = exists().where(
        later.schedule_id == RevisionRow.schedule_id,
        later.number > RevisionRow.number,
        later.vessel_hours.is_(None),
    )
    rows = select(RevisionRow).where(
        RevisionRow.terminal_id == schedule.terminal_id,
        RevisionRow.schedule_id != schedule.id,
        type_coerce(RevisionRow.uids, Text).contains(uid),
        ~withdrawn,
    )
    for row in db.scalars(rows.order_by(RevisionRow.id.desc())).all():
        yield row.calls[row.uids.index(uid)]


def edition(db: Session, terminal_id: int) -> int:
    """A number that changes whenever any week of the terminal is published."""
    newest = select(func.max(RevisionRow.id)).where(RevisionRow.terminal_id == terminal_id)
    return db.scalar(newest) or 0


def take_turn_to_publish(db: Session, terminal_id: int) -> None:
    """Wait until nobody else is publishing at this terminal, and keep them out until the commit."""
    this = update(TerminalRow).where(TerminalRow.id == terminal_id)
    db.execute(this.values(name=TerminalRow.name), execution_options={"synchronize_session": False})


def published_calls(
    db: Session, terminal_id: int, *where: ColumnElement[bool]
) -> Sequence[PublishedCallRow]:
    rows = select(PublishedCallRow).where(PublishedCallRow.terminal_id == terminal_id, *where)
    return db.scalars(rows.order_by(PublishedCallRow.departure, PublishedCallRow.uid)).all()


def last_departures(db: Session, terminal_id: int) -> dict[int, datetime]:
    """By week."""
    ends = select(PublishedCallRow.schedule_id, func.max(PublishedCallRow.departure))
    ends = ends.where(PublishedCallRow.terminal_id == terminal_id)
    return dict(db.execute(ends.group_by(PublishedCallRow.schedule_id)).all())


def first_bulletins(db: Session, weeks: Sequence[int]) -> Sequence[Bulletin]:
    firsts = select(RevisionRow.bulletin).where(RevisionRow.number == 1)
    return db.scalars(firsts.where(RevisionRow.schedule_id.in_(weeks))).all()


def _of(schedule: ScheduleRow) -> Select[RevisionRow]:
    rows = select(RevisionRow).where(RevisionRow.schedule_id == schedule.id)
    return rows.order_by(RevisionRow.number.desc())


def _latest(*where: ColumnElement[bool]) -> Select[RevisionRow]:
    newest = select(func.max(RevisionRow.id)).where(*where).group_by(RevisionRow.schedule_id)
    return select(RevisionRow).where(RevisionRow.id.in_(newest)).order_by(RevisionRow.id)
