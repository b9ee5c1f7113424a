"""What a terminal's link shows: the windows of all its current weeks."""

from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.formats.bulletin import Bulletin, Notice
from app.core.tables.publishing import PublishedCallRow, RevisionRow
from app.publishing.etas import with_eta
from app.publishing.queries.revisions import (
    first_bulletins,
    last_departures,
    latest_revisions,
    published_calls,
)
from app.publishing.window_changes import list_windows
from app.terminals.queries import get_terminal

# A week stays for this long after its last ship has sailed.
LINGER = timedelta(days=3)
# A firm that looks once a week must still see each change marked.
RECENT = timedelta(days=7)


class CurrentWindows(NamedTuple):
    bulletin: Bulletin
    notice: Notice
    """The windows that have recently been changed, cancelled, or added to a published week."""


def current_windows(
    db: Session, terminal_id: int, now: datetime, *, show_eta: bool = False
) -> CurrentWindows:
    terminal, weeks = get_terminal(db, terminal_id), _current_weeks(db, terminal_id, now)
    rows = published_calls(db, terminal_id, PublishedCallRow.schedule_id.in_(weeks))
    revisions = latest_revisions(db, RevisionRow.terminal_id == terminal_id)
    issued = revisions[-1].published_at if revisions else terminal.created_at
    from_the_first = {window.uid for one in first_bulletins(db, weeks) for window in one.windows}
    windows = [with_eta(row.window, row) if show_eta else row.window for row in rows if row.window]
    changed = [
        window
        for window in windows
        if window.updated > now - RECENT and (window.sequence or window.uid not in from_the_first)
    ]
    bulletin = list_windows(Bulletin, terminal.definition, issued, windows)
    return CurrentWindows(
        bulletin.model_copy(update={"sequence_base": terminal.sequence_base}),
        list_windows(Notice, terminal.definition, issued, changed),
    )


def _current_weeks(db: Session, terminal_id: int, now: datetime) -> list[int]:
    """When every week is over, the last is still shown: the page says where things stand."""
    ends = last_departures(db, terminal_id)
    if current := [week for week, last in ends.items() if last > now - LINGER]:
        return current
    last_week = sorted(ends, key=ends.__getitem__)[-1:]
    newest = latest_revisions(db, RevisionRow.schedule_id.in_(last_week))
    return [revision.schedule_id for revision in newest if not revision.withdrawal]
