"""Reads back what earlier runs published."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import sqlalchemy as sa

from srgm_engine.assign.tracker import Tracker
from srgm_engine.changes.published import (
    HISTORY_DAYS,
    PastDay,
    Published,
    PublishedWeek,
    ReportKey,
    Standing,
    ToldVerdict,
)
from srgm_engine.changes.settings_edits import chooses_other_rows
from srgm_engine.classify.rules import CRITICAL
from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Baseline, Blockers, ExportEnd, Memory, by_owner
from srgm_engine.decide.renames import as_departed, departures
from srgm_engine.decide.source_record import SourceRecord
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.recall_source import recall_source
from srgm_engine.publish.rows import rows_of_releases
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.tables.blockers import ReleaseReport
from srgm_engine.tables.decisions import DepartedRelease, FixVersionSample, Outlook, PastDecision, SeenBlocker
from srgm_engine.tables.declaration import Table
from srgm_engine.tables.forecasts import StoredForecast
from srgm_engine.tables.projects import ProjectBlocker, ProjectSummary
from srgm_engine.tables.releases import Digest, ReleaseSummary, RowTotals

Row = TypeVar("Row", bound=Table)


class Recalled(NamedTuple):
    # The row in `runs` of the last run that published all releases.
    last_run: Mapping[Any, Any] | None
    published: Mapping[str, Published]
    # Each release's forecast as JSON.
    forecasts: Mapping[str, str]
    memory: Memory
    projects: Mapping[str, ProjectSummary]
    # The blockers and the departed releases as they are stored, by which only changes are written.
    blockers: Blockers
    project_blockers: Blockers
    departed: Collection[str]
    source: SourceRecord | None


def recall_for_run(warehouse: Warehouse, settings: Settings) -> Recalled:
    with warehouse.transaction() as connection:
        return recall(connection, settings)


def recall(connection: sa.Connection, settings: Settings) -> Recalled:
    runs = TABLES["runs"]
    whole_runs = sa.select(runs).where(runs.c.usable_reports.is_not(None)).order_by(runs.c.run_number.desc())
    last_run, published = connection.execute(whole_runs.limit(1)).mappings().first(), _published(connection)
    forecasts = {each.release_id: each.forecast for each in _rows(connection, StoredForecast)}
    projects = {each.project: each for each in _rows(connection, ProjectSummary)}
    is_comparable = cache(lambda stored_settings: not chooses_other_rows(stored_settings, settings))
    stored = _memory(connection, published, last_run, is_comparable)
    of_projects = _memory_of_projects(connection, projects, published, is_comparable)
    memory = replace(stored, of_projects=of_projects)
    if settings.tracker.is_by_date:
        memory = memory.handed_to_projects(
            {name: each.summary.project or "" for name, each in published.items()}
        )
    return Recalled(
        last_run,
        published,
        forecasts,
        memory,
        projects,
        stored.blockers,
        of_projects.blockers,
        stored.departed,
        recall_source(connection),
    )


def _rows(connection: sa.Connection, table: type[Row], *conditions: sa.ColumnElement[bool]) -> list[Row]:
    query = sa.select(*(TABLES[table.name].c[name] for name in table.filled())).where(*conditions)
    return [table(*row) for row in connection.execute(query)]


def _published(connection: sa.Connection) -> dict[str, Published]:
    """Every release's summary, decision and alerts."""
    published: dict[str, Published] = defaultdict(Published)
    runs = TABLES["runs"].c
    for summary in _rows(connection, ReleaseSummary):
        published[summary.release_id].summary = summary
    for outlook in _rows(connection, Outlook):
        published[outlook.release_id].outlook = outlook
    run_ids = sa.select(TABLES["release_summary"].c.run_id)
    stored = connection.execute(sa.select(runs.run_id, runs.settings).where(runs.run_id.in_(run_ids)))
    settings = {run.run_id: run.settings for run in stored}
    for each in published.values():
        each.settings = settings.get(each.summary.run_id)
    _add_what_was_told(connection, published)
    _add_the_last_nights(connection, published)
    return dict(published)


def _add_what_was_told(connection: sa.Connection, published: Mapping[str, Published]) -> None:
    alerts, digests = TABLES["alerts"].c, TABLES[Digest.name].c
    query = sa.select(
        *alerts["release_id", "kind", "week_start", "as_of", "is_mailed", "ship_verdict", "report_ids"]
    )
    for alert in connection.execute(query.order_by(alerts.created_at)):
        own = published[alert.release_id]
        own.alerts.add((alert.kind, alert.week_start))
        own.announced |= ReportKey.all_in(alert.report_ids)
        own.mailed_on |= {alert.as_of} if alert.is_mailed else set()
        if alert.kind == "verdict_changed":
            own.told = ToldVerdict(alert.as_of, alert.ship_verdict == "met")
    newest = sa.select(sa.func.max(digests.due_on)).correlate(None).scalar_subquery()
    for digest in _rows(connection, Digest, digests.due_on == newest):
        published[digest.release_id].digest = digest


def _add_the_last_nights(connection: sa.Connection, published: Mapping[str, Published]) -> None:
    listed, history = TABLES[ReleaseReport.name].c, TABLES[PastDecision.name].c
    is_critical = (listed.severity == CRITICAL) & ~listed.is_put_off
    watched = sa.select(
        *listed["release_id", "report_id", "reported_on", "is_blocking"], is_critical, listed.is_must_fix
    )
    watched = watched.where(
        is_critical | listed.is_must_fix,
        listed.is_open | listed.is_blocking,
        listed.waiver.is_(None),
        ~listed.is_unannounced,
    )
    for name, group in groupby(connection.execute(watched.order_by(listed.release_id)), itemgetter(0)):
        rows = list(group)
        keys = ReportKey.of_each((row.report_id, row.reported_on) for row in rows)
        published[name].watched = {
            key: Standing(*map(bool, row[3:])) for key, row in zip(keys, rows, strict=True)
        }
    if last_day := max(filter(None, (each.summary.as_of for each in published.values())), default=None):
        days = sa.select(history.release_id, *(history[name] for name in PastDay._fields))
        recent = days.where(history.as_of.between(last_day - timedelta(days=HISTORY_DAYS), last_day))
        for name, *values in connection.execute(recent.order_by(history.as_of)):
            published[name].days.append(PastDay(*values))


def _memory(
    connection: sa.Connection,
    published: Mapping[str, Published],
    last_run: Mapping[Any, Any] | None,
    is_comparable: Callable[[str | None], bool],
) -> Memory:
    baselines = {
        name: Baseline(
            each.summary.as_of,
            RowTotals.taken_from(each.summary),
            open_critical=each.summary.open_critical or 0,
            is_from_old_format=each.summary.decision_digest is None,
            was_ready=bool(each.outlook and each.outlook.is_ready),
            is_comparable=is_comparable(each.settings),
        )
        for name, each in published.items()
        # By date a release had other reports, so its counts say nothing about those that name it.
        if each.summary.as_of and each.summary.assign_by != "date"
    }
    blockers = by_owner(_rows(connection, SeenBlocker))
    departed = {each.release_id: each for each in _rows(connection, DepartedRelease)}
    end = last_run["export_end"] if last_run and is_comparable(last_run["settings"]) else None
    export_end = ExportEnd(*json.loads(end)) if end else None
    return Memory(baselines, blockers, departed, export_end, _rows(connection, FixVersionSample))


def _memory_of_projects(
    connection: sa.Connection,
    projects: Mapping[str, ProjectSummary],
    published: Mapping[str, Published],
    is_comparable: Callable[[str | None], bool],
) -> Memory:
    settings_of = {each.summary.run_id: each.settings for each in published.values()}
    not_ready = {
        each.summary.project or ""
        for each in published.values()
        if each.summary.phase == "in_test" and not (each.outlook and each.outlook.is_ready)
    }
    baselines = {
        name: Baseline(
            each.as_of,
            RowTotals.taken_from(each),
            was_ready=name not in not_ready,
            is_comparable=is_comparable(settings_of.get(run_id)),
        )
        for name, run_id in connection.execute(sa.select(*TABLES[ProjectSummary.name].c["project", "run_id"]))
        for each in [projects[name]]
    }
    blockers = (
        SeenBlocker.taken_from(each, release_id=each.project) for each in _rows(connection, ProjectBlocker)
    )
    return Memory(baselines, by_owner(blockers))


def with_departures(connection: sa.Connection, memory: Memory, tracker: Tracker) -> Memory:
    """Adds the releases that have just left the tracker, while their reports are still stored."""
    stored = TABLES["report_classes"].c
    reports: dict[str, list[Any]] = {name: [] for name in departures(tracker, memory.baselines)}
    query = sa.select(stored.release_id, stored.report_id, stored.reported_on)
    for name, *report in rows_of_releases(connection, query, reports):
        reports[name].append(report)
    new = {name: as_departed(name, memory.baselines[name], own) for name, own in reports.items()}
    for name in new.keys() & memory.departed.keys():
        new[name] = replace(new[name], renamed_to=memory.departed[name].renamed_to)
    return replace(memory, departed={**memory.departed, **new})


def recall_weeks(
    connection: sa.Connection, published: Mapping[str, Published], release_ids: Collection[str]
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
    for release_id, week, *values in rows_of_releases(connection, weeks, known):
        published[release_id].weeks[week] = PublishedWeek(*values)
    for release_id, week in rows_of_releases(connection, sa.select(spikes.release_id, spikes.week), known):
        published[release_id].spike_weeks.add(week)
