"""Ships' ETAs for trucking firms, where the terminal's link shows them.

An ETA is news about a ship, and asks nothing of a firm: the window stands until it is changed. So
a new ETA makes no notice and raises no sequence, and it is kept out of calendars, which would
alert at each one. It is added as the link is read, so turning it off hides every ETA at once.
"""

from collections.abc import Iterable
from datetime import timedelta

from app.core.formats.bulletin import PublishedWindow
from app.core.tables.publishing import PublishedCallRow
from app.publishing.review import ReviewedCall

# A smaller shift is shown, but not pointed out.
NOTABLE = timedelta(hours=1)


def with_eta(window: PublishedWindow, row: PublishedCallRow) -> PublishedWindow:
    if window.cancelled:
        return window
    eta, first = row.call.eta, row.first_eta or row.call.eta
    return window.model_copy(
        update={"eta": eta, "first_eta": first if abs(eta - first) >= NOTABLE else None}
    )


def new_etas(entries: Iterable[ReviewedCall]) -> int:
    """How many listed ships would get another ETA."""
    return sum(
        call.eta != row.call.eta
        for _, row, call, window in entries
        if row and call and window and not window.cancelled
    )
