"""Extracted trackers built in memory, for the stages that follow the extract."""

import pandas as pd

from srgm_engine.assign.stage import assign
from srgm_engine.classify.stage import classify
from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.stage import decide_releases
from srgm_engine.extract.extracted import Extracted, SourceFacts
from srgm_engine.extract.naming import Projects
from srgm_engine.extract.reports_once import reports_once
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.stage import forecast_release
from srgm_engine.pipeline.steps import into_weeks, prepare
from srgm_engine.runtime.runner import Runner
from srgm_engine.tables.runs import DataIssue
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease


def _frame(records, table):
    types = {name: bool if column.kind is bool else column.dtype for name, column in table.columns.items()}
    return pd.DataFrame(
        {
            name: pd.Series([record.get(name) for record in records], dtype=object).astype(kind)
            for name, kind in types.items()
        }
    )


def tracker_of(rows, numbers_are_wood_scale=True):
    def in_projects(records, table):
        projects = pd.Series([record.get("project", "") for record in records], dtype="str")
        return _frame(records, table).assign(project=projects)

    reports = in_projects(rows.problem_reports, Report)
    versions = _frame(rows.releases, TrackerRelease)
    by_release = {each["release_id"]: each["project"] for each in rows.releases if "project" in each}
    return Extracted(
        *reports_once(reports),
        test_hours=in_projects(rows.test_hours, HoursLog),
        versions=versions.assign(version=versions["release_id"]),
        issues=DataIssue.frame(),
        projects=Projects(sorted({*reports["project"], *by_release.values()} - {""}) or [""], by_release),
        source=SourceFacts(
            numbers_are_wood_scale=numbers_are_wood_scale,
            has_fix_versions=any("fix_version" in each for each in rows.problem_reports),
        ),
    )


def settings_of(assign_by="version", tracker=None, **sections):
    tracker = {"url": "sqlite:///unused.db", "assign_by": assign_by} | (tracker or {})
    return Settings.model_validate({"tracker": tracker, **sections})


def classified(rows, as_of, **sections):
    settings = settings_of(**sections)
    return classify(assign(tracker_of(rows), settings, as_of).by_release, settings, as_of)


def grouped(rows, as_of, **sections):
    settings = settings_of(**sections)
    return into_weeks(tracker_of(rows), settings, as_of, Runner(settings.run), is_now=False)[1]


def first_night(rows, as_of, release="1.0", *, is_now=False, **sections):
    """The night and its decision on one release, with no curves fitted and no warehouse."""
    settings = settings_of(**sections)
    night = prepare(tracker_of(rows), settings, as_of, [release], Runner(settings.run), is_now=is_now)
    forecasts = {name: forecast_release(Forecaster.of(job.forecast))[0] for name, job in night.jobs.items()}
    gaps = night.gap_finder(Memory(), settings)
    return night, decide_releases(
        night.timelines, night.untested | forecasts, night.grouped, gaps, night.closing_rates, settings
    )


def decision(rows, as_of, release="1.0", *, is_now=False, **sections):
    """A release's outlook, criteria and options."""
    return first_night(rows, as_of, release, is_now=is_now, **sections)[1].rows[release]


def outlook(rows, as_of, release="1.0", *, is_now=False, **sections):
    return decision(rows, as_of, release, is_now=is_now, **sections).outlook
