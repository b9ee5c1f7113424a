"""Answers that a browser saves as a file."""

from urllib.parse import quote


def attachment(name: str) -> dict[str, str]:
    """The header for a file of any name."""
    escaped = quote(name, safe="")
    given = f'filename="{name}"' if escaped == name else f"filename*=UTF-8''{escaped}"
    return {"Content-Disposition": f"attachment; {given}"}
