"""Reads back how the last publication read its sources, from a warehouse of any format."""

import re
from collections import Counter

import sqlalchemy as sa

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.decide.source_record import ColumnRecord, SourceRecord
from srgm_engine.extract.columns import REPORTS

# Earlier formats kept a report's deciding word only in the reason for its class.
_WORD_IN_REASON = re.compile(
    r'(?:no resolution, and )?(?:no rule knows the )?(resolution|status) "(.+?)"(?:$|;| and no)'
)


def recall_source(connection: sa.Connection) -> SourceRecord | None:
    """None if no run has published."""
    if not sa.inspect(connection).has_table("runs"):
        return None
    names = {each["name"] for each in sa.inspect(connection).get_columns("runs")}
    runs = sa.table("runs", *map(sa.column, sorted(names)))
    newest_first = (
        sa.func.coalesce(runs.c.run_number, 0).desc() if "run_number" in names else runs.c.run_id.desc()
    )
    published = sa.select(runs).where(runs.c.published_at.is_not(None), runs.c.kind == "nightly")
    last = (
        connection.execute(published.order_by(newest_first, runs.c.run_id.desc()).limit(1)).mappings().first()
    )
    if last is None:
        return None
    if stored := last.get("source_record"):
        return SourceRecord.model_validate_json(stored)
    return SourceRecord(
        columns={REPORTS.setting: _published_columns(connection)},
        # Only the first release did not store its settings.
        stands_in_for="0013" if last.get("settings") else "0003",
    )


def _published_columns(connection: sa.Connection) -> dict[str, ColumnRecord]:
    words, rows = {"resolution": Counter[str](), "status": Counter[str]()}, 0
    query = sa.text("SELECT reason, COUNT(DISTINCT report_id) FROM report_classes GROUP BY reason")
    for reason, count in connection.execute(query):
        rows += count
        if found := _WORD_IN_REASON.match(reason):
            words[found[1]][found[2]] += count
    # Beside resolutions, most statuses are in no reason.
    role = "resolution" if words["resolution"] else "status"
    rated, critical = (
        connection.scalar(
            sa.text(f"SELECT COUNT(DISTINCT report_id) FROM report_classes WHERE severity >= {least}")
        )
        for least in (0, CRITICAL)
    )
    return {
        role: ColumnRecord(filled=words[role].total(), rows=rows, words=words[role], is_partial=True),
        "severity": ColumnRecord(filled=rated, rows=rows, critical=critical, is_partial=True),
    }
