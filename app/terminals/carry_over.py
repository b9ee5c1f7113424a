"""What an edit of a terminal does to its weeks, its drafts and what it has published."""

from collections.abc import Iterator, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.tables.columns import now
from app.core.tables.publishing import DraftRow, DraftStepRow, PublishedCallRow
from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow
from app.terminals.joined_berths import with_hours_at_quays
from app.terminals.renames import Renames, places, zones
from app.terminals.time_zone import on_new_clock
from planner import InputError, Terminal
from planner.model import Decision, shares_of


def lost_places(terminal: Terminal, call: Decision) -> list[str]:
    """Those that the call was given and the terminal does not have, such as `berth North`."""
    lost = [] if terminal.place(call.berth) else [f"berth {call.berth}"]
    return lost + [f"zone {name}" for name in shares_of(call) if name not in zones(terminal)]


def carry_over(db: Session, row: TerminalRow, old: Terminal, renames: Renames) -> None:
    """For a `row` that was just edited. Raises InputError if it has lost a place that is in use.

    Runs and revisions keep their own copies, under the names of their day.
    """
    new = row.definition
    same = (places(old), zones(old), old.timezone) == (places(new), zones(new), new.timezone)
    if same and not renames:
        return
    own = select(PublishedCallRow).where(PublishedCallRow.terminal_id == row.id)
    published = db.scalars(own.order_by(PublishedCallRow.departure)).all()
    standing = [one for one in published if not one.dropped]
    to_come = [one for one in standing if one.departure > now()]
    if faults := list(_places_in_use(renames.applied(old), new, renames, to_come)):
        raise InputError(*faults)
    for one in published:
        _rename_published(one, renames)
    sailed = [one for one in standing if one.departure <= now()]
    only_renamed = renames.applied(old) == new
    for week in db.scalars(select(ScheduleRow).where(ScheduleRow.terminal_id == row.id)).all():
        before, calls = (week.version, row.version - 1), week.calls
        if old.timezone != new.timezone:
            calls = on_new_clock(db, week, old, new, sailed)
        calls = tuple(with_hours_at_quays(call, new) for call in renames.applied(calls))
        if calls != week.calls:
            week.set_calls(calls)
            db.flush()
        if renames:
            _rename_drafts(db, week, renames, current=before if only_renamed else None)
    db.flush()


def _places_in_use(
    old: Terminal, new: Terminal, renames: Renames, to_come: Sequence[PublishedCallRow]
) -> Iterator[str]:
    users: dict[str, list[PublishedCallRow]] = {}
    for row in to_come:
        call = renames.applied(row.call)
        for place in lost_places(new, call):
            if place not in lost_places(old, call):
                users.setdefault(place, []).append(row)
    for place, rows in users.items():
        others = f", and by {len(rows) - 1} more" if rows[1:] else ""
        yield (
            f"The {place} cannot be removed yet. It is used by {rows[0].call.label} in the "
            f"published plan of {rows[0].schedule.name}{others}. Publish a plan without it "
            "first, or withdraw the week. If it only has a new name, rename it and change "
            "nothing else."
        )


def _rename_published(row: PublishedCallRow, renames: Renames) -> None:
    row.call = renames.applied(row.call)
    window = row.window
    renamed = window and not renames.zones.keys().isdisjoint(window.all_zones)
    if window and renamed and not window.cancelled and window.cut_off > now():
        row.window = window.followed_by(renames.applied(window), "renamed", now())


def _rename_drafts(
    db: Session, week: ScheduleRow, renames: Renames, current: tuple[int, int] | None
) -> None:
    """A draft that had the `current` versions is as good as it was."""
    drafts = select(DraftRow).where(DraftRow.schedule_id == week.id)
    for draft in db.scalars(drafts.where(DraftRow.published_as.is_(None))).all():
        if not renames.fit(draft.terminal):
            continue
        draft.terminal, draft.calls, draft.assumptions = renames.applied(
            (draft.terminal, draft.calls, draft.assumptions)
        )
        # An editor that is open still offers the old names.
        draft.version += 1
        if draft.versions == current:
            draft.schedule_version, draft.terminal_version = week.versions
        for step in db.scalars(select(DraftStepRow).where(DraftStepRow.draft_id == draft.id)):
            step.plan = renames.applied(step.plan)
