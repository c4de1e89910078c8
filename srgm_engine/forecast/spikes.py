"""Weeks with far more defects than the weeks before them foretold."""

import math

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.effort_plan import recent_pace
from srgm_engine.forecast.own_weeks import forecast_after
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.stats.predictive.distribution import Forecast
from srgm_engine.tables.forecasts import Spike

TAIL = 0.01
# Triage can lift a week over its limit some time after the week has ended.
SPIKE_WEEKS = 3
# Fewer defects than this, however unexpected, give nobody anything to act on.
NOTABLE_DEFECTS = 5


def is_spike(defects: float, forecast: Forecast, horizon: float) -> bool:
    return defects >= 1 and forecast.is_too_many(math.floor(defects), horizon, TAIL)


def spike_in(series: ReleaseSeries, basis: TimeBasis, week: int) -> Spike | None:
    effort, defects = series.testing(basis), float(series.defects[week - 1])
    before = effort[: week - 1]
    if defects < 1 or np.count_nonzero(before) < FEWEST_WEEKS:
        return None
    # Reports trail the tests that found them, so a slack week is judged as an ordinary one.
    horizon = max(float(effort[week - 1]), recent_pace(before))
    forecast = forecast_after(series, basis, week - 1)
    if not is_spike(defects, forecast, horizon):
        return None
    expected = float(forecast.expected(np.array([horizon])).mean())
    return Spike(series.release_id, week, defects, expected, forecast.limit(1 - TAIL, horizon))
