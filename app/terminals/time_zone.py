"""Correcting the time zone: a time that was given without an offset stays as it was written."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.tables.publishing import PublishedCallRow
from app.core.tables.weeks import ScheduleRow, UploadRow
from planner import Call, Terminal
from planner.intake import ReadOptions, examine_schedule


def on_new_clock(
    db: Session,
    week: ScheduleRow,
    old: Terminal,
    new: Terminal,
    sailed: Sequence[PublishedCallRow],
) -> tuple[Call, ...]:
    """The week's calls. One that has `sailed` as published belongs to the past, and stays."""
    past = {(row.call.vessel, row.call.eta) for row in sailed}
    with_offsets = set(_times_with_offsets(db, week))

    def moved(call: Call) -> Call:
        vessel = call.vessel
        if (vessel, old.local(call.eta)) in past:
            return call
        times = {
            name: new.local(
                at if (vessel, at) in with_offsets else old.local(at).replace(tzinfo=None)
            )
            for name, at in _times(call)
        }
        return call.model_copy(update=times)

    return tuple(map(moved, week.calls))


def _times_with_offsets(db: Session, week: ScheduleRow) -> Iterator[tuple[str, datetime]]:
    """Every stored time has an offset. Only the file still shows which of them came with one."""
    uploads = select(UploadRow).where(UploadRow.schedule_id == week.id)
    if (upload := db.scalar(uploads.order_by(UploadRow.id.desc()).limit(1))) is None:
        return
    options = ReadOptions.model_validate(week.read_options | {"start": None, "days": None})
    for call in examine_schedule(upload.data, upload.name, None, options).calls:
        yield from ((call.vessel, at) for _, at in _times(call) if at.tzinfo)


def _times(call: Call) -> list[tuple[str, datetime]]:
    return [(name, value) for name, value in call if isinstance(value, datetime)]
