"""One forecast from two: the release's own periods, and a regression on earlier releases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import FUTURES, SIZE_SCORES, Forecast, Futures, scores_of
from srgm_engine.stats.predictive.history_regression import HistoryForecast, regress_on_history
from srgm_engine.stats.predictive.lineup import Periods, Precedent, Track, on_the_end, on_the_start

# The ratio of variance to mean that is assumed until a release has a complete week.
USUAL_DISPERSION = 2.0
# Lets a count of 0 have a logarithm.
_HALF = 0.5
# The normal score of the 95% quantile.
_HIGH_SCORE = 1.645
_TINY = 1e-9
_MOST_PERIODS = 200


def along(edges: Floats, totals: Floats, places: Floats) -> Floats:
    """Running totals (rows, from 0 at edge 0) at any places. The last period's rate goes on for ever."""
    totals = np.vstack([np.zeros((1, totals.shape[1])), totals])
    period = np.clip(np.searchsorted(edges, places), 1, len(edges) - 1)
    share = (places - edges[period - 1]) / (edges[period] - edges[period - 1])
    return np.asarray(totals[period - 1] + share[:, None] * (totals[period] - totals[period - 1]))


@dataclass(frozen=True)
class Blend(Futures):
    # None before the first period is complete.
    own: Forecast | None
    is_unlike: bool
    _edges: Floats
    _totals: Floats

    @classmethod
    def of(cls, own: Forecast | None, history: HistoryForecast, ahead: Floats) -> Self:
        """`ahead` are the edges of the history's periods, from 0, in the unit of `own`."""
        edges = ahead[: len(history.mean) + 1]
        if own is None:
            totals = history.futures(SIZE_SCORES, USUAL_DISPERSION)
            return cls(0.0, 0.0, np.full(FUTURES, USUAL_DISPERSION), None, False, edges, totals)
        alone, at = own.expected(edges[1:]), history.focus - 1
        # The two err together, so a future that is high in one is high in the other.
        learnt = history.futures(scores_of(alone[at]), float(np.median(own.dispersion)))
        gap = float(np.log((np.median(alone[at]) + 1) / (np.median(learnt[at]) + 1)))
        # Where similar releases went on to more than `own` foresees, that gap may be its bias.
        own_variance, learnt_variance = (
            _log_variance(alone[at]) + min(gap, 0) ** 2 / 2,
            _log_variance(learnt[at]),
        )
        share = learnt_variance / (learnt_variance + own_variance)
        # History may not talk down a release that it does not describe.
        if history.is_unlike and gap > 0:
            share = max(share, 0.5)
        totals = (alone + _HALF) ** share * (learnt + _HALF) ** (1 - share) - _HALF
        return cls(own.elapsed, own.found, own.dispersion, own, history.is_unlike, edges, totals)

    def expected(self, horizons: Floats) -> Floats:
        reach = self._edges[-1]
        if self.own is None or horizons.max(initial=0) <= reach:
            return along(self._edges, self._totals, horizons)
        # Beyond what history knows, the rate follows the release's own trend from where history left it.
        lately = np.array([self._edges[-4:][0], reach])
        blended, alone = along(self._edges, self._totals, lately), self.own.expected(lately)
        ratio = np.diff(blended, axis=0) / np.maximum(np.diff(alone, axis=0), _TINY)
        beyond = self.own.expected(np.maximum(horizons, reach)) - alone[1]
        return np.asarray(along(self._edges, self._totals, np.minimum(horizons, reach)) + ratio * beyond)


def forecast_with(own: Track, earlier: Sequence[Track], horizon: float, left: float | None) -> Futures:
    """For series on one clock. `earlier` come newest first; `left` is the way to any planned end."""
    alone = Forecast.of(own.clock[1:], own.total[1:])
    if not earlier or not horizon:
        return alone
    reach = min(horizon, left or horizon)
    count = min(math.ceil(reach / own.length * (len(own.clock) - 1)), _MOST_PERIODS)
    periods = Periods(own.clock, np.linspace(0, reach, count + 1))
    lined_up = (
        Precedent.of(each, on_the_end(periods, left, each.length, True) if left else on_the_start(periods))
        for each in earlier
    )
    if not (precedents := [each for each in lined_up if each.is_known]):
        return alone
    return Blend.of(alone, regress_on_history(np.diff(own.total), periods, precedents, count), periods.ahead)


def _log_variance(futures: Floats) -> float:
    """How far the high side lies from the median, as a variance of the logarithm."""
    median, high = np.quantile(futures, [0.5, 0.95])
    return float((np.log((high + 1) / (median + 1)) / _HIGH_SCORE) ** 2 + _TINY)
