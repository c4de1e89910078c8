"""The query for each kind of row that the report reads."""

from typing import Any

import sqlalchemy as sa

from srgm_engine.publish.declared import TABLES
from srgm_engine.tables.decisions import DecisionColumns, Outlook, ShipOption
from srgm_engine.tables.declaration import OfRelease, OfWeek, Table, column
from srgm_engine.tables.forecasts import EarlierRelease
from srgm_engine.tables.releases import Alert
from srgm_engine.tables.runs import DataIssue
from srgm_engine.tables.views import ReleaseLineup, ReleaseStatus
from srgm_engine.tables.weeks import WeeklyMetrics

ISSUE_EXAMPLES = 3


class StoredDecision(DecisionColumns, OfRelease, like=[ReleaseStatus]):
    """The decision as `release_status` has it, which is the only place that outputs may take it from."""

    phase: str
    ship_verdict: str | None
    ship_reason: str | None


class IssueExample(DataIssue):
    row_count: int = column("How many issues there are of its kind.")


class NewestWeek(WeeklyMetrics):
    """The one that the release's figures are of."""


class Earlier(EarlierRelease):
    weeks_digest: str | None = column("The earlier release's, whose weeks this one's charts show.")
    fit_digest: str | None = column("Likewise, for its field.")
    field_found: float | None = column("What has been reported against it by now, up to field_weeks.")


class LastStableWeek(OfWeek):
    pass


def query_for(declared: type[Table]) -> Any:
    summary = TABLES["release_summary"]
    if declared is StoredDecision:
        return sa.select(*(TABLES[ReleaseStatus.name].c[name] for name in declared.columns))
    if declared is IssueExample:
        return issue_examples("release_id")
    if declared is NewestWeek:
        weeks = TABLES["weekly_metrics"]
        others = (column for column in weeks.c if column.name != "release_id")
        return sa.select(summary.c.release_id, *others).where(
            weeks.c.release_id == summary.c.release_id, weeks.c.week == summary.c.week
        )
    if declared is LastStableWeek:
        judged = TABLES["stability"].c
        newest = sa.select(judged.release_id, sa.func.max(judged.week).label("week"))
        return newest.where(judged.state == "stable").group_by(judged.release_id)
    if declared is Earlier:
        table, outlook = TABLES[EarlierRelease.name], TABLES[Outlook.name]
        joined = table.outerjoin(summary, summary.c.release_id == table.c.earlier_id)
        joined = joined.outerjoin(outlook, outlook.c.release_id == table.c.earlier_id)
        found = sa.case((outlook.c.field_weeks == table.c.field_weeks, outlook.c.field_found))
        added = summary.c.weeks_digest, summary.c.fit_digest, found.label("field_found")
        query = sa.select(table, *added).select_from(joined)
        return query.order_by(table.c.compared_on.desc(), table.c.earlier_id)
    table = TABLES[declared.name]
    if declared is Alert:
        return table.select().order_by(table.c.created_at, table.c.kind)
    if declared is ShipOption:
        return table.select().order_by(table.c.ship_on)
    rows = table.select().order_by(*table.primary_key)
    return rows.where(table.c.shown_id != table.c.release_id) if declared is ReleaseLineup else rows


def issue_examples(*within: str) -> Any:
    """The first few rows of each kind of data issue, each with the `row_count` of its kind."""
    issues = TABLES["data_issues"]
    kind = [issues.c[name] for name in (*within, "source", "problem", "excluded")]
    numbered = sa.select(
        issues,
        sa.func.count().over(partition_by=kind).label("row_count"),
        sa.func.row_number()
        .over(partition_by=kind, order_by=[issues.c.source_id, issues.c.release_id])
        .label("position"),
    ).subquery()
    order = [numbered.c[name] for name in ("source", "problem", "excluded", "position")]
    return (
        numbered.select()
        .where(numbered.c.position <= ISSUE_EXAMPLES)
        .order_by(numbered.c.row_count.desc(), *order)
    )
