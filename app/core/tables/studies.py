"""The tables of studies."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.formats.studies import Kind, StudyOptions
from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import Document, now
from app.core.tables.jobs import ACTIVE, JobRow, Status
from app.core.tables.runs import RunRow
from app.core.tables.week_copy import WeekCopy
from planner import Plan
from planner.studies import Cell, Outcome


class StudyRow(WeekCopy, Base):
    """A study, with its own copy of the terminal and the calls. Its state is that of its jobs."""

    __tablename__ = "studies"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    schedule_id: Mapped[int] = mapped_column(
        ForeignKey("schedules.id", ondelete="CASCADE"), index=True
    )
    run_id: Mapped[int | None] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))
    """The run whose plans a stress test holds."""
    options: Mapped[StudyOptions] = mapped_column(Document(StudyOptions))
    calls_planned: Mapped[int]
    calls_left_out: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)

    run: Mapped[RunRow | None] = relationship()
    parts: Mapped[list["PartRow"]] = relationship(order_by="PartRow.number", passive_deletes="all")

    @property
    def kind(self) -> Kind:
        return self.options.kind

    @property
    def status(self) -> Status:
        states = {part.job.status for part in self.parts}
        if states == {"queued"}:
            return "queued"
        if states & set(ACTIVE):
            return "running"
        return "failed" if "failed" in states else "cancelled" if "cancelled" in states else "done"

    @property
    def active(self) -> bool:
        return self.status in ACTIVE

    @property
    def stopping(self) -> bool:
        return self.active and any(part.job.cancel_requested for part in self.parts)

    @property
    def errors(self) -> list[str]:
        return list(dict.fromkeys(part.job.error for part in self.parts if part.job.error))

    @property
    def parts_done(self) -> int:
        return sum(part.fraction == 1 for part in self.parts)

    @property
    def fraction(self) -> float:
        return sum(part.fraction for part in self.parts) / len(self.parts)


class PartRow(Base):
    """One job of a study: a cell of a map, a search of a trade-off, or a plan under stress."""

    __tablename__ = "study_parts"

    study_id: Mapped[int] = mapped_column(
        ForeignKey("studies.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True)
    """From 1."""
    job_id: Mapped[int] = mapped_column(ForeignKey("jobs.id"), unique=True)
    fraction: Mapped[float] = mapped_column(default=0)
    """Exactly 1 only once its results are stored."""
    compiling: Mapped[bool] = mapped_column(default=False)
    cell: Mapped[Cell | None] = mapped_column(Document(Cell), deferred=True)
    integrated: Mapped[Plan | None] = mapped_column(Document(Plan), deferred=True)
    sequential: Mapped[Plan | None] = mapped_column(Document(Plan), deferred=True)
    outcome: Mapped[Outcome | None] = mapped_column(Document(Outcome), deferred=True)

    study: Mapped[StudyRow] = relationship(viewonly=True)
    job: Mapped[JobRow] = relationship(lazy="joined", innerjoin=True)
