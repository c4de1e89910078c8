"""The reports behind the counts, and weekly digests. Meanings are in srgm_engine.tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import DATE, FLAG, MOMENT, NUMBER, TEXT, WHOLE

revision = "0012"
down_revision = "0011"

_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "report_classes": {"closed_on": DATE, "is_open": FLAG},
    "release_summary": {
        **dict.fromkeys(("open_must_fix", "unfixed_critical", "blocking_reports", "fixes_to_ready"), WHOLE),
        **dict.fromkeys(("fixes_per_week", "fixes_per_week_needed", "probability_if_fixed"), NUMBER),
        "way_to_ready": TEXT,
    },
    "decision_history": {"waivers": TEXT, "open_must_fix": WHOLE, "blocking_reports": WHOLE},
    "alerts": {"report_ids": TEXT},
    "seen_blockers": {"is_must_fix": FLAG},
    "project_blockers": {"is_must_fix": FLAG},
}


def _create(table: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any]) -> None:
    op.create_table(
        table,
        *(sa.Column(name, kind, nullable=False) for name, kind in (key | required).items()),
        *(sa.Column(name, kind) for name, kind in optional.items()),
        sa.PrimaryKeyConstraint(*key),
    )


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    # Several nights of one week can bring new blockers.
    op.drop_index("alerts_once", "alerts", if_exists=True)
    once = sa.text("kind NOT IN ('verdict_changed', 'new_blocker')")
    key = ["release_id", "kind", "week_start"]
    op.create_index("alerts_once", "alerts", key, unique=True, sqlite_where=once, postgresql_where=once)
    flags = ("is_open", "is_open_defect", "is_must_fix", "is_put_off", "is_blocking", "is_on_shortest_way")
    _create(
        "release_reports",
        {"release_id": TEXT, "position": WHOLE},
        {"report_id": TEXT, **dict.fromkeys((*flags, "is_unannounced"), FLAG)},
        {
            **dict.fromkeys(("severity", "age_days"), WHOLE),
            **dict.fromkeys(("reported_on", "closed_on"), DATE),
            **dict.fromkeys(("severity_name", "component", "fix_version", "waiver", "url", "title"), TEXT),
            "probability_open_on_ship_day": NUMBER,
        },
    )
    _create(
        "blocker_burn_down",
        {"release_id": TEXT, "day": DATE},
        {"allowed": WHOLE},
        {"open_reports": WHOLE, "expected_open": NUMBER},
    )
    _create(
        "fix_version_samples",
        {"release_id": TEXT, "report_id": TEXT},
        {"fix_version": TEXT},
        {"renamed_to": TEXT},
    )
    _create(
        "digests",
        {"digest_id": TEXT},
        {
            **dict.fromkeys(("release_id", "summary", "report_ids", "run_id"), TEXT),
            **dict.fromkeys(("due_on", "written_on", "since"), DATE),
            "created_at": MOMENT,
        },
        {"project": TEXT, "open_defects": NUMBER, "open_critical": WHOLE, "sent_at": MOMENT},
    )
