"""Fits and forecasts releases in batches, so that one release's failure stops no other."""

import logging
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import pandas as pd

from srgm_engine.changes.settings_edits import reading_digest
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.config.settings import Settings
from srgm_engine.errors import explain
from srgm_engine.fit.jobs import FitJob, plan_fits
from srgm_engine.fit.stage import fit_releases
from srgm_engine.forecast.archive import Archive
from srgm_engine.forecast.blockers import OpenBlockers, RatesOf
from srgm_engine.forecast.job import Coverage, ForecastJob
from srgm_engine.forecast.stage import forecast_releases
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.group.stage import Grouped
from srgm_engine.runtime.digest import digest, engine_digest
from srgm_engine.runtime.runner import Runner

log = logging.getLogger(__name__)

# Large enough to spread the cost of NumPy calls and of a Prefect task, small enough to share among workers.
BATCH_RELEASES = 125
_BATCH_WEEKS = 8_000
# Any release, however short, takes about as long to fit and forecast as this many further weeks.
_OVERHEAD_WEEKS = 50
# From here on, a few days of fixing matter to what is open at the planned end.
_NEAR = timedelta(weeks=4)

# Settings that cannot move the headline total.
_BESIDE_THE_HEADLINE = {"compare_models", "compare_methods", "history", "interval", "interval_level"}


@dataclass(frozen=True)
class ReleaseJob:
    fit: FitJob
    forecast: ForecastJob
    settings_digest: str

    @cached_property
    def fit_digest(self) -> str:
        """A fingerprint of the whole job, so that no input can be left out."""
        return digest(engine_digest(), self)


@dataclass(frozen=True)
class Fitted:
    tables: Mapping[str, pd.DataFrame]
    # The cause, by release.
    failures: Mapping[str, str]


def plan_jobs(
    grouped: Grouped,
    timelines: Mapping[str, Timeline],
    snapshot: Snapshot,
    archive: Archive,
    rates_of: RatesOf,
    settings: Settings,
) -> dict[str, ReleaseJob]:
    series = grouped.series
    fits = plan_fits(series, {name: settings.fit_for(name) for name in series}, settings.stability)
    classify = settings.classify.model_dump_json(exclude={"customer_sources"})
    shared = digest(settings.calendar, classify, settings.stability, reading_digest(settings))
    jobs, vouched = {}, settings.tracker.complete_through
    for release_id, fit in fits.items():
        if release_id not in timelines:
            continue
        basis = fit.series.usable_basis(fit.settings.time_basis)
        criteria = settings.criteria_for(release_id)
        own, similar_to = settings.releases.get(release_id), settings.similar_to(release_id)
        settings_digest = digest(
            shared,
            fit.headline,
            fit.settings.model_dump(exclude_defaults=True, exclude=_BESIDE_THE_HEADLINE),
            settings.grouping_for(release_id),
            (own.qa_start, own.qa_end) if own else (None, None),
            # Left out where unset, so that an upgrade is not taken for an edit.
            *(() if similar_to is None else [similar_to]),
        )
        jobs[release_id] = ReleaseJob(
            fit,
            ForecastJob(
                fit.series,
                basis,
                criteria,
                fit.settings.stage_dates,
                backlog=grouped.backlogs[release_id],
                coverage=Coverage.of(timelines[release_id], fit.series, snapshot.reports_seen_on, vouched),
                history=archive.history_of(fit.series, timelines[release_id]),
                stability=settings.stability,
                days_gone=_days_gone(fit.series, snapshot.as_of),
                blockers=_blockers(fit.series, criteria, grouped, rates_of, snapshot.as_of),
            ),
            settings_digest,
        )
    return jobs


def _blockers(
    series: ReleaseSeries, criteria: CriteriaSettings, grouped: Grouped, rates_of: RatesOf, as_of: date
) -> OpenBlockers:
    name, start = series.release_id, series.week_start(series.weeks + 1)
    if name not in grouped.reports.by_release or series.finished_on:
        return OpenBlockers()
    # By date, a release in test is refitted each night anyway.
    days_gone = max((as_of - start).days, 0) if criteria.is_by_date else _days_gone(series, as_of)
    return OpenBlockers.of(grouped.reports.of(name), criteria, rates_of(name), start, days_gone)


def _days_gone(series: ReleaseSeries, as_of: date) -> int:
    is_near = (
        series.phase == "in_test" and series.planned_end and as_of <= series.planned_end <= as_of + _NEAR
    )
    return (as_of - series.week_start(series.weeks + 1)).days if is_near else 0


def fit_all(jobs: Sequence[ReleaseJob], runner: Runner) -> Fitted:
    batches, results, done = list(_batches(jobs)), [], 0
    for batch, result in zip(batches, runner.map("fit batch", fit_batch, batches), strict=True):
        results.append(result)
        done += len(batch)
        if len(batches) > 1:
            log.info("Fitted %s of %s releases.", f"{done:,}", f"{len(jobs):,}")
    return _combine(results or [fit_batch([])])


def _batches(jobs: Sequence[ReleaseJob]) -> Iterator[list[ReleaseJob]]:
    """The longest releases first, so that the workers end together, on small work."""
    batch: list[ReleaseJob] = []
    weeks, most_work = 0, math.inf
    if len(jobs) > BATCH_RELEASES:
        # Otherwise one of two batches could have nearly all of the work.
        most_work = sum(job.fit.series.weeks + _OVERHEAD_WEEKS for job in jobs) / 2
    for job in sorted(jobs, key=lambda job: -job.fit.series.weeks):
        work = weeks + _OVERHEAD_WEEKS * len(batch)
        if len(batch) == BATCH_RELEASES or weeks >= _BATCH_WEEKS or work >= most_work:
            yield batch
            batch, weeks = [], 0
        batch.append(job)
        weeks += job.fit.series.weeks
    if batch:
        yield batch


def fit_batch(jobs: Sequence[ReleaseJob]) -> Fitted:
    try:
        tables = fit_releases([job.fit for job in jobs]) | forecast_releases([job.forecast for job in jobs])
        return Fitted(tables, {})
    except Exception as error:
        if not jobs:
            raise
        if len(jobs) == 1:
            log.debug("A release failed.", exc_info=True)
            return Fitted(fit_batch([]).tables, {jobs[0].fit.series.release_id: explain(error)})
    half = len(jobs) // 2
    return _combine([fit_batch(jobs[:half]), fit_batch(jobs[half:])])


def _combine(results: Sequence[Fitted]) -> Fitted:
    tables = {}
    for name, first in results[0].tables.items():
        filled = [result.tables[name] for result in results if not result.tables[name].empty]
        tables[name] = pd.concat(filled, ignore_index=True) if filled else first
    return Fitted(tables, {name: cause for result in results for name, cause in result.failures.items()})
