"""Estimates what each criterion measures. Whether it is met is for `decide` to say."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS, LIMITS_ON_COUNTS, Criterion
from srgm_engine.forecast.falls import recent_fall
from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.own_weeks import has_new_code
from srgm_engine.forecast.result import Estimate, Fall, Measured
from srgm_engine.forecast.shipping_measures import (
    measure_field,
    measure_like_past,
    measure_like_project,
    measure_open,
)
from srgm_engine.forecast.testing_measures import measure_testing


def lack_of_testing(now: Forecaster) -> str | None:
    """Why the testing up to `now.week` is too little to estimate anything, as a key of SHIP_REASONS."""
    job = now.job
    if now.own is None:
        return "no_testing"
    if now.worked_weeks < FEWEST_WEEKS:
        return "too_few_weeks"
    if now.own.found < job.criteria.min_defects:
        return "too_few_defects"
    return "new_code" if has_new_code(job.series, job.time_basis, job.stage_dates) else None


def estimate_criteria(now: Forecaster) -> tuple[dict[Criterion, Estimate], float | None]:
    """Each criterion's estimate, and the probability that all are within their limits on the planned end."""
    if lack_of_testing(now) and not now.project:
        return {}, None
    measured = {name: _measure(name, now) for name in now.job.criteria.targets}
    estimates = {
        name: estimate if holds is None else replace(estimate, probability_by_planned_end=float(holds.mean()))
        for name, (estimate, holds) in measured.items()
    }
    futures = [each.holds_at_end for each in measured.values() if each.holds_at_end is not None]
    return estimates, float(np.all(futures, axis=0).mean()) if len(futures) == len(measured) else None


def probability_by_planned_end(now: Forecaster) -> float | None:
    """The probability of `estimate_criteria` alone, which needs no forecast of the weeks after that end."""
    return estimate_criteria(now.trying(replace(now.plan, seeks_crossing=False)))[1]


def with_earlier_weeks(name: Criterion, estimate: Estimate, now: Forecaster, fall: Fall | None) -> Estimate:
    """Estimates a good value again without the newest weeks, where those may be quiet for want of data."""
    needed, probabilities = now.job.criteria.confidence_for(name), dict[str, float]()
    if (
        (estimate.probability or 0) < needed
        or estimate.weakness
        or now.job.series.was_left_idle
        or lack_of_testing(now)
    ):
        return estimate
    worked = np.flatnonzero(now.job.series.testing(now.job.time_basis)) + 1
    for reason, week in _weeks_before_quiet(now, fall):
        if week < worked[-1]:
            before = now.after(max(week, int(worked[0])))
            earlier = Estimate() if lack_of_testing(before) else _measure(name, before).estimate
            probabilities[reason] = 0.0 if earlier.weakness else earlier.probability or 0.0
            if probabilities[reason] < needed:
                break
    return replace(estimate, probability_before=probabilities)


def _weeks_before_quiet(now: Forecaster, fall: Fall | None) -> Iterator[tuple[str, int]]:
    """Quiet weeks are evidence only where somebody is known to have tested, and the source to have worked."""
    job, series = now.job, now.job.series
    if not series.has_logs and not now.finished:
        yield "idle", series.last_reported_week
    if fall:
        yield "reports_fell", fall.first_week - 1
    if job.coverage.source_week is not None:
        yield "reports_stopped", job.coverage.source_week
    if smaller := recent_fall(series, job.time_basis, job.coverage):
        yield "reports_fell", smaller.first_week - 1


def _measure(name: Criterion, now: Forecaster) -> Measured:
    limit = now.job.criteria.targets[name]
    if name in LIMITS_ON_COUNTS:
        return measure_open(name, limit, now)
    if name == "like_past_releases":
        return measure_like_project(now) if now.job.criteria.is_by_date else measure_like_past(now)
    # A project's history tells a weekly rate, but not how far one release has been tested.
    if name != "max_defects_per_week" and (lacking := lack_of_testing(now)):
        return Measured(Estimate(lacks=lacking))
    return measure_field(limit, now) if name == "max_field_defects" else measure_testing(name, limit, now)
