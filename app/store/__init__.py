"""Tables and queries. Functions here take a session; whoever opened it commits it."""

# Migrations and backups work from the metadata, which knows only the tables that were imported.
from app.store import account_tables, publishing_tables, study_tables, tables

__all__ = ["account_tables", "publishing_tables", "study_tables", "tables"]
