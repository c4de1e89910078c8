"""How each run read its sources. Meanings are in srgm_engine.tables."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.add_column("runs", sa.Column("source_record", sa.Text))
