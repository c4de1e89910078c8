"""Extracted trackers built in memory, for the stages that follow the extract."""

import pandas as pd

from srgm_engine.classify.stage import classify
from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.stage import decide_releases
from srgm_engine.extract.tracker import Tracker
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.stage import forecast_release
from srgm_engine.group.stage import group
from srgm_engine.pipeline.steps import prepare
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
    return Tracker(
        releases=_frame(rows.releases, TrackerRelease),
        reports=_frame(rows.problem_reports, Report),
        test_hours=_frame(rows.test_hours, HoursLog),
        issues=DataIssue.frame(),
        rows_read={},
        vocabulary="generic",
        numbers_are_wood_scale=numbers_are_wood_scale,
    )


def settings_of(**sections):
    return Settings.model_validate({"tracker": {"url": "sqlite:///unused.db"}, **sections})


def classified(rows, as_of, **sections):
    return classify(tracker_of(rows), settings_of(**sections), as_of)


def grouped(rows, as_of, **sections):
    return group(classified(rows, as_of, **sections), settings_of(**sections))


def decision(rows, as_of, release="1.0", *, is_now=False, **sections):
    """A release's outlook, criteria and options on a first night, with no curves fitted and no warehouse."""
    settings = settings_of(**sections)
    night = prepare(tracker_of(rows), settings, as_of, [release], Runner(settings.run), is_now=is_now)
    forecasts = {name: forecast_release(Forecaster.of(job.forecast))[0] for name, job in night.jobs.items()}
    gaps = night.gap_finder(Memory(), settings)
    return decide_releases(night.timelines, forecasts, night.grouped, gaps, settings).rows[release]


def outlook(rows, as_of, release="1.0", *, is_now=False, **sections):
    return decision(rows, as_of, release, is_now=is_now, **sections).outlook
