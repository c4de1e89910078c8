"""Reads back what earlier runs published."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

import sqlalchemy as sa

from srgm_engine.changes.published import Published, PublishedWeek
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.rows import rows_of_releases
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.tables.forecasts import Outlook
from srgm_engine.tables.releases import ReleaseSummary


def last_publication(warehouse: Warehouse) -> Mapping[Any, Any] | None:
    """The row in `runs` of the last run that published all releases."""
    runs = TABLES["runs"]
    query = sa.select(runs).where(runs.c.usable_reports.is_not(None)).order_by(runs.c.published_at.desc())
    with warehouse.transaction() as connection:
        return connection.execute(query.limit(1)).mappings().first()


def recall_releases(warehouse: Warehouse) -> dict[str, Published]:
    """Every release's summary, verdict and alerts."""
    published: dict[str, Published] = defaultdict(Published)
    alerts = TABLES["alerts"].c
    with warehouse.transaction() as connection:
        for summary in connection.execute(sa.select(TABLES["release_summary"])).mappings():
            published[summary["release_id"]].summary = ReleaseSummary(**summary)
        for outlook in connection.execute(sa.select(TABLES[Outlook.name])).mappings():
            published[outlook["release_id"]].outlook = Outlook(*(outlook[name] for name in Outlook.filled()))
        runs = TABLES["runs"].c
        run_ids = sa.select(TABLES["release_summary"].c.run_id)
        stored = connection.execute(sa.select(runs.run_id, runs.settings).where(runs.run_id.in_(run_ids)))
        settings = {run.run_id: run.settings for run in stored}
        for each in published.values():
            each.settings = settings.get(each.summary.run_id)
        for release_id, kind, start in connection.execute(
            sa.select(alerts.release_id, alerts.kind, alerts.week_start)
        ):
            published[release_id].alerts.add((kind, start))
    return dict(published)


def recall_weeks(
    warehouse: Warehouse, published: Mapping[str, Published], release_ids: Collection[str]
) -> None:
    """Adds the weeks and spikes of some releases. Only those that are refitted need them."""
    known = [release_id for release_id in release_ids if release_id in published]
    stability, spikes = TABLES["stability"].c, TABLES["defect_spikes"].c
    weeks = sa.select(
        stability.release_id,
        stability.week,
        stability.defects_found,
        stability.reference_total,
        stability.total_defects,
        stability.state,
    )
    with warehouse.transaction() as connection:
        for release_id, week, *values in rows_of_releases(connection, weeks, known):
            published[release_id].weeks[week] = PublishedWeek(*values)
        for release_id, week in rows_of_releases(
            connection, sa.select(spikes.release_id, spikes.week), known
        ):
            published[release_id].spike_weeks.add(week)
