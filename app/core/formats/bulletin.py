"""Published windows, which have a history: an announcement that firms can follow."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from app.core.formats.announcement import Announcement, InZones, Window
from planner.model import Frozen, Moment, rare
from planner.replan import Move

Status = Literal["confirmed", "cancelled"]
Change = Literal["new", "cancelled", "renamed"] | Move


class Previous(Frozen, InZones):
    receiving_opens: Moment
    cut_off: Moment
    zone: str
    zones: tuple[str, ...] = rare(())
    zone_shares: tuple[float, ...] = rare(())


class PublishedWindow(Window):
    status: Status = "confirmed"
    sequence: int = Field(default=0, description="Raised by each change.")
    updated: Moment
    change: Change = Field(default="new", description="The last one.")
    previous: Previous | None = Field(default=None, description="Before the last change.")
    eta: Moment | None = rare(None, description="Only at a link that shows ETAs.")
    first_eta: Moment | None = rare(None, description="As first published, if it has since moved.")

    @property
    def cancelled(self) -> bool:
        return self.status == "cancelled"

    def followed_by(self, after: Window, change: Change, issued: datetime) -> "PublishedWindow":
        previous = Previous(**self.model_dump(include=set(Previous.model_fields)))
        history = {"sequence": self.sequence + 1, "updated": issued, "previous": previous}
        return PublishedWindow.model_validate(dict(after, change=change) | history)


class Bulletin(Announcement):
    windows: tuple[PublishedWindow, ...] = Field(description="In order of cut-off.")


class Notice(Bulletin):
    """Only the windows that have changed."""
