"""The tables. A change here needs a migration in migrations/versions."""

# Migrations and backups work from the metadata, which knows only the tables that were imported.
from app.core.tables import (
    accounts,
    jobs,
    learning,
    publishing,
    runs,
    ships,
    studies,
    terminals,
    weeks,
)

__all__ = [
    "accounts",
    "jobs",
    "learning",
    "publishing",
    "runs",
    "ships",
    "studies",
    "terminals",
    "weeks",
]
