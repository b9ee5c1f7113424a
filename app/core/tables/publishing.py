"""The tables of publishing: revisions, what stands published, public links and drafts."""

from datetime import datetime

from sqlalchemy import ForeignKey, String, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.formats.bulletin import Bulletin, Notice, PublishedWindow
from app.core.formats.runs import Assumptions
from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import Document, now
from app.core.tables.week_copy import WeekCopy
from app.core.tables.weeks import ScheduleRow
from planner import Call, Plan
from planner.model import Pinned, PlannedCall

Pins = dict[str, tuple[Pinned, ...]]


class RevisionRow(WeekCopy, Base):
    """What was published for a week. No code changes or deletes one, nor the week that has it."""

    __tablename__ = "revisions"
    __table_args__ = (UniqueConstraint("schedule_id", "number"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    terminal_id: Mapped[int] = mapped_column(ForeignKey("terminals.id"), index=True)
    schedule_id: Mapped[int] = mapped_column(ForeignKey("schedules.id"))
    number: Mapped[int]
    published_by: Mapped[str]
    published_at: Mapped[datetime]
    vessel_hours: Mapped[float | None]
    """Null in a revision that withdraws the week, as are `plan` and `assumptions`."""
    window_count: Mapped[int]
    change_count: Mapped[int]
    overfull_zones: Mapped[tuple[str, ...]] = mapped_column(Document(tuple[str, ...]))
    """Overfilled by kept windows, and accepted so by the publisher."""
    planned_calls: Mapped[tuple[Call, ...]] = mapped_column(
        Document(tuple[Call, ...]), deferred=True
    )
    """The week's calls, with any newer figures that another week had published."""
    uids: Mapped[tuple[str | None, ...]] = mapped_column(
        Document(tuple[str | None, ...]), deferred=True
    )
    """Of each of `calls`, if it has been published."""
    plan: Mapped[Plan | None] = mapped_column(Document(Plan), deferred=True)
    assumptions: Mapped[Assumptions | None] = mapped_column(
        "basis", Document(Assumptions), deferred=True
    )
    held: Mapped[Pins] = mapped_column(Document(Pins), deferred=True)
    bulletin: Mapped[Bulletin] = mapped_column(Document(Bulletin), deferred=True)
    notice: Mapped[Notice] = mapped_column(Document(Notice), deferred=True)

    @property
    def withdrawal(self) -> bool:
        return self.vessel_hours is None


class PublishedCallRow(Base):
    """A call as it was last published, by whichever of its terminal's weeks."""

    __tablename__ = "published_calls"

    uid: Mapped[str] = mapped_column(String(36), primary_key=True)
    terminal_id: Mapped[int] = mapped_column(ForeignKey("terminals.id"), index=True)
    schedule_id: Mapped[int] = mapped_column(ForeignKey("schedules.id"), index=True)
    dropped: Mapped[bool]
    departure: Mapped[datetime]
    call: Mapped[PlannedCall] = mapped_column(Document(PlannedCall))
    window: Mapped[PublishedWindow | None] = mapped_column(Document(PublishedWindow))
    """Null if it has never sent trucks."""
    first_eta: Mapped[datetime | None]
    """Null until it is published a second time."""

    schedule: Mapped[ScheduleRow] = relationship()


class LinkRow(Base):
    """A terminal's address for trucking firms. Planners hand it out, so it is kept readable."""

    __tablename__ = "public_links"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), primary_key=True
    )
    token: Mapped[str] = mapped_column(String(64), unique=True)
    show_eta: Mapped[bool] = mapped_column(default=False, server_default=false())
    created_by: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)


class DraftRow(WeekCopy, Base):
    """A plan in a planner's hands, with its own copy of the inputs."""

    __tablename__ = "drafts"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    run_id: Mapped[int | None] = mapped_column(ForeignKey("runs.id", ondelete="SET NULL"))
    """The run that planned the rest of another draft, and so made this one."""
    version: Mapped[int] = mapped_column(default=1)
    source: Mapped[str]
    assumptions: Mapped[Assumptions] = mapped_column("basis", Document(Assumptions), deferred=True)
    published_as: Mapped[int | None]
    """The number of the revision that it became."""
    updated_by: Mapped[str]
    updated_at: Mapped[datetime] = mapped_column(default=now)


class DraftStepRow(Base):
    """A draft's plan after one edit. Step 0 is the plan that it was opened with."""

    __tablename__ = "draft_steps"

    draft_id: Mapped[int] = mapped_column(
        ForeignKey("drafts.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    summary: Mapped[str]
    plan: Mapped[Plan] = mapped_column(Document(Plan))
    held: Mapped[Pins] = mapped_column(Document(Pins))
