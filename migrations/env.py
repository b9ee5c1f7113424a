"""Alembic's entry point. Quaygate hands it a connection; the `alembic` command does not."""

from alembic import context
from sqlalchemy import Connection, TypeDecorator

from app.core.database import Database
from app.core.migrate import is_ours
from app.core.settings import load_settings
from app.core.tables.base import Base


def plain_type(kind: str, item: object, _context: object) -> str | bool:
    """Write our column types as the SQL types beneath, so a migration never imports the app."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


def run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=Base.metadata,
        include_name=is_ours,
        render_as_batch=True,
        render_item=plain_type,
    )
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(load_settings().database).engine.begin() as own:
        run(own)
