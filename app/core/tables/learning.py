"""The table of what each terminal has learnt. It holds no history and no gate log."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.core.formats.learning import Learnt
from app.core.tables.base import Base
from app.core.tables.columns import Document


class LearntRow(Base):
    __tablename__ = "learnt_figures"

    terminal_id: Mapped[int] = mapped_column(
        ForeignKey("terminals.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    )
    figures: Mapped[Learnt] = mapped_column(Document(Learnt))
