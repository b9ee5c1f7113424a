"""The tables behind sign-in. A secret is never stored: only its hash or digest."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from app.core.tables.base import FRESH_IDS, Base
from app.core.tables.columns import now

Role = Literal["viewer", "planner", "admin"]
ROLES: tuple[Role, ...] = ("viewer", "planner", "admin")
"""Each may do all that those before it may."""


class AccountRow(Base):
    __tablename__ = "accounts"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    key: Mapped[str] = mapped_column(unique=True)
    """The name with its case folded, so that Ann and ann are one person."""
    role: Mapped[Role] = mapped_column(String(20))
    password_hash: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)


class SessionRow(Base):
    """A browser that has signed in."""

    __tablename__ = "sessions"

    digest: Mapped[str] = mapped_column(String(64), primary_key=True)
    account_id: Mapped[int] = mapped_column(
        ForeignKey("accounts.id", ondelete="CASCADE"), index=True
    )
    expires_at: Mapped[datetime]


class TokenRow(Base):
    """A program's key to the API. It acts as its account, in the role that the account has now."""

    __tablename__ = "api_tokens"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(
        ForeignKey("accounts.id", ondelete="CASCADE"), index=True
    )
    label: Mapped[str]
    digest: Mapped[str] = mapped_column(String(64), unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class GuessRow(Base):
    """A recent try at a password that did not succeed. Every server counts the same ones."""

    __tablename__ = "password_guesses"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    name_digest: Mapped[str] = mapped_column(String(64))
    """People type their password into the name's field by mistake."""
    address: Mapped[str]
    made_at: Mapped[datetime] = mapped_column(default=now)
