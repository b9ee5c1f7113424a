"""A window's life in public: new, changed, cancelled, and perhaps back again."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from app.announce.announcement import by_cut_off
from app.core.formats.announcement import Window
from app.core.formats.bulletin import Bulletin, Change, PublishedWindow
from planner import Terminal
from planner.model import tidy_name
from planner.replan import how_moved

Listing = TypeVar("Listing", bound=Bulletin)


def next_state(
    before: PublishedWindow | None, after: Window | None, issued: datetime
) -> PublishedWindow | None:
    """`before` itself, if trucking firms have nothing new to hear."""
    if before is None:
        return PublishedWindow(**dict(after), updated=issued) if after else None
    raised = {"sequence": before.sequence + 1, "updated": issued}
    if after is None:
        cancelled = {"status": "cancelled", "change": "cancelled", "previous": None}
        return before if before.cancelled else before.model_copy(update=raised | cancelled)
    if before.cancelled:
        return PublishedWindow.model_validate(dict(after) | raised)
    if (change := _change(before, after)) is None:
        return before
    return before.followed_by(after, change, issued)


def list_windows(
    kind: type[Listing], terminal: Terminal, issued: datetime, windows: Iterable[PublishedWindow]
) -> Listing:
    """On the terminal's present clock."""

    def local(window: PublishedWindow) -> PublishedWindow:
        times = {n: terminal.local(value) for n, value in window if isinstance(value, datetime)}
        return window.model_copy(update=times)

    return kind(
        terminal=terminal.name,
        timezone=terminal.timezone,
        issued=terminal.local(issued),
        windows=tuple(sorted(map(local, windows), key=by_cut_off)),
    )


def _change(before: Window, after: Window) -> Change | None:
    times = ((window.receiving_opens, window.cut_off) for window in (before, after))
    if move := how_moved(*times):
        return move
    if not before.lies_as(after):
        return "rezoned"
    names = [[tidy_name(name) for name in (w.vessel, w.voyage, w.service)] for w in (before, after)]
    return "renamed" if names[0] != names[1] else None
