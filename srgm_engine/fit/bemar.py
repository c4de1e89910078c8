"""Fits `bemar`: the defects to expect by the planned end of testing."""

from functools import partial

import numpy as np

from srgm_engine.fit.estimates import MIN_PERIODS, Estimate, join_notes, week_by_week
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.bemar import is_crowded, predict


def _estimate(task: Task, week: int) -> Estimate:
    series, intervals = task.series, task.series.intervals
    if intervals is None:
        return Estimate("too_few_data", "needs planned_end")
    if series.periods(week) < MIN_PERIODS:
        return Estimate()
    elapsed = int(intervals.elapsed[week - 1])
    planned = max(intervals.planned, elapsed)
    prior = intervals.priors[week - 1] if intervals.priors else None
    counts = intervals.counts[:elapsed]
    prediction = predict(counts, planned, task.options.bemar_max_gap, prior)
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
    curve = partial(_constant_rate_curve, series.cum_time[:week], expected)
    return Estimate("ok", note, total, parameters, curve, 2)


def _constant_rate_curve(week_ends: Floats, expected: Floats, time: Floats) -> Floats:
    """The same count in every interval; after the last week, its mean rate goes on."""
    so_far = np.interp(time, np.append(0.0, week_ends), np.append(0.0, expected))
    return np.asarray(so_far * np.maximum(time / week_ends[-1], 1))


MODEL = Model(
    week_by_week(_estimate),
    "by_planned_end",
    lambda s, _: s.intervals is not None,
    ("planned_weeks",),
    "bayes",
    is_on_calendar=True,
)
