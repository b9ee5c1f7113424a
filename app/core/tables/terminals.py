"""The table of terminals."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import Document, now
from planner import Terminal


class TerminalRow(Base):
    __tablename__ = "terminals"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    version: Mapped[int] = mapped_column()
    name: Mapped[str]
    definition: Mapped[Terminal] = mapped_column(Document(Terminal))
    column_mapping: Mapped[dict[str, str]] = mapped_column(Document(dict[str, str]), default=dict)
    """The planner's corrections to the last upload's columns, as field: header."""
    sequence_base: Mapped[int] = mapped_column(default=0, server_default="0")
    """Added to each calendar event's SEQUENCE. A restore raises it."""
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012
