"""Each release's decision, ship options and earlier releases. Meanings are in srgm_engine.tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import DATE, FLAG, NUMBER, TEXT, WHOLE

revision = "0009"
down_revision = "0008"


def _create(table: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any]) -> None:
    filled = {"release_id": TEXT, **key, **required, "run_id": TEXT}
    op.create_table(
        table,
        *(sa.Column(name, kind, nullable=False, autoincrement=False) for name, kind in filled.items()),
        *(sa.Column(name, kind) for name, kind in optional.items()),
        sa.PrimaryKeyConstraint("release_id", *key),
    )


def upgrade() -> None:
    for name, kind in (("decision", TEXT), ("has_criteria", FLAG), ("shipped_open_defects", NUMBER)):
        op.add_column("release_outlook", sa.Column(name, kind))
    # A release that fails tonight keeps its old row.
    op.execute(
        "UPDATE release_outlook SET has_criteria = TRUE, decision = "
        "CASE WHEN ship_verdict = 'not_met' THEN 'not_ready' "
        "WHEN ship_verdict = 'met' AND data_problem IS NULL THEN 'ready' ELSE 'cannot_tell' END"
    )
    limits = [f"{name}_{part}" for name in ("open", "field") for part in ("low", "median", "high")]
    _create("field_metrics", {"week": WHOLE}, {"week_start": DATE, "cum_defects": NUMBER}, {})
    _create(
        "ship_options",
        {"choice": TEXT},
        {"ship_on": DATE, "field_weeks": WHOLE, "level": NUMBER},
        {**dict.fromkeys(limits, NUMBER), "field_basis": TEXT, "probability": NUMBER},
    )
    _create(
        "earlier_releases",
        {"earlier_id": TEXT},
        {"compared_on": DATE, "has_shipped": FLAG, "defects_found": NUMBER, "week_shift": WHOLE},
        {"open_defects": NUMBER, "field_defects": NUMBER, "field_weeks": WHOLE},
    )
