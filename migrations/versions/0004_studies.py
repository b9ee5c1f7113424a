"""Studies and their parts."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("schedule_id", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=True),
        sa.Column("schedule_version", sa.Integer(), nullable=False),
        sa.Column("terminal_version", sa.Integer(), nullable=False),
        sa.Column("terminal", sa.Text(), nullable=False),
        sa.Column("calls", sa.Text(), nullable=False),
        sa.Column("options", sa.Text(), nullable=False),
        sa.Column("calls_planned", sa.Integer(), nullable=False),
        sa.Column("calls_left_out", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        _link("studies", "schedule_id", "schedules", ondelete="CASCADE"),
        _link("studies", "run_id", "runs", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_studies")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_studies_schedule_id"), "studies", ["schedule_id"])
    op.create_table(
        "study_parts",
        sa.Column("study_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("job_id", sa.Integer(), nullable=False),
        sa.Column("fraction", sa.Double(), nullable=False),
        sa.Column("compiling", sa.Boolean(), nullable=False),
        sa.Column("cell", sa.Text(), nullable=True),
        sa.Column("integrated", sa.Text(), nullable=True),
        sa.Column("sequential", sa.Text(), nullable=True),
        sa.Column("outcome", sa.Text(), nullable=True),
        _link("study_parts", "study_id", "studies", ondelete="CASCADE"),
        _link("study_parts", "job_id", "jobs"),
        sa.PrimaryKeyConstraint("study_id", "number", name=op.f("pk_study_parts")),
        sa.UniqueConstraint("job_id", name=op.f("uq_study_parts_job_id")),
    )


def _link(
    table: str, column: str, target: str, ondelete: str | None = None
) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(
        [column], [f"{target}.id"], name=op.f(f"fk_{table}_{column}"), ondelete=ondelete
    )
