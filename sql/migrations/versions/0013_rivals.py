"""Simple rivals in the backtest, and who finds the field's defects. Meanings are in srgm_engine.tables."""

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import FLAG, NUMBER

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    for name in ("rival_coverage", "rival_error", "rival_interval_score"):
        op.add_column("backtest_scores", sa.Column(name, NUMBER))
    op.add_column("release_outlook", sa.Column("is_field_from_customers", FLAG))
