"""Writes a tracker database with the generic tables."""

from datetime import date, datetime

import sqlalchemy as sa

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.publish.declared import SQL_TYPES
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease

# As a team's own database would have them, where that is not as they are read.
_STORED_AS = dict.fromkeys(["qa_start", "qa_end", "planned_end"], date) | dict.fromkeys(
    ["report_id", "log_id", "severity", "duplicate_of", "reopen_count", "test_cases", "expected_defects"], int
)
_TYPES = SQL_TYPES | {datetime: sa.DateTime()}
TABLES = sa.MetaData()
for _table in (TrackerRelease, Report, HoursLog):
    _columns = (sa.Column(name, _TYPES[_STORED_AS.get(name, c.kind)]) for name, c in _table.columns.items())
    sa.Table(_table.name, TABLES, *_columns)


def write_tracker(url: str | sa.URL, rows: TrackerRows) -> None:
    """Replaces the three tables."""
    tables = sa.MetaData()
    for name, table in TABLES.tables.items():
        copy = table.to_metadata(tables)
        if any("project" in row for row in getattr(rows, name)):
            copy.append_column(sa.Column("project", sa.Text()))
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        tables.drop_all(connection)
        tables.create_all(connection)
        for name, table in tables.tables.items():
            if records := getattr(rows, name):
                connection.execute(table.insert(), [dict.fromkeys(table.c.keys()) | row for row in records])
