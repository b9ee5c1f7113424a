"""A file that was read becomes a week, and its terminal learns from how it was read."""

from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.tables.columns import now, storable
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow, UploadRow
from app.terminals.queries import remember_mapping
from app.weeks.queries import Upload, create_schedule, replace_calls
from app.weeks.usual_volumes import examine_upload
from planner import Call, Terminal
from planner.intake import ReadOptions, Schedule
from planner.replan import moved_out


def named_upload(filename: str | None, data: bytes) -> Upload:
    """Some clients send the file's whole path, with either kind of slash."""
    name = " ".join(storable(PureWindowsPath(filename or "").name).split())
    return Upload(name[-200:] or "schedule", data)


def week_name(upload: Upload, schedule: Schedule, options: ReadOptions) -> str:
    """The file's name, and the part of it that was picked."""
    return with_part_picked(PureWindowsPath(upload.name).stem, schedule, options)


def with_part_picked(name: str, schedule: Schedule, options: ReadOptions) -> str:
    sheet = schedule.sheet if len(schedule.sheets) > 1 else None
    return ", ".join(filter(None, (name, sheet, *options.where.values())))


def save_week(
    db: Session,
    terminal: TerminalRow,
    upload: Upload,
    options: ReadOptions,
    schedule: Schedule,
    name: str = "",
) -> ScheduleRow:
    learn_columns(db, terminal, schedule)
    return create_schedule(
        db,
        terminal.id,
        name.strip() or week_name(upload, schedule, options),
        schedule.calls,
        warnings=_warnings(terminal.definition, schedule),
        read_options=_as_read(options, schedule),
        upload=upload,
    )


def update_week(
    db: Session,
    week: ScheduleRow,
    upload: Upload,
    options: ReadOptions,
    schedule: Schedule,
    version: int,
) -> ScheduleRow:
    replace_calls(
        db,
        week.id,
        newer_calls(week, upload, options, schedule),
        version=version,
        warnings=_warnings(week.terminal.definition, schedule),
        read_options=_as_read(options, schedule),
        upload=upload,
    )
    learn_columns(db, week.terminal, schedule)
    return week


def newer_calls(
    week: ScheduleRow, upload: Upload, options: ReadOptions, schedule: Schedule
) -> tuple[Call, ...]:
    """The file's calls, and those of the week that are now due outside the days picked from it."""
    if options.start is None and options.days is None:
        return schedule.calls
    terminal = week.terminal.definition
    all_days = options.model_copy(update={"start": None, "days": None})
    whole = examine_upload(week.terminal, upload, all_days, schedule.corrections)
    return (*schedule.calls, *moved_out(terminal, week.calls, schedule.calls, whole.calls))


def lies_in_the_past(terminal: Terminal, calls: Sequence[Call]) -> str | None:
    """What to tell the planner, if every call was due before now."""
    last = max((terminal.local(call.eta) for call in calls), default=None)
    if last is None or last >= now():
        return None
    return (
        f"This schedule lies in the past: its last ship was due on {last:%Y-%m-%d}. You can plan "
        "it as a trial. If you meant a coming week, check the file and its dates."
    )


def _warnings(terminal: Terminal, schedule: Schedule) -> list[str]:
    past = lies_in_the_past(terminal, schedule.calls)
    return [*schedule.warnings_for(None), *filter(None, [past])]


def _as_read(options: ReadOptions, schedule: Schedule) -> dict[str, Any]:
    as_read = options.model_copy(update={"mapping": schedule.corrections})
    return as_read.model_dump(mode="json", exclude_defaults=True)


def learn_columns(db: Session, terminal: TerminalRow, schedule: Schedule) -> None:
    """This file's corrections replace those for its columns. Those for other files stay."""
    others = {
        field: column
        for field, column in terminal.column_mapping.items()
        if schedule.plain or (column and column not in schedule.examples)
    }
    remember_mapping(db, terminal.id, others if schedule.plain else others | schedule.corrections)


def recent_uploads(db: Session, terminal_id: int, most: int = 5) -> Sequence[UploadRow]:
    own = select(UploadRow).join(ScheduleRow).where(ScheduleRow.terminal_id == terminal_id)
    return db.scalars(own.order_by(UploadRow.id.desc()).limit(most)).all()


def last_options(db: Session, terminal_id: int) -> ReadOptions:
    """How the terminal's newest week was read."""
    newest = select(ScheduleRow.read_options).where(ScheduleRow.terminal_id == terminal_id)
    return ReadOptions.model_validate(
        db.scalar(newest.order_by(ScheduleRow.id.desc()).limit(1)) or {}
    )
