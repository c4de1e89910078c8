"""A fingerprint of each release's weeks, so that a night leaves those alone that did not change."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("release_summary", sa.Column("weeks_digest", sa.Text()))
