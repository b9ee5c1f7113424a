"""How the studies' templates spell their figures."""

from app.core.web.templating import environment
from planner.studies import as_percent


def size(amount: float) -> str:
    """`20,000` or `25.5`."""
    return f"{amount:,.10g}"


def register() -> None:
    environment.filters.update(chance=as_percent, size=size)
