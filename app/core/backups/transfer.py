"""Copying every table from one database to another of the same schema, of either kind.

The tables are read from the database itself, so a new one is copied without being named here.
Values travel as they are stored, and are not parsed on the way.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Double, Float, MetaData, Table, event, func, select, text

from app.core.migrate import is_ours

# A row may hold an upload of 10 MB.
BATCH_ROWS = 20


def stored_tables(connection: Connection) -> list[Table]:
    metadata = MetaData()

    @event.listens_for(metadata, "column_reflect")
    def for_any_database(_inspector: object, _table: Table, column: dict[str, Any]) -> None:
        kind = column["type"].as_generic()
        column["type"] = Double() if isinstance(kind, Float) else kind

    metadata.reflect(
        connection, only=lambda name, _: name != "alembic_version" and is_ours(name, "table", None)
    )
    return list(metadata.tables.values())


def row_counts(connection: Connection, tables: Sequence[Table]) -> dict[str, int]:
    return {
        table.name: connection.execute(select(func.count()).select_from(table)).scalar_one()
        for table in tables
    }


def replace_rows(source: Connection, target: Connection, tables: Sequence[Table]) -> None:
    """Make these tables of `target`, an `exclusive_transaction`, equal to those of `source`."""
    with _in_any_order(target, tables):
        for table in tables:
            target.execute(table.delete())
        for table in tables:
            rows = source.execute(select(table), execution_options={"yield_per": BATCH_ROWS})
            for batch in rows.mappings().partitions(BATCH_ROWS):
                target.execute(table.insert(), [dict(row) for row in batch])
    for table in tables:
        # Even a deleted row's id is never used again, or an old link would change its meaning.
        if table.autoincrement_column is not None:
            _set_last_id(target, table, max(_last_id(source, table), _last_id(target, table)))


@contextmanager
def _in_any_order(target: Connection, tables: Sequence[Table]) -> Iterator[None]:
    """Check references at the end of the block, since rows may refer to each other in a ring."""
    if target.dialect.name == "sqlite":
        yield
        return
    quote = target.dialect.identifier_preparer.quote
    changes = [
        f"ALTER TABLE {quote(table.name)} ALTER CONSTRAINT {quote(str(reference.name))}"
        for table in tables
        for reference in table.foreign_key_constraints
        if not reference.deferrable
    ]
    for change in changes:
        target.exec_driver_sql(f"{change} DEFERRABLE")
    target.exec_driver_sql("SET CONSTRAINTS ALL DEFERRED")
    yield
    target.exec_driver_sql("SET CONSTRAINTS ALL IMMEDIATE")
    for change in changes:
        target.exec_driver_sql(f"{change} NOT DEFERRABLE")


def _last_id(connection: Connection, table: Table) -> int:
    if connection.dialect.name == "sqlite":
        counted = text("SELECT seq FROM sqlite_sequence WHERE name = :name").bindparams(
            name=table.name
        )
        given = connection.scalar(counted)
    else:
        given = connection.scalar(select(func.pg_sequence_last_value(_sequence(table))))
    highest = connection.scalar(select(func.max(table.autoincrement_column)))
    return int(max(given or 0, highest or 0))


def _set_last_id(connection: Connection, table: Table, last: int) -> None:
    if not last:
        return
    if connection.dialect.name == "sqlite":
        values = {"name": table.name, "last": last}
        connection.execute(text("DELETE FROM sqlite_sequence WHERE name = :name"), values)
        connection.execute(text("INSERT INTO sqlite_sequence VALUES (:name, :last)"), values)
    else:
        connection.execute(select(func.setval(_sequence(table), last)))


def _sequence(table: Table) -> Any:
    assert table.autoincrement_column is not None
    return func.pg_get_serial_sequence(table.name, table.autoincrement_column.name)
