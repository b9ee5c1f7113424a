"""Published windows, which have a history: an announcement that firms can follow."""

from typing import Literal

from pydantic import Field

from app.core.formats.announcement import Announcement, Window
from planner.model import Frozen, Moment
from planner.replan import Move

Status = Literal["confirmed", "cancelled"]
Change = Literal["new", "cancelled", "renamed"] | Move


class Previous(Frozen):
    receiving_opens: Moment
    cut_off: Moment
    zone: str


class PublishedWindow(Window):
    status: Status = "confirmed"
    sequence: int = Field(default=0, description="Raised by each change.")
    updated: Moment
    change: Change = Field(default="new", description="The last one.")
    previous: Previous | None = Field(default=None, description="Before the last change.")

    @property
    def cancelled(self) -> bool:
        return self.status == "cancelled"


class Bulletin(Announcement):
    windows: tuple[PublishedWindow, ...] = Field(description="In order of cut-off.")


class Notice(Bulletin):
    """Only the windows that have changed."""
