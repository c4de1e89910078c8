"""The fit stage of the nightly run: jobs in, warehouse tables out."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from srgm_engine.config.fit import intervals_of
from srgm_engine.errors import InputError
from srgm_engine.fit.estimates import MIN_PERIODS
from srgm_engine.fit.jobs import FitJob
from srgm_engine.fit.results import Results
from srgm_engine.fit.task import Task
from srgm_engine.fit.tracker_tasks import tasks_of
from srgm_engine.fit.weibull_arrival import weibull_plot
from srgm_engine.stats import trend
from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.tables import fits as tables
from srgm_engine.tables.declaration import by_name

_TIME_SHARES = np.array([0.2, 0.4, 0.6, 0.8])


def fit_releases(jobs: Sequence[FitJob]) -> dict[str, pd.DataFrame]:
    """A release's rows do not depend on the other jobs."""
    for job in jobs:
        if job.problem:
            raise InputError(job.problem)
    fits = [fit for job in jobs for fit in tasks_of(job)]
    results = Results([fit.task for fit in fits])
    prefixes = results.prefixes
    predictions = pd.DataFrame(results.predictions() | results.rates()).assign(
        time_basis=results.by_task([fit.task.series.time_basis for fit in fits], object),
        series=results.by_task([fit.task.series.counted for fit in fits], object),
        is_headline=results.by_task([fit.is_headline for fit in fits], bool),
    )
    keys = predictions[tables.OfFit.filled()]
    has_history = results.by_task([fit.has_history for fit in fits], bool)

    newest = results.newest[results.ok[results.newest]]
    fitted = [(fits[number], number, row) for number, row in zip(prefixes.owner[newest], newest, strict=True)]
    parameters = pd.DataFrame(
        [
            (row, *each)
            for row, own in zip(newest, results.parameters(newest), strict=True)
            for each in own.items()
        ],
        columns=["row", "parameter", "estimate"],
    ).set_index("row")
    judged = [
        [weeks[-1] for weeks in results.stability(number, fit.job.stability)] for fit, number, _ in fitted
    ]
    diagnostics = pd.DataFrame(results.diagnostics(newest), newest).join(
        pd.DataFrame(judged, newest, ["relative_change", "state"])
    )
    earlier = _earlier_fits(results, results.newest[has_history[results.newest]])
    time_share = prefixes.time[earlier] / prefixes.time[results.newest[prefixes.owner[earlier]]]
    frames = {
        tables.Prediction: predictions[has_history | prefixes.is_whole],
        tables.ModelParameter: parameters.astype({"estimate": float}).join(keys),
        tables.ModelDiagnostics: diagnostics.join(keys),
        tables.PredictionError: results.errors(earlier).assign(time_share=time_share).join(keys),
        tables.TotalInterval: _total_intervals([fit.task for fit in fits if fit.is_headline]),
        tables.Trend: tables.Trend.joined(map(_trend, jobs)),
        tables.FittedCurve: tables.FittedCurve.joined(
            _curve(fit.task, results, row) for fit, _, row in fitted if fit.is_headline
        ),
        tables.WeibullPoint: tables.WeibullPoint.frame(
            point for fit, _, row in fitted for point in _weibull_plot(fit.task, results.estimates.total[row])
        ),
    }
    return by_name(frames)


def _earlier_fits(results: Results, newest: Ints) -> Ints:
    """For each of these rows, those of the last fits made within each share of the test time so far."""
    rows: list[int] = []
    for row in newest:
        time = results.tasks[results.prefixes.owner[row]].series.cum_time
        weeks = np.unique(np.searchsorted(time, _TIME_SHARES * time[-1] * (1 + 1e-9), "right"))
        rows += list(row - len(time) + weeks[weeks >= MIN_PERIODS])
    return np.array([row for row in rows if results.ok[row]], int)


def _total_intervals(headlines: Sequence[Task]) -> pd.DataFrame:
    """Every kind of interval that the headline has, for the newest week."""
    asking = [
        task._replace(options=task.options.model_copy(update={"interval": kind}), history=1)
        for task in headlines
        for kind in intervals_of(task.model, task.method, task.options.inflection_rate)
    ]
    return pd.DataFrame(Results(asking).predictions()).dropna(subset="interval_method")[
        tables.TotalInterval.filled()
    ]


def _trend(job: FitJob) -> dict[str, Any]:
    series = job.series
    basis = series.usable_basis(job.settings.time_basis)
    effort, counts = series.effort(basis), series.defects
    factors = trend.laplace(effort, counts)
    return {
        "release_id": series.release_id,
        "week": np.arange(1, series.weeks + 1),
        "time_basis": basis,
        "laplace": factors,
        "running_average": trend.running_average(effort, counts),
        "verdict": np.array([trend.verdict(factor) for factor in factors.tolist()], dtype=object),
    }


def _curve(task: Task, results: Results, row: int) -> dict[str, Any]:
    series = task.series
    fitted: Floats = results.estimates.mean(np.array([row]), series.cum_time[None])[0] * series.defect_share
    known = np.flatnonzero(np.isfinite(fitted))
    return {"release_id": series.release, "week": known + 1, "fitted_defects": fitted[known]}


def _weibull_plot(task: Task, total: float) -> Iterator[tables.WeibullPoint]:
    if task.model == "weibull_arrival":
        plot = weibull_plot(task, total, len(task.series))
        columns = (plot.modes + 1, np.log(plot.time), plot.heights, plot.line_heights(plot.time))
        for week, values in enumerate(zip(*columns, strict=True), 1):
            yield tables.WeibullPoint(task.series.release, task.variant, week, *values)
