"""The table of jobs."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import now

Status = Literal["queued", "running", "done", "failed", "cancelled"]
ACTIVE: tuple[Status, ...] = ("queued", "running")


class JobRow(Base):
    """Work for a worker. This row is the truth about it; the queue's message is only a hint."""

    __tablename__ = "jobs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str] = mapped_column(String(20))
    run_id: Mapped[int | None] = mapped_column(
        ForeignKey("runs.id", ondelete="CASCADE"), unique=True
    )
    priority: Mapped[int]
    """Higher goes first."""
    status: Mapped[Status] = mapped_column(String(20), default="queued", index=True)
    attempt: Mapped[int] = mapped_column(default=0)
    """Raised by each claim. Only the worker that holds the current number may write."""
    heartbeats: Mapped[int] = mapped_column(default=0)
    """A count and not a time, so that the machines' clocks need not agree."""
    crashes: Mapped[int] = mapped_column(default=0)
    cancel_requested: Mapped[bool] = mapped_column(default=False)
    error: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    @property
    def label(self) -> str:
        """What the logs call it."""
        return f"run {self.run_id}" if self.run_id else f"{self.kind} job {self.id}"
