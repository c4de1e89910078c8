"""Forecasts that learn from earlier releases, and their backtest. Meanings are in srgm_engine.tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from srgm_sql.migrations.columns import DATE, NUMBER, TEXT, WHOLE

revision = "0006"
down_revision = "0005"


def _limits(name: str) -> dict[str, Any]:
    return {f"{name}_{part}": NUMBER for part in ("low", "median", "high")}


_ADDED: dict[str, dict[str, Any]] = {
    "forecasts": _limits("open"),
    "release_summary": {"project": TEXT},
    "release_outlook": {
        **dict.fromkeys(["forecast_basis", "forecast_note", "forecast_state", "field_basis"], TEXT),
        **dict.fromkeys(
            ["forecast_change", "field_found", "past_open_defects", "past_field_defects"], NUMBER
        ),
        **_limits("end_defects"),
        **_limits("end_open"),
        **_limits("field"),
        "forecast_end": DATE,
        "field_weeks": WHOLE,
    },
}
# The first two columns of each are its key.
_CREATED: dict[str, dict[str, Any]] = {
    "field_forecasts": {
        "release_id": TEXT,
        "week": WHOLE,
        "week_start": DATE,
        **_limits("cum"),
        "level": NUMBER,
        "run_id": TEXT,
    },
    "backtest_scores": {
        **dict.fromkeys(["project", "question"], TEXT),
        **dict.fromkeys(["cases", "releases"], WHOLE),
        **dict.fromkeys(["coverage", "above_high", "error", "interval_score", "level"], NUMBER),
        "as_of": DATE,
        "run_id": TEXT,
    },
}


def upgrade() -> None:
    for table, columns in _ADDED.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    for table, columns in _CREATED.items():
        op.create_table(
            table,
            *(sa.Column(name, kind, nullable=False, autoincrement=False) for name, kind in columns.items()),
            sa.PrimaryKeyConstraint(*list(columns)[:2]),
        )
