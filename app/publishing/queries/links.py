"""Each terminal's link for trucking firms."""

import re
import secrets
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, delete, select
from sqlalchemy.orm import Session

from app.core.errors import NotFound
from app.core.tables.publishing import LinkRow, RevisionRow
from app.core.tables.terminals import TerminalRow
from app.terminals.queries import get_terminal

TOKEN_BYTES = 24
_TOKEN = re.compile(r"[A-Za-z0-9_-]{1,64}")


class Edition(NamedTuple):
    """What a link shows is the same for as long as this is."""

    terminal_id: int
    terminal_edited: datetime
    sequence_base: int
    show_eta: bool
    last_published: datetime | None


_EDITION = (
    select(
        TerminalRow.id,
        TerminalRow.updated_at,
        TerminalRow.sequence_base,
        LinkRow.show_eta,
        select(RevisionRow.published_at)
        .where(RevisionRow.terminal_id == TerminalRow.id)
        .order_by(RevisionRow.id.desc())
        .limit(1)
        .scalar_subquery(),
    )
    .join(LinkRow)
    .where(LinkRow.token == bindparam("token"))
)


def find_link(db: Session, terminal_id: int) -> LinkRow | None:
    return db.get(LinkRow, get_terminal(db, terminal_id).id)


def get_link(db: Session, terminal_id: int) -> LinkRow:
    if (link := find_link(db, terminal_id)) is None:
        raise NotFound(f"Terminal {terminal_id} has no link for trucking firms.")
    return link


def shows_eta(db: Session, terminal_id: int) -> bool:
    own = LinkRow.terminal_id == get_terminal(db, terminal_id).id
    return bool(db.scalar(select(LinkRow.show_eta).where(own)))


def make_link(db: Session, terminal_id: int, actor: str) -> LinkRow:
    """Any earlier link stops working. The new one shows what that did."""
    show_eta = shows_eta(db, terminal_id)
    revoke_link(db, terminal_id)
    token = secrets.token_urlsafe(TOKEN_BYTES)
    link = LinkRow(terminal_id=terminal_id, token=token, created_by=actor, show_eta=show_eta)
    db.add(link)
    db.flush()
    return link


def revoke_link(db: Session, terminal_id: int) -> None:
    db.execute(delete(LinkRow).where(LinkRow.terminal_id == get_terminal(db, terminal_id).id))


def edition_behind(connection: Connection, token: str) -> Edition | None:
    """One cheap query, since it is made every second while trucking firms are asking."""
    row = _TOKEN.fullmatch(token) and connection.execute(_EDITION, {"token": token}).first()
    return Edition(*row) if row else None
