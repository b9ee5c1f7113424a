"""The tables. A change here needs a migration in migrations/versions."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, LargeBinary, MetaData, String, Text, false
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from app.store.columns import Document, Utc, now
from app.store.documents import Basis, RunOptions, RunProgress
from planner import Call, Plan, Terminal
from planner.model.plan import Mode, Verdict

Status = Literal["queued", "running", "done", "failed", "cancelled"]
ACTIVE: tuple[Status, ...] = ("queued", "running")

# Without this SQLite hands a deleted row's id to the next row, and old links change their meaning.
FRESH_IDS = {"sqlite_autoincrement": True}


class Base(DeclarativeBase):
    # SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(column_0_label)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map = {datetime: Utc, str: Text}  # noqa: RUF012


class TerminalRow(Base):
    __tablename__ = "terminals"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    version: Mapped[int] = mapped_column()
    name: Mapped[str]
    definition: Mapped[Terminal] = mapped_column(Document(Terminal))
    column_mapping: Mapped[dict[str, str]] = mapped_column(Document(dict[str, str]), default=dict)
    """The planner's corrections to the last upload's columns, as field: header."""
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012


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
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    terminal: Mapped[TerminalRow] = relationship()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012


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


class RunRow(Base):
    """One press of Plan, with its own copy of the terminal and the calls."""

    __tablename__ = "runs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    schedule_version: Mapped[int]
    terminal_version: Mapped[int]
    terminal: Mapped[Terminal] = mapped_column(Document(Terminal), deferred=True)
    calls: Mapped[tuple[Call, ...]] = mapped_column(Document(tuple[Call, ...]), deferred=True)
    """All of the schedule's calls, since a call's identity depends on its ship's other calls."""
    options: Mapped[RunOptions] = mapped_column(Document(RunOptions))
    basis: Mapped[Basis | None] = mapped_column(Document(Basis), deferred=True)
    """Null for a repeating week."""
    replans: Mapped[bool] = mapped_column(default=False, server_default=false())
    """It keeps published windows, or a draft's pins."""
    calls_planned: Mapped[int]
    calls_left_out: Mapped[int]
    progress: Mapped[RunProgress] = mapped_column(Document(RunProgress), default=RunProgress())
    created_at: Mapped[datetime] = mapped_column(default=now)

    schedule: Mapped[ScheduleRow] = relationship()
    job: Mapped["JobRow"] = relationship(lazy="joined", passive_deletes="all")
    plans: Mapped[list["PlanRow"]] = relationship(passive_deletes="all")

    @property
    def status(self) -> Status:
        return self.job.status

    @property
    def active(self) -> bool:
        return self.status in ACTIVE

    @property
    def stopping(self) -> bool:
        return self.active and self.job.cancel_requested

    @property
    def error(self) -> str | None:
        return self.job.error

    @property
    def outdated(self) -> bool:
        """The week or its terminal has been edited since this run took its copy."""
        current = (self.schedule.version, self.schedule.terminal.version)
        return (self.schedule_version, self.terminal_version) != current


class PlanRow(Base):
    """A run's plan. Its headline figures are columns, so that lists need not load it."""

    __tablename__ = "plans"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    mode: Mapped[Mode] = mapped_column(String(20), primary_key=True)
    feasible: Mapped[bool]
    verdict: Mapped[Verdict] = mapped_column(String(20))
    vessel_hours: Mapped[float]
    truck_wait_hours: Mapped[float]
    plan: Mapped[Plan] = mapped_column(Document(Plan), deferred=True)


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
