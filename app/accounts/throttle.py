"""Checking a password, with a limit on wrong guesses."""

import logging
import math
from datetime import timedelta
from ipaddress import IPv6Network

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts import passwords
from app.accounts.credentials import digest
from app.accounts.queries import find_account, name_key
from app.core.errors import TooMany
from app.core.guards.sites import as_address
from app.core.tables.accounts import AccountRow, GuessRow
from app.core.tables.columns import now, storable

WINDOW = timedelta(minutes=15)
# The strict limit is for a name at one address, so that one stranger cannot lock a planner out.
MOST_FOR_BOTH, MOST_FOR_ADDRESS, MOST_FOR_NAME = 5, 30, 50

log = logging.getLogger(__name__)


def authenticate(db: Session, name: str, password: str, client: str) -> AccountRow | None:
    """The account, if that is its password. Raises TooMany after too many guesses. Commits."""
    # It is stored before it is checked, so that guesses sent all at once count each other.
    guess = GuessRow(name_digest=digest(name_key(name)), address=_network(client))
    db.execute(delete(GuessRow).where(GuessRow.made_at <= now() - WINDOW))
    db.add(guess)
    db.commit()
    if wait_s := _wait_s(db, guess):
        db.execute(delete(GuessRow).where(GuessRow.id == guess.id))
        db.commit()
        minutes = math.ceil(wait_s / 60)
        wait = "a minute" if minutes == 1 else f"{minutes} minutes"
        raise TooMany(f"Too many wrong passwords. Try again in {wait}.", wait_s)
    account = find_account(db, name)
    if not passwords.matches(password, account.password_hash if account else None):
        whose = account.name if account else "an unknown name"
        log.warning("Wrong password for %s, from %s", whose, guess.address)
        return None
    same = (GuessRow.name_digest == guess.name_digest) & (GuessRow.address == guess.address)
    db.execute(delete(GuessRow).where(same))
    db.commit()
    return account


def forgive(db: Session, account: AccountRow) -> None:
    """Let an account that was given a new password use it at once."""
    db.execute(delete(GuessRow).where(GuessRow.name_digest == digest(account.key)))


def _wait_s(db: Session, guess: GuessRow) -> int:
    name, address = GuessRow.name_digest == guess.name_digest, GuessRow.address == guess.address
    earlier = select(GuessRow.made_at).where(GuessRow.id != guess.id)
    newest_first = earlier.order_by(GuessRow.made_at.desc()).limit(1)
    limits = ((name & address, MOST_FOR_BOTH), (address, MOST_FOR_ADDRESS), (name, MOST_FOR_NAME))
    blocking = [db.scalar(newest_first.where(alike).offset(most - 1)) for alike, most in limits]
    waits = [(made_at + WINDOW - now()).total_seconds() for made_at in blocking if made_at]
    return math.ceil(max([0, *waits]))


def _network(client: str) -> str:
    """One subscriber has a whole /64 of IPv6 addresses."""
    address = as_address(client)
    if address and address.version == 6:
        return str(IPv6Network((int(address), 64), strict=False))
    return str(address or storable(client)[:100])
