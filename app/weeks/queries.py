"""Stored schedules, their calls and the files that they came from.

A call is addressed by its index in `ScheduleRow.calls`, which is safe together with the version.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.core.errors import Conflict, NotFound
from app.core.tables.columns import storable
from app.core.tables.publishing import RevisionRow
from app.core.tables.rows import editing, find
from app.core.tables.weeks import ScheduleRow, UploadRow
from app.ships.queries import learn_from
from app.terminals.queries import get_terminal
from planner import Call, InputError, Terminal

MAX_NAME = 200


class Upload(NamedTuple):
    name: str
    data: bytes


def create_schedule(
    db: Session,
    terminal_id: int,
    name: str,
    calls: Sequence[Call],
    *,
    warnings: Sequence[str] = (),
    read_options: Mapping[str, Any] | None = None,
    upload: Upload | None = None,
) -> ScheduleRow:
    """`read_options` is any JSON that says how `upload` was read."""
    row = ScheduleRow(
        terminal=get_terminal(db, terminal_id),
        name=_tidy(name)[:MAX_NAME] or "Schedule",
        warnings=tuple(map(storable, warnings)),
        read_options=dict(read_options or {}),
    )
    row.set_calls(calls)
    db.add(row)
    db.flush()
    learn_from(db, row)
    if upload:
        db.add(UploadRow(schedule_id=row.id, name=storable(upload.name), data=upload.data))
        db.flush()
    return row


def get_schedule(db: Session, schedule_id: int) -> ScheduleRow:
    return find(db, ScheduleRow, schedule_id, "schedule")


def list_schedules(db: Session, terminal_id: int) -> Sequence[ScheduleRow]:
    """Newest first."""
    own = select(ScheduleRow).where(ScheduleRow.terminal_id == get_terminal(db, terminal_id).id)
    return db.scalars(own.order_by(ScheduleRow.id.desc())).all()


def find_upload(db: Session, schedule_id: int) -> UploadRow | None:
    """The newest file behind a schedule. One that was typed in has none."""
    schedule = get_schedule(db, schedule_id)
    uploads = select(UploadRow).where(UploadRow.schedule_id == schedule.id)
    return db.scalar(uploads.order_by(UploadRow.id.desc()).limit(1))


def get_call(schedule: ScheduleRow, index: int) -> Call:
    if not 0 <= index < len(schedule.calls):
        raise NotFound(f"{schedule.name} has no such call.")
    return schedule.calls[index]


def rename_schedule(db: Session, schedule_id: int, name: str) -> ScheduleRow:
    """A name is no input of a plan, so the version stays and the week's runs stay current."""
    row = get_schedule(db, schedule_id)
    name = _tidy(name)
    if not 0 < len(name) <= MAX_NAME:
        raise InputError(f"name: must have from 1 to {MAX_NAME} characters")
    db.execute(update(ScheduleRow).where(ScheduleRow.id == row.id).values(name=name))
    return row


def add_call(db: Session, schedule_id: int, call: Call, *, version: int) -> ScheduleRow:
    row = get_schedule(db, schedule_id)
    with editing(db, row, version):
        _check_call(call, row.calls, row.terminal.definition)
        row.set_calls([*row.calls, call])
    learn_from(db, row)
    return row


def update_call(
    db: Session, schedule_id: int, index: int, call: Call, *, version: int
) -> ScheduleRow:
    row = get_schedule(db, schedule_id)
    with editing(db, row, version):
        before, after = _around(row, index)
        _check_call(call, [*before, *after], row.terminal.definition)
        row.set_calls([*before, call, *after])
    learn_from(db, row)
    return row


def remove_call(db: Session, schedule_id: int, index: int, *, version: int) -> ScheduleRow:
    row = get_schedule(db, schedule_id)
    with editing(db, row, version):
        before, after = _around(row, index)
        row.set_calls([*before, *after])
    return row


def replace_calls(
    db: Session,
    schedule_id: int,
    calls: Sequence[Call],
    *,
    version: int,
    warnings: Sequence[str],
    read_options: Mapping[str, Any],
    upload: Upload,
) -> ScheduleRow:
    """The calls of a newer file take the place of the week's. Its earlier files are kept."""
    row = get_schedule(db, schedule_id)
    with editing(db, row, version):
        if row.calls != tuple(calls):
            row.set_calls(calls)
            row.warnings, row.read_options = tuple(map(storable, warnings)), dict(read_options)
    learn_from(db, row)
    db.add(UploadRow(schedule_id=row.id, name=storable(upload.name), data=upload.data))
    db.flush()
    return row


def delete_schedule(db: Session, schedule_id: int) -> None:
    """Its files, runs and drafts go with it. A run in progress stops at its next heartbeat."""
    row = get_schedule(db, schedule_id)
    if latest_revision(db, row):
        raise Conflict(
            f"{row.name} has been published, and a revision is never deleted. To cancel its "
            "windows, withdraw the week."
        )
    db.execute(delete(ScheduleRow).where(ScheduleRow.id == row.id))


def _tidy(name: str) -> str:
    return " ".join(storable(name).split())


def _around(row: ScheduleRow, index: int) -> tuple[Sequence[Call], Sequence[Call]]:
    get_call(row, index)
    return row.calls[:index], row.calls[index + 1 :]


def _check_call(call: Call, others: Sequence[Call], terminal: Terminal) -> None:
    if faults := list(_call_faults(call, others, terminal)):
        raise InputError(*faults)


def _call_faults(call: Call, others: Sequence[Call], terminal: Terminal) -> Iterator[str]:
    for other in others:
        if call.call_id and other.call_id == call.call_id:
            yield f"call_id: {call.call_id} already belongs to {other.label}"
    berths = {berth.name for berth in terminal.berths}
    for field, names, known in (
        ("allowed_berths", call.allowed_berths, set(terminal.place_names)),
        ("hours", call.hours, berths),
    ):
        if unknown := sorted(set(names) - known):
            yield f"{field}: {terminal.name} has no berth {', '.join(unknown)}"


def is_published(revision: RevisionRow | None) -> bool:
    return revision is not None and not revision.withdrawal


def latest_revision(db: Session, schedule: ScheduleRow) -> RevisionRow | None:
    own = select(RevisionRow).where(RevisionRow.schedule_id == schedule.id)
    return db.scalar(own.order_by(RevisionRow.number.desc()).limit(1))
