"""Revisions, published calls, public links and drafts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("runs", sa.Column("basis", sa.Text(), nullable=True))
    op.add_column(
        "runs", sa.Column("replans", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.create_table(
        "revisions",
        *_required(sa.Integer(), "id", "terminal_id", "schedule_id", "number"),
        *_required(sa.Text(), "published_by"),
        *_required(sa.DateTime(), "published_at"),
        *_required(sa.Integer(), "schedule_version", "terminal_version"),
        sa.Column("vessel_hours", sa.Double(), nullable=True),
        *_required(sa.Integer(), "window_count", "change_count"),
        *_required(sa.Text(), "overfull_zones", "terminal", "calls", "planned_calls", "uids"),
        sa.Column("plan", sa.Text(), nullable=True),
        sa.Column("basis", sa.Text(), nullable=True),
        *_required(sa.Text(), "held", "bulletin", "notice"),
        _refers("revisions", "terminal"),
        _refers("revisions", "schedule"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_revisions")),
        sa.UniqueConstraint("schedule_id", "number", name=op.f("uq_revisions_schedule_id")),
        sqlite_autoincrement=True,
    )
    _index("revisions", "terminal_id")
    op.create_table(
        "published_calls",
        *_required(sa.String(36), "uid"),
        *_required(sa.Integer(), "terminal_id", "schedule_id"),
        *_required(sa.Boolean(), "dropped"),
        *_required(sa.DateTime(), "departure"),
        *_required(sa.Text(), "call"),
        sa.Column("window", sa.Text(), nullable=True),
        _refers("published_calls", "terminal"),
        _refers("published_calls", "schedule"),
        sa.PrimaryKeyConstraint("uid", name=op.f("pk_published_calls")),
    )
    _index("published_calls", "terminal_id")
    _index("published_calls", "schedule_id")
    op.create_table(
        "public_links",
        *_required(sa.Integer(), "terminal_id"),
        *_required(sa.String(64), "token"),
        *_required(sa.Text(), "created_by"),
        *_required(sa.DateTime(), "created_at"),
        _refers("public_links", "terminal", "CASCADE"),
        sa.PrimaryKeyConstraint("terminal_id", name=op.f("pk_public_links")),
        sa.UniqueConstraint("token", name=op.f("uq_public_links_token")),
    )
    op.create_table(
        "drafts",
        *_required(sa.Integer(), "id", "schedule_id"),
        sa.Column("run_id", sa.Integer(), nullable=True),
        *_required(sa.Integer(), "version", "schedule_version", "terminal_version"),
        *_required(sa.Text(), "source", "terminal", "calls", "basis"),
        sa.Column("published_as", sa.Integer(), nullable=True),
        *_required(sa.Text(), "updated_by"),
        *_required(sa.DateTime(), "updated_at"),
        _refers("drafts", "schedule", "CASCADE"),
        _refers("drafts", "run", "SET NULL"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_drafts")),
        sqlite_autoincrement=True,
    )
    _index("drafts", "schedule_id")
    op.create_table(
        "draft_steps",
        *_required(sa.Integer(), "draft_id", "number"),
        *_required(sa.Text(), "summary", "plan", "held"),
        _refers("draft_steps", "draft", "CASCADE"),
        sa.PrimaryKeyConstraint("draft_id", "number", name=op.f("pk_draft_steps")),
    )


def _required(kind: sa.types.TypeEngine[Any], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _refers(table: str, thing: str, on_delete: str | None = None) -> sa.ForeignKeyConstraint:
    name = op.f(f"fk_{table}_{thing}_id")
    return sa.ForeignKeyConstraint([f"{thing}_id"], [f"{thing}s.id"], name=name, ondelete=on_delete)


def _index(table: str, column: str) -> None:
    op.create_index(op.f(f"ix_{table}_{column}"), table, [column])
