"""The one way from tasks to figures, for the nightly run and for a file alike."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_engine.config.stability import StabilitySettings
from srgm_engine.fit.catalogue import MODELS
from srgm_engine.fit.estimates import Curves, Estimates
from srgm_engine.fit.task import Task, Tasks
from srgm_engine.stats import goodness
from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.reliability.process import Fitted, GivenCurve
from srgm_engine.stats.stability import caution, judge_weeks
from srgm_engine.tables.declaration import known

Columns = dict[str, NDArray[Any]]


class Results:
    """Fits the tasks. There is a row for each week of each task, in order."""

    def __init__(self, tasks: Sequence[Task], *, may_use_threads: bool = False) -> None:
        self.tasks = tasks = Tasks(tasks)
        self.prefixes = tasks.prefixes
        self.newest: Ints = np.flatnonzero(self.prefixes.is_whole)
        self.estimates = Estimates(len(self.prefixes.week))
        estimators = [MODELS[task.model].estimator for task in tasks]
        for estimator in dict.fromkeys(estimators):
            chosen = [each is estimator for each in estimators]
            own = tasks if all(chosen) else Tasks(compress(tasks, chosen))
            own.may_use_threads = may_use_threads
            found = estimator(own)
            self.estimates.put(np.flatnonzero(self.by_task(chosen)), found)
        self.ok = self.estimates.status == "ok"
        self._share = self.by_task([task.series.defect_share for task in tasks])
        self.total = self.estimates.total * self._share
        so_far = self.prefixes.at_week(lambda s: s.cum_counts if s.defects_found is None else s.defects_found)
        self.found = so_far + self.estimates.found_earlier
        for row in np.flatnonzero(self.ok & ~self.estimates.knows_likelihood).tolist():
            process, point = self._given_curve(row)
            self.estimates.intensity[row] = process.intensity(point, np.zeros(1))[0, 0]

    def by_task(self, values: Sequence[Any], dtype: type | None = None) -> NDArray[Any]:
        """Spreads one value for each task over its rows."""
        return np.array(values, dtype)[self.prefixes.owner]

    def predictions(self) -> Columns:
        tasks, fits, found, total = self.tasks, self.estimates, self.found, self.total
        has_interval = ~pd.isna(fits.interval_method)
        # An upper limit that the defects found have reached bounds nothing: "42 to 42" would be false.
        high = fits.high * self._share
        is_bound = has_interval & (found * (1 + 1e-9) < high) & (high < np.inf)
        kinds = self.by_task([MODELS[task.model].total_kind for task in tasks], object)
        kinds[~self.ok] = None
        levels = self.by_task([task.options.interval_level for task in tasks])
        return {
            "release_id": self.by_task([task.series.release for task in tasks], object),
            "week": self.prefixes.week,
            "model": self.by_task([task.model for task in tasks], object),
            "variant": self.by_task([task.variant for task in tasks], object),
            "method": self.by_task([task.method for task in tasks], object),
            "status": fits.status,
            "defects_found": found,
            "fitted_total": fits.total,
            "total_defects": total,
            "total_kind": kinds,
            "residual_defects": np.maximum(total - found, 0.0),
            "total_low": np.where(has_interval, np.maximum(fits.low * self._share, found), np.nan),
            "total_high": np.where(is_bound, high, np.nan),
            "interval_method": fits.interval_method,
            "interval_level": np.where(has_interval, levels, np.nan),
            "caution": caution(total, found),
            "note": fits.note,
        }

    @np.errstate(divide="ignore", over="ignore")
    def rates(self) -> Columns:
        """At the end of each fit's data, in its unit of time."""
        intensity = self.estimates.intensity * self._share
        mtbf = 1 / intensity
        return {"failure_intensity": intensity, "mtbf": np.where(mtbf < np.inf, mtbf, np.nan)}

    def fitted(self, row: int) -> Fitted | None:
        """None for a fit that has no failure intensity."""
        if np.isnan(self.estimates.intensity[row]):
            return None
        curves: Curves = self.estimates.curves[row]
        return curves.fitted(self.estimates.position[row]) or self._given_curve(row)

    def _given_curve(self, row: int) -> Fitted:
        curve = known(self.estimates[row].curve)
        return Fitted(GivenCurve(curve, self.prefixes.end[row]), np.zeros((0, 1)))

    def parameters(self, rows: Ints) -> list[dict[str, float | None]]:
        found: list[dict[str, float | None]] = [{} for _ in rows]
        for curves, places, positions in self.estimates.by_curves(rows):
            values = np.array([each[positions] for each in curves.parameters.values()], dtype=np.float64).T
            finite = np.where(np.isfinite(values), values, np.array(None))
            for name, column in zip(curves.parameters, finite.T.tolist(), strict=True):
                for place, value in zip(places.tolist(), column, strict=True):
                    found[place][name] = value
        return found

    def diagnostics(self, rows: Ints) -> Columns:
        fits, names = self.estimates, [*goodness.Goodness._fields, "log_likelihood", "aic", "bic"]
        values = np.full((len(self.ok), len(names)), np.nan)
        for chunk in self.prefixes.chunks(rows[self.ok[rows] & (self.prefixes.periods[rows] > 1)]):
            batch = self.prefixes.batch(chunk)
            curve = fits.mean(chunk, np.column_stack([batch.time, self.prefixes.end[chunk]]))
            fitted, free = curve[:, :-1], fits.free_parameters[chunk]
            likelihood = fits.log_likelihood[chunk]
            if (own := ~fits.knows_likelihood[chunk]).any():
                likelihood[own] = goodness.poisson_log_likelihood(batch.counts[own], fitted[own])
            likelihood[np.isinf(likelihood)] = np.nan
            criteria = goodness.aic(likelihood, free), goodness.bic(likelihood, free, batch.length)
            values[chunk] = np.transpose(
                [*goodness.goodness(batch, fitted, curve[:, -1]), likelihood, *criteria]
            )
        return dict(zip(names, values[rows].T, strict=True))

    def errors(self, rows: Ints) -> pd.DataFrame:
        """What earlier fits predict for the end of their series, and the true count. Indexed by the rows."""
        last = self.newest[self.prefixes.owner[rows]]
        predicted = self.estimates.mean(rows, self.prefixes.end[last, None])[:, 0]
        actual = self.prefixes.found[last]
        error = predicted / np.where(actual > 0, actual, np.nan) - 1
        return pd.DataFrame({"predicted": predicted, "observed": actual, "relative_error": error}, rows)

    def stability(self, number: int, rule: StabilitySettings) -> tuple[Floats, NDArray[np.object_]]:
        """A task's own relative change and state in each of its weeks."""
        task, end = self.tasks[number], self.newest[number] + 1
        # A total that was given never moves, and one barely moves from failure to failure: neither is a sign.
        if MODELS[task.model].total_kind == "given" or task.series.exact:
            return np.full(task.history, np.nan), np.full(task.history, None)
        return judge_weeks(
            self.total[end - task.history : end],
            self.found[end - task.history : end],
            task.series.worked[-task.history :],
            restarts=[week - task.weeks[0] + 1 for week in task.series.restarts],
            **rule.model_dump(),
        )
