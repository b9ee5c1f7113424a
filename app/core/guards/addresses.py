"""The addresses that need no account, and the methods that change nothing."""

PUBLIC = "/public/"
SIGN_IN = "/sign-in"
READING = ("GET", "HEAD", "OPTIONS")


def is_open(path: str) -> bool:
    return path in (SIGN_IN, "/healthz") or path.startswith((PUBLIC, "/static/"))
