"""Projects as a whole. Meanings are in srgm_engine.tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import DATE, FLAG, NUMBER, TEXT, WHOLE

revision = "0011"
down_revision = "0010"


def _create(table: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any]) -> None:
    op.create_table(
        table,
        *(
            sa.Column(name, kind, nullable=False)
            for name, kind in {"project": TEXT, **key, **required}.items()
        ),
        *(sa.Column(name, kind) for name, kind in optional.items()),
        sa.PrimaryKeyConstraint("project", *key),
    )


def upgrade() -> None:
    for name in (
        "project_open_defects",
        "project_open_critical",
        "project_open_at_end",
        "project_critical_at_end",
    ):
        op.add_column("release_summary", sa.Column(name, WHOLE))
    op.add_column("release_summary", sa.Column("assign_by", TEXT))
    _create(
        "project_weeks",
        {"week_start": DATE},
        {"is_complete": FLAG, **dict.fromkeys(("reports", "defects", "pending", "without_version"), WHOLE)},
        dict.fromkeys(
            (
                "closed_defects",
                "open_defects",
                "open_critical",
                "from_customers",
                "open_until_rejected",
                "critical_until_rejected",
            ),
            WHOLE,
        ),
    )
    _create(
        "project_forecasts",
        {"week_start": DATE},
        {**dict.fromkeys(("cum_low", "cum_median", "cum_high", "level"), NUMBER), "run_id": TEXT},
        dict.fromkeys(("open_low", "open_median", "open_high"), NUMBER),
    )
    _create(
        "project_summary",
        {},
        {"as_of": DATE, **dict.fromkeys(("assign_by", "weeks_digest", "run_id"), TEXT)},
        {
            **dict.fromkeys(
                ("open_defects", "hours_held", "hours_lost", "new_defects", "usual_new_defects"), NUMBER
            ),
            **dict.fromkeys(
                (
                    "open_critical",
                    "reports_held",
                    "critical_held",
                    "reports_lost",
                    "critical_lost",
                    "fixed_defects",
                ),
                WHOLE,
            ),
            **dict.fromkeys(("lost_on", "last_change_on"), DATE),
            "data_problem": TEXT,
        },
    )
    _create(
        "project_blockers",
        {"report_id": TEXT},
        {},
        {"is_critical": FLAG, "reported_on": DATE, "missing_since": DATE},
    )
