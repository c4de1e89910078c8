"""The decision's words and history, and the memory between nights. Meanings are in srgm_engine.tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import DATE, FLAG, MOMENT, NUMBER, TEXT, WHOLE

revision = "0010"
down_revision = "0009"


def _limits(*names: str) -> dict[str, Any]:
    return {f"{name}_{part}": NUMBER for name in names for part in ("low", "median", "high")}


_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "runs": {"run_number": WHOLE, "started_on": DATE, "deadline_at": MOMENT, "export_end": TEXT},
    "release_outlook": {
        "is_ready": FLAG,
        "decision_label": TEXT,
        "decision_detail": TEXT,
        "decision_reasons": TEXT,
        "criteria_settings": TEXT,
    },
    "release_summary": {"decision_digest": TEXT},
    "report_classes": {"reported_on": DATE},
    "weekly_metrics": {"all_open_defects": WHOLE, "all_open_critical": WHOLE},
    "forecasts": _limits("all_open"),
}


def _create(table: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any]) -> None:
    filled = {"release_id": TEXT, **key, **required}
    op.create_table(
        table,
        *(sa.Column(name, kind, nullable=False, autoincrement=False) for name, kind in filled.items()),
        *(sa.Column(name, kind) for name, kind in optional.items()),
        sa.PrimaryKeyConstraint("release_id", *key),
    )


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    _create("stored_forecasts", {}, {"forecast": TEXT, "run_id": TEXT}, {})
    _create(
        "seen_blockers",
        {"report_id": TEXT},
        {},
        {"is_critical": FLAG, "reported_on": DATE, "missing_since": DATE},
    )
    _create(
        "departed_releases",
        {},
        {"as_of": DATE, "sample": TEXT},
        {
            **dict.fromkeys(("reports_held", "critical_held", "reports_lost", "critical_lost"), WHOLE),
            **dict.fromkeys(("hours_held", "hours_lost"), NUMBER),
            "lost_on": DATE,
            "renamed_to": TEXT,
        },
    )
    _create(
        "decision_history",
        {"as_of": DATE},
        {
            "decided_on": DATE,
            "is_ready": FLAG,
            **dict.fromkeys(("decision", "decision_label", "ship_reason", "ship_criteria", "run_id"), TEXT),
            **dict.fromkeys(("defects_found", "level"), NUMBER),
        },
        {
            **dict.fromkeys(("decision_reasons", "field_basis"), TEXT),
            **dict.fromkeys(("open_defects", "probability_by_planned_end"), NUMBER),
            **dict.fromkeys(("open_critical", "field_weeks"), WHOLE),
            **dict.fromkeys(("planned_end", "ship_date", "forecast_end"), DATE),
            **_limits("end_defects", "end_open", "field"),
        },
    )

    op.execute(
        "UPDATE runs SET run_number = numbered.place FROM "
        "(SELECT run_id, ROW_NUMBER() OVER (ORDER BY started_at, run_id) AS place FROM runs) AS numbered "
        "WHERE numbered.run_id = runs.run_id"
    )
    # A release that fails tonight keeps its old row.
    op.execute(
        "UPDATE release_outlook SET is_ready = (decision = 'ready'), decision_reasons = ship_note, "
        "decision_label = CASE decision WHEN 'ready' THEN 'Ready' WHEN 'blocked' THEN 'Held back' "
        "WHEN 'not_ready' THEN 'Not ready' WHEN 'no_criteria' THEN 'No criteria set' ELSE 'Cannot tell' END"
    )
    # Earlier formats do not say which critical reports were open, so the next run looks for each that may be.
    # A line's number is no id, because it changes from one export to the next.
    op.execute(
        "INSERT INTO seen_blockers (release_id, report_id, is_critical) "
        "SELECT c.release_id, c.report_id, TRUE "
        "FROM report_classes AS c JOIN release_summary AS s ON s.release_id = c.release_id "
        "WHERE c.severity = 3 AND c.report_class IN ('defect', 'pending') "
        "AND COALESCE(s.open_critical, 1) > 0 "
        "AND c.report_id NOT LIKE 'line %' AND c.report_id NOT LIKE '%, line %'"
    )
