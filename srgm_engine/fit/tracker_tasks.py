"""Chooses the fits of a release, and describes the release to the models."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple, get_args

import numpy as np

from srgm_engine.config.fit import ON_REQUEST_MODELS
from srgm_engine.fit.bemar_intervals import intervals_for
from srgm_engine.fit.catalogue import applies, expand, tasks_for
from srgm_engine.fit.estimates import MIN_PERIODS
from srgm_engine.fit.jobs import FitJob, ModelKey, stage_weeks
from srgm_engine.fit.task import Task
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.series import Component, Series, Stages

_EFFORTS: dict[str, TimeBasis] = {"hours": "execution", "test_cases": "test_cases"}


class ReleaseTask(NamedTuple):
    job: FitJob
    task: Task
    is_headline: bool
    # Whether every week is published, or only the newest.
    has_history: bool


def tasks_of(job: FitJob) -> Iterator[ReleaseTask]:
    """The headline comes first."""
    settings, headline, series_of = job.settings, job.headline, cache(partial(_series, job))
    if job.series.weeks < MIN_PERIODS:
        return
    standard = [headline, *_standard_keys(job)]
    keys = list(standard)
    for model in expand(settings.compare_models, ON_REQUEST_MODELS):
        key = job.key(model, settings.method)
        series, methods = series_of(key.time_basis, key.series), settings.compare_methods or [settings.method]
        compared = filter(applies, tasks_for(series, settings, [model], methods))
        keys += [key._replace(variant=task.variant, method=task.method) for task in compared]
    for key in dict.fromkeys(keys):
        has_history = key in {"headline": [headline], "standard": standard, "all": keys}[settings.history]
        task = Task(series_of(key.time_basis, key.series), settings, key.model, key.variant, key.method)
        first = MIN_PERIODS if has_history else _window_start(task.series, job)
        yield ReleaseTask(job, task.from_week(first), key == headline, has_history)


def _window_start(fitted: Series, job: FitJob) -> int:
    """The first week that the stability of the newest week depends on."""
    series, rule = job.series, job.stability
    # A sparse release's window can span years, so it pays to leave out what cannot make it stable.
    if series.defects.sum() < rule.min_defects and not job.earlier:
        return max(MIN_PERIODS, series.weeks - 1)
    worked = np.flatnonzero(fitted.worked)[-rule.window - 1 :] + 1
    return max(MIN_PERIODS, int(worked.min(initial=series.weeks)), max(fitted.restarts, default=0) - 1)


def _standard_keys(job: FitJob) -> Iterator[ModelKey]:
    """Wood's variations on Goel-Okumoto, each one step away from his standard."""
    if "goel_okumoto" not in expand(job.settings.compare_models):
        return
    standard = job.key("goel_okumoto", "ls")._replace(series="defects")
    for basis in get_args(TimeBasis):
        yield standard._replace(time_basis=job.series.usable_basis(basis))
    yield standard._replace(series="reports")
    yield standard._replace(method="ml")
    yield standard._replace(method="classical_ls")


def _series(job: FitJob, basis: TimeBasis, counted: str) -> Series:
    release, effort = job.series, job.series.effort(basis)
    series = Series(
        effort,
        release.defects if counted == "defects" else release.reports,
        release.release_id,
        time_basis=basis,
        counted=counted,
        had_effort=release.had_effort(basis),
        restarts=release.weeks_beside_dormancy,
        debugging_index=_debugging_index(release),
    )
    if counted == "reports":
        return replace(series, defect_share=release.defect_share, defects_found=np.cumsum(release.defects))
    rows = np.arange(1, release.weeks + 1)
    return replace(
        series,
        stages=_stages(job, basis),
        components={name: Component(Series(effort, c), rows) for name, c in release.components.items()},
        expected_total=release.expected_defects,
        intervals=intervals_for(release, job.settings.bemar_interval, job.priors),
        covariates={
            name: release.effort(own)
            for name, own in _EFFORTS.items()
            if basis == "calendar" and release.usable_basis(own) == own
        },
    )


def _stages(job: FitJob, basis: TimeBasis) -> Stages:
    chain = [(earlier.series, earlier.stage_weeks) for earlier in job.earlier]
    chain.append((job.series, stage_weeks(job.series, job.settings)))
    parts = [Stages.of(Series(series.effort(basis), series.defects), weeks) for series, weeks in chain]
    stages = parts[0]
    for ((before, _), (after, _)), part in zip(pairwise(chain), parts[1:], strict=True):
        after_weeks = before.week_of(after.first_week_start) - 1
        stages = stages.continued_by(part, after_weeks, shared_clock=basis == "calendar")
    return stages


def _debugging_index(series: ReleaseSeries) -> Floats | None:
    """Faults fixed for each failure seen: a reopened defect failed once more."""
    if series.reopens is None:
        return None
    faults = np.cumsum(series.confirmed)
    return np.asarray(faults / np.where(faults > 0, faults + np.cumsum(series.reopens), np.nan))
