"""Each fit's failure intensity and MTBF. Meanings are in srgm_engine.tables."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.add_column("predictions", sa.Column("failure_intensity", sa.Double))
    op.add_column("predictions", sa.Column("mtbf", sa.Double))
