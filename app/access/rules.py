"""What each address needs. An address that is not named here needs an account."""

from app.store.account_tables import Role

PUBLIC = "/public/"
SIGN_IN = "/sign-in"
READING = ("GET", "HEAD", "OPTIONS")


def is_open(path: str) -> bool:
    return path in (SIGN_IN, "/healthz") or path.startswith((PUBLIC, "/static/"))


def role_needed(method: str, path: str) -> Role:
    if _section(path) == "accounts":
        return "admin"
    return "viewer" if method in READING or is_about_accounts(path) else "planner"


def is_about_accounts(path: str) -> bool:
    """Closed to API tokens, so that a leaked one cannot make itself a successor."""
    return _section(path) in ("account", "accounts", "sign-out")


def _section(path: str) -> str:
    return path.removeprefix("/").partition("/")[0]
