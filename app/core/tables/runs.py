"""The tables of runs and their plans."""

from datetime import datetime

from sqlalchemy import ForeignKey, String, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.formats.runs import Assumptions, RunOptions, RunProgress
from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import Document, now
from app.core.tables.jobs import ACTIVE, JobRow, Status
from app.core.tables.week_copy import WeekCopy
from planner import Plan
from planner.model import Mode, Verdict
from planner.studies import Expected


class RunRow(WeekCopy, Base):
    """One press of Plan, with its own copy of the terminal and the calls."""

    __tablename__ = "runs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    options: Mapped[RunOptions] = mapped_column(Document(RunOptions))
    assumptions: Mapped[Assumptions | None] = mapped_column(
        "basis", Document(Assumptions), deferred=True
    )
    """Null for a repeating week."""
    replans: Mapped[bool] = mapped_column(default=False, server_default=false())
    """It keeps published windows, or a draft's pins."""
    calls_planned: Mapped[int]
    calls_left_out: Mapped[int]
    progress: Mapped[RunProgress] = mapped_column(Document(RunProgress), default=RunProgress())
    expected: Mapped[Expected | None] = mapped_column(Document(Expected))
    """Null if its plans were not put through random weeks."""
    created_at: Mapped[datetime] = mapped_column(default=now)

    job: Mapped[JobRow] = relationship(lazy="joined", passive_deletes="all")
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
