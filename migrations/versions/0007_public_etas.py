"""Whether a link shows ETAs, and the ETA with which each call was first published."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column(
        "public_links",
        sa.Column("show_eta", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.add_column("published_calls", sa.Column("first_eta", sa.DateTime(), nullable=True))
