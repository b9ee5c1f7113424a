"""Sessions and API tokens. Each is a random secret, given out once and stored as its digest."""

import secrets
from collections.abc import Sequence
from datetime import timedelta
from hashlib import sha256

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.errors import NotFound
from app.core.tables.accounts import AccountRow, SessionRow, TokenRow
from app.core.tables.columns import now
from app.core.tables.rows import find
from planner import InputError

MAX_LABEL = 80
# Lets a scanner know one of ours in a file that should not hold it.
TOKEN_PREFIX = "qg_"


def digest(secret: str) -> str:
    return sha256(secret.encode(errors="replace")).hexdigest()


def open_session(db: Session, account: AccountRow, length: timedelta) -> str:
    db.execute(delete(SessionRow).where(SessionRow.expires_at <= now()))
    secret = secrets.token_urlsafe()
    db.add(SessionRow(digest=digest(secret), account_id=account.id, expires_at=now() + length))
    return secret


def close_session(db: Session, secret: str) -> None:
    db.execute(delete(SessionRow).where(SessionRow.digest == digest(secret)))


def account_of_session(db: Session, secret: str) -> AccountRow | None:
    live = (SessionRow.digest == digest(secret)) & (SessionRow.expires_at > now())
    return db.scalar(select(AccountRow).join(SessionRow).where(live))


def create_token(db: Session, account: AccountRow, label: str) -> str:
    if not (0 < len(label.strip()) <= MAX_LABEL and label.isprintable()):
        raise InputError(f"Say what the token is for, in at most {MAX_LABEL} characters.")
    secret = TOKEN_PREFIX + secrets.token_urlsafe()
    db.add(TokenRow(account_id=account.id, label=label.strip(), digest=digest(secret)))
    db.flush()
    return secret


def list_tokens(db: Session, account: AccountRow) -> Sequence[TokenRow]:
    own = select(TokenRow).where(TokenRow.account_id == account.id)
    return db.scalars(own.order_by(TokenRow.id.desc())).all()


def revoke_token(db: Session, account: AccountRow, token_id: int) -> None:
    token = find(db, TokenRow, token_id, "token")
    if token.account_id != account.id:
        raise NotFound(f"There is no token {token_id}.")
    db.delete(token)


def account_of_token(db: Session, secret: str) -> AccountRow | None:
    return db.scalar(select(AccountRow).join(TokenRow).where(TokenRow.digest == digest(secret)))
