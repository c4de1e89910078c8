"""Fits `bemar`: the defects to expect by the planned end of testing."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from srgm_engine.config.fit import ModelOptions
from srgm_engine.fit.estimates import MIN_PERIODS, Estimate, Estimates, join_notes
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.bemar import is_crowded, predict
from srgm_engine.stats.series import Series


def estimate_bemar(tasks: Sequence[Task]) -> Estimates:
    return Estimates.of([_estimate(task.series, task.options, week) for task in tasks for week in task.weeks])


MODEL = Model(
    estimate_bemar,
    "by_planned_end",
    lambda s, _: s.intervals is not None,
    ("planned_weeks",),
    "bayes",
    is_on_calendar=True,
)


def _estimate(series: Series, options: ModelOptions, week: int) -> Estimate:
    intervals = series.intervals
    if intervals is None:
        return Estimate("too_few_data", "needs planned_end")
    if series.periods(week) < MIN_PERIODS:
        return Estimate()
    elapsed = int(intervals.elapsed[week - 1])
    planned = max(intervals.planned, elapsed)
    prior = intervals.priors[week - 1] if intervals.priors else None
    counts = intervals.counts[:elapsed]
    prediction = predict(counts, planned, options.bemar_max_gap, prior)
    if prediction is None:
        return Estimate("too_few_data", "no defects yet")

    parameters = {**prediction._asdict(), "planned_intervals": planned}
    if prior:
        parameters |= {"prior_mean_gap": prior.mean, "prior_deviation": prior.deviation}
    note = join_notes(
        "the planned end has passed, so the total is for the time tested"
        if planned > intervals.planned
        else None,
        "most intervals had defects, which the model cannot describe, so the total is too low"
        if planned > elapsed and is_crowded(counts)
        else None,
        "too little to learn a prior from, so it is uniform" if intervals.priors and not prior else None,
    )
    total = prediction.failures if planned > elapsed else series.found(week)
    expected = total / planned * intervals.elapsed[:week].astype(np.float64)
    curve = partial(_steady, series.cum_time[:week], expected)
    return Estimate("ok", note, total, parameters, curve, 2)


def _steady(week_ends: Floats, expected: Floats, time: Floats) -> Floats:
    """The same count in every interval; after the last week, its mean rate goes on."""
    so_far = np.interp(time, np.append(0.0, week_ends), np.append(0.0, expected))
    return np.asarray(so_far * np.maximum(time / week_ends[-1], 1))
