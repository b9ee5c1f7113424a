"""Argon2 hashes of passwords."""

import secrets
import threading
import unicodedata
from functools import cache

from pwdlib import PasswordHash

from app.core.tables.columns import storable
from planner import InputError

MIN_PASSWORD, MAX_PASSWORD = 10, 200

_hasher = PasswordHash.recommended()
# Each hash takes 64 MB, so a crowd at the sign-in page must take turns.
_turns = threading.Semaphore(2)


def hash_password(password: str) -> str:
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise InputError(f"A password needs from {MIN_PASSWORD} to {MAX_PASSWORD} characters.")
    with _turns:
        return _hasher.hash(_as_on_any_keyboard(password))


def matches(password: str, password_hash: str | None) -> bool:
    """Takes as long without a hash, so that the delay does not tell which names exist."""
    stored = password_hash or _nobodys_hash()
    with _turns:
        return _hasher.verify(_as_on_any_keyboard(password[: MAX_PASSWORD + 1]), stored)


@cache
def _nobodys_hash() -> str:
    return hash_password(secrets.token_urlsafe())


def _as_on_any_keyboard(password: str) -> str:
    return unicodedata.normalize("NFKC", storable(password))
