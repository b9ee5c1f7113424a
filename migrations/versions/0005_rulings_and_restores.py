"""The planner's rulings on which call is which, and calendar numbers that outlive a restore."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("schedules", sa.Column("rulings", sa.Text(), nullable=False, server_default="[]"))
    op.add_column(
        "terminals", sa.Column("sequence_base", sa.Integer(), nullable=False, server_default="0")
    )
