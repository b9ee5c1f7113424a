"""The tables of weeks, and of the files that they came from."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, LargeBinary
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.formats.rulings import Ruling
from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import Document, now
from app.core.tables.terminals import TerminalRow
from planner import Call


class ScheduleRow(Base):
    """A week, in the pages' words. The heavy columns load when they are first read."""

    __tablename__ = "schedules"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    terminal_id: Mapped[int] = mapped_column(ForeignKey("terminals.id"), index=True)
    version: Mapped[int] = mapped_column()
    name: Mapped[str]
    calls: Mapped[tuple[Call, ...]] = mapped_column(Document(tuple[Call, ...]), deferred=True)
    call_count: Mapped[int]
    first_eta: Mapped[datetime | None]
    last_eta: Mapped[datetime | None]
    warnings: Mapped[tuple[str, ...]] = mapped_column(Document(tuple[str, ...]), deferred=True)
    read_options: Mapped[dict[str, Any]] = mapped_column(Document(dict[str, Any]), deferred=True)
    rulings: Mapped[tuple[Ruling, ...]] = mapped_column(
        Document(tuple[Ruling, ...]), deferred=True, default=(), server_default="[]"
    )
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    terminal: Mapped[TerminalRow] = relationship()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012

    @property
    def versions(self) -> tuple[int, int]:
        """Its own and its terminal's: all that a plan of it depends on."""
        return self.version, self.terminal.version

    def set_calls(self, calls: Sequence[Call]) -> None:
        etas = [self.terminal.definition.local(call.eta) for call in calls]
        self.calls, self.call_count = tuple(calls), len(calls)
        self.first_eta, self.last_eta = min(etas, default=None), max(etas, default=None)


class UploadRow(Base):
    """A file exactly as it came in."""

    __tablename__ = "uploads"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str]
    data: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
