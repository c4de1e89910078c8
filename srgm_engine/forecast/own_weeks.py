"""What a release's weeks say: its forecast, and whether they show reliability growth."""

import math
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.effort_plan import RECENT_WEEKS
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.stats import trend
from srgm_engine.stats.periods import join_idle_weeks
from srgm_engine.stats.predictive.distribution import Forecast

# Weeks that are quicker to weigh together, by their age: those for spikes, and the rest for a recent fall.
_TOGETHER = (range(4), range(4, 9))


def forecast_after(series: ReleaseSeries, basis: TimeBasis, week: int) -> Forecast:
    """The forecast from the weeks up to `week`, of which at least one had some effort."""
    age, groups = series.weeks - week, () if series.was_left_idle else _TOGETHER
    return _forecasts(series, basis, next((ages for ages in groups if age in ages), range(age, age + 1)))[
        week
    ]


@lru_cache(maxsize=8)
def _forecasts(series: ReleaseSeries, basis: TimeBasis, ages: range) -> dict[int, Forecast]:
    effort, defects = series.testing(basis), series.defects
    tested = [series.weeks - age for age in ages if age < series.weeks and effort[: series.weeks - age].any()]
    cuts = [join_idle_weeks(effort[:week], defects[:week]) for week in tested]
    doubts = np.array([_pending_doubt(series, week) for week in tested])
    return dict(zip(tested, Forecast.of_each(cuts, doubts), strict=True))


def _pending_doubt(series: ReleaseSeries, week: int) -> float:
    """The relative standard error of the recent defects that comes from reports not analysed yet."""
    recent = slice(max(week - RECENT_WEEKS, 0), week)
    pending, defects = series.pending[recent].sum(), series.defects[recent].sum()
    analysed = max((series.reports - series.pending)[:week].sum(), 0)
    share = series.defect_share
    # Beta-binomial: each report may go either way, and the share itself is an estimate.
    variance = pending * share * (1 - share) * (1 + pending / (analysed + 2))
    return math.sqrt(variance) / max(float(defects), 1.0)


def shows_growth(series: ReleaseSeries, basis: TimeBasis, week: int, forecast: Forecast) -> bool:
    """The Laplace test, on all weeks and on their later half: an S-shaped release rises before it falls."""
    cum_time, cum_defects = join_idle_weeks(series.testing(basis)[:week], series.defects[:week])
    effort, defects = np.diff(cum_time, prepend=0.0), np.diff(cum_defects, prepend=0.0)
    factors = (trend.laplace(effort[first:], defects[first:])[-1] for first in (0, len(effort) // 2))
    # The test assumes Poisson counts, and would take clusters for a trend.
    noise = math.sqrt(np.median(forecast.dispersion))
    return any(trend.verdict(factor / noise) == "growth" for factor in factors)


def has_new_code(series: ReleaseSeries, basis: TimeBasis, arrivals: Iterable[date]) -> bool:
    """Whether code is still to come, or has been tested too briefly for the weeks to speak of it."""
    end = series.finished_on if series.phase == "ended" else None
    weeks = (series.week_of(day) for day in arrivals if end is None or day <= end)
    return any(week > 1 and series.had_effort(basis)[week - 1 :].sum() < FEWEST_WEEKS for week in weeks)
