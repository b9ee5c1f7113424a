"""The role that each address needs."""

from app.core.guards.addresses import READING
from app.core.tables.accounts import Role


def role_needed(method: str, path: str) -> Role:
    if _section(path) == "accounts":
        return "admin"
    return "viewer" if method in READING or is_about_accounts(path) else "planner"


def is_about_accounts(path: str) -> bool:
    """Closed to API tokens, so that a leaked one cannot make itself a successor."""
    return _section(path) in ("account", "accounts", "sign-out")


def _section(path: str) -> str:
    return path.removeprefix("/").partition("/")[0]
