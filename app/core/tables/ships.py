"""The table of the ships that each terminal remembers."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.core.tables.base import FRESH_IDS, Base


class ShipRow(Base):
    __tablename__ = "ships"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str]
    name_key: Mapped[str] = mapped_column(index=True)
    imo: Mapped[str] = mapped_column(index=True)
    loa_m: Mapped[float | None]
    draft_m: Mapped[float | None]
    entered: Mapped[bool]
    """The planner typed or listed her. Otherwise she was only seen in a schedule."""
