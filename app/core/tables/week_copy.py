"""What a run, a study, a draft and a revision share: each keeps its own copy of a week."""

from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from app.core.tables.columns import Document
from app.core.tables.weeks import ScheduleRow
from planner import Call, Terminal


class WeekCopy:
    schedule_version: Mapped[int]
    terminal_version: Mapped[int]
    terminal: Mapped[Terminal] = mapped_column(Document(Terminal), deferred=True)
    calls: Mapped[tuple[Call, ...]] = mapped_column(Document(tuple[Call, ...]), deferred=True)
    """All of the week's calls, since a call's identity depends on its ship's other calls."""

    @declared_attr
    def schedule(cls) -> Mapped[ScheduleRow]:
        return relationship(ScheduleRow)

    @property
    def versions(self) -> tuple[int, int]:
        """Of the week and of its terminal, when the copy was taken."""
        return self.schedule_version, self.terminal_version

    @property
    def outdated(self) -> bool:
        """The week or its terminal has been edited since."""
        return self.versions != self.schedule.versions
