"""What a run's plans did in random weeks."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("runs", sa.Column("expected", sa.Text(), nullable=True))
