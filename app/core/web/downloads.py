"""Answers that a browser saves as a file."""


def attachment(name: str) -> dict[str, str]:
    """The header for a name that we made, and that needs no escaping."""
    return {"Content-Disposition": f'attachment; filename="{name}"'}
