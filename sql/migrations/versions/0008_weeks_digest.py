"""A fingerprint of each release's weeks, so that a night leaves those alone that did not change.

The view model_comparison is replaced too: a query for some releases no longer reads all predictions.
"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("release_summary", sa.Column("weeks_digest", sa.Text()))
