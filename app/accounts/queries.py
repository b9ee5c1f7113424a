"""Accounts. From the first one on there is always an admin, so sign-in never switches off."""

import unicodedata
from collections.abc import Sequence

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.accounts.passwords import hash_password
from app.core.errors import Conflict
from app.core.tables.accounts import ROLES, AccountRow, Role, SessionRow
from app.core.tables.columns import storable
from app.core.tables.rows import find
from planner import InputError

MAX_NAME = 80


def any_account(db: Session) -> bool:
    return db.scalar(select(AccountRow.id).limit(1)) is not None


def list_accounts(db: Session) -> Sequence[AccountRow]:
    return db.scalars(select(AccountRow).order_by(AccountRow.key)).all()


def get_account(db: Session, account_id: int) -> AccountRow:
    return find(db, AccountRow, account_id, "account")


def find_account(db: Session, name: str) -> AccountRow | None:
    return db.scalar(select(AccountRow).where(AccountRow.key == name_key(name)))


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", storable(name)).casefold().split())


def check_newcomer(db: Session, name: str, role: str) -> None:
    """Raise InputError unless an account of this name and role can be added."""
    if not (0 < len(name.strip()) <= MAX_NAME and name.isprintable()):
        raise InputError(f"A name needs from 1 to {MAX_NAME} characters, on one line.")
    if other := find_account(db, name):
        raise InputError(f"There is already an account called {other.name}.")
    if _known(role) != "admin" and not any_account(db):
        raise InputError("The first account must be an admin, who can then add the others.")


def create_account(db: Session, name: str, password: str, role: str) -> AccountRow:
    check_newcomer(db, name, role)
    account = AccountRow(
        name=" ".join(name.split()),
        key=name_key(name),
        role=role,
        password_hash=hash_password(password),
    )
    db.add(account)
    db.flush()
    return account


def set_password(db: Session, account: AccountRow, password: str) -> None:
    """Signs the account out everywhere, since the old password may have been someone else's too."""
    account.password_hash = hash_password(password)
    db.execute(delete(SessionRow).where(SessionRow.account_id == account.id))


def set_role(db: Session, account: AccountRow, role: str) -> None:
    if _known(role) != "admin":
        _keep_an_admin(db, account)
    account.role = _known(role)
    db.flush()


def delete_account(db: Session, account: AccountRow) -> None:
    """Its sessions and tokens go with it. What it published keeps its name."""
    _keep_an_admin(db, account)
    db.execute(delete(AccountRow).where(AccountRow.id == account.id))


def _known(role: str) -> Role:
    if role not in ROLES:
        raise InputError(f"The roles are {', '.join(ROLES)}, not {role!r:.40}.")
    return role


def _keep_an_admin(db: Session, leaving: AccountRow) -> None:
    # An UPDATE locks the rows, so two admins cannot remove each other at the same moment.
    admins = update(AccountRow).where(AccountRow.role == "admin").values(role="admin")
    if db.scalars(admins.returning(AccountRow.id)).all() == [leaving.id]:
        raise Conflict(f"{leaving.name} is the only admin. Make another account an admin first.")
