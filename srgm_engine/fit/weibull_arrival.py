"""Fits `weibull_arrival`: a line on the Weibull plot for each failure mode. The newest mode predicts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_engine.config.fit import ModelOptions
from srgm_engine.fit.estimates import MIN_PERIODS, Estimate, week_by_week
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.series import Series
from srgm_engine.stats.weibull_arrival import MIN_POINTS, Line, fit_line, plot_heights, suggest_split


@dataclass(frozen=True)
class WeibullPlot:
    """Arrays hold one value for each week."""

    total: float
    time: Floats
    # NaN for a week that is not on the plot.
    heights: Floats
    # Counted from 0; `lines` has one entry for each.
    modes: Ints
    lines: Sequence[Line | None]

    def line_heights(self, time: Floats) -> Floats:
        modes = self.modes[np.minimum(np.searchsorted(self.time, time), len(self.time) - 1)]
        heights = np.full(len(time), np.nan)
        for mode, line in enumerate(self.lines):
            if line:
                heights[modes == mode] = line.height(time[modes == mode])
        return heights

    def curve(self, time: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return -self.total * np.expm1(-np.exp(self.line_heights(time)))


def given_totals(series: Series, options: ModelOptions) -> dict[str, float]:
    """The total of each variant that has one."""
    totals = {"": series.expected_total, "low": options.expected_low, "high": options.expected_high}
    return {variant: total for variant, total in totals.items() if total}


def weibull_plot(task: Task, total: float, week: int) -> WeibullPlot:
    observed = task.series
    time = observed.cum_time[:week]
    heights = np.where(observed.effort[:week] > 0, plot_heights(observed.cum_counts[:week], total), np.nan)
    modes = np.searchsorted(sorted(set(task.options.failure_mode_weeks)), np.arange(1, week + 1), "right")
    lines = [
        fit_line(time[modes == mode], heights[modes == mode], MIN_POINTS if mode == modes[-1] else 2)
        for mode in range(modes[-1] + 1)
    ]
    return WeibullPlot(total, time, heights, modes, lines)


def _estimate(task: Task, week: int) -> Estimate:
    series, options = task.series, task.options
    total = given_totals(series, options).get(task.variant)
    if total is None:
        return Estimate("too_few_data", "needs expected_defects")
    if series.periods(week) < MIN_PERIODS:
        return Estimate()
    if series.found(week) > total:
        return Estimate("failed", f"more defects are found than the {total:g} expected; raise that figure")
    plot = weibull_plot(task, total, week)
    line = plot.lines[-1]
    if line is None:
        return Estimate("too_few_data", f"the newest failure mode has fewer than {MIN_POINTS} points")
    if not math.isfinite(line.life):
        return Estimate("no_finite_estimate", "the newest failure mode's line is flat")

    # The target rate is per week; a file's time may be in any unit, so there it is per row.
    week_length = plot.time[-1] / week
    parameters = {
        "shape": line.shape,
        "characteristic_life": line.life,
        "plot_r_squared": line.r_squared,
        "target_share_at": line.time_of_share(options.target_share),
        "target_rate_at": line.time_under_rate(options.target_rate / week_length, total),
    }
    first = int(np.argmax(plot.modes == plot.modes[-1]))
    if first:
        parameters |= _earlier_modes(series, plot, first)
    split = suggest_split(plot.time[first:], plot.heights[first:])
    if split is not None:
        parameters["suggested_split_week"] = first + split + 1
    return Estimate("ok", None, total, parameters, plot.curve, 2 * sum(map(bool, plot.lines)))


def _earlier_modes(series: Series, plot: WeibullPlot, first: int) -> dict[str, float]:
    """Their shapes, and the newest mode's shape had testing begun with it: the one to compare releases by."""
    shapes = {f"shape[mode {mode}]": line.shape for mode, line in enumerate(plot.lines[:-1], 1) if line}
    before = series.found(first)
    heights = plot_heights(series.cum_counts[first : len(plot.time)] - before, plot.total - before)
    heights[np.isnan(plot.heights[first:])] = np.nan
    if alone := fit_line(plot.time[first:] - plot.time[first - 1], heights):
        shapes["shape_without_earlier_modes"] = alone.shape
    return shapes


MODEL = Model(
    week_by_week(_estimate),
    "given",
    needs=("expected_defects", "expected_low", "expected_high"),
    own_method="ls",
    is_on_calendar=True,
    variants=given_totals,
)
