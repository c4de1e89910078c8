"""New defects in a project whose defects do not die away.

The weekly rate is the geometric mean of a short and a long moving average. Its spread starts from
a general formula, and is scaled by the errors that this same method made on the project's own past.
docs/projects.md has the scores, and says where the constants come from.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import FUTURES, SIZE_SCORES, Futures
from srgm_engine.stats.predictive.own_record import log_count

HALF_LIVES = (3, 20)
# A week counts for at most this many standard deviations above the weeks before, as a bulk import is no
# trend.
_MOST_DEVIATIONS, _USUAL_HALF_LIFE = 3, 8
# Before a project's own errors are known, log(count + 2) over h weeks has the variance
# _DISPERSION mean / (mean + 2)^2 + _DRIFT^2 (h / 13)^0.3, and that guess is worth _PRIOR_ERRORS errors.
_DISPERSION, _DRIFT, _PRIOR_ERRORS = 2, 0.25, 6
_ERROR_HALF_LIFE, _WARM_UP_WEEKS = 52, 8
# A variance that is estimated from few errors is often too small, so it is multiplied by this.
_WIDENING = 1.2
# Past errors are measured at these horizons, and interpolated between them.
HORIZONS = np.array([1, 2, 4, 8, 13, 26])


def shrunk_mean(squares: Floats, horizon: int, half_life: float, prior: float, prior_errors: float) -> float:
    """The mean of squared errors, the newest last. Those of overlapping spans count as 1 / horizon each."""
    weights = 0.5 ** (np.arange(len(squares))[::-1] / half_life) / horizon
    return float((weights @ squares + prior_errors * prior) / (weights.sum() + prior_errors))


@dataclass(frozen=True)
class SteadyArrivals(Futures):
    # Defects in a full working week.
    rate: float
    # The working weeks from the start of the forecast to the end of each coming day, starting with 0.
    _working_weeks: Floats
    # The variance of log(count + 2) at each of HORIZONS, as a multiple of the general formula's.
    _error_scales: Floats
    # The amount of testing in a week, in the unit in which horizons are given.
    pace: float = 1.0

    @classmethod
    def of(cls, counts: Floats, worked: Floats, coming_days: Floats) -> Self:
        """`worked` is each past week's share of a full working week, and `coming_days` each coming day's."""
        rates, came, working = _rates(counts, worked), np.cumsum(counts), np.cumsum(worked)
        scales = []
        for weeks in HORIZONS:
            said = rates[:-weeks] * (working[weeks:] - working[:-weeks])
            errors = log_count(came[weeks:] - came[:-weeks]) - log_count(said)
            squares = errors**2 / _general_variance(said, weeks)
            scales.append(
                _WIDENING * shrunk_mean(squares[_WARM_UP_WEEKS:], weeks, _ERROR_HALF_LIFE, 1, _PRIOR_ERRORS)
            )
        dispersion = np.full(FUTURES, max(_DISPERSION * min(scales), 1))
        ahead = np.cumsum(np.append(0.0, coming_days)) / 7
        return cls(
            float(len(counts)), float(counts.sum()), dispersion, float(rates[-1]), ahead, np.array(scales)
        )

    def expected(self, horizons: Floats) -> Floats:
        weeks, days = horizons / self.pace, np.arange(len(self._working_weeks))
        working = np.interp(7 * weeks, days, self._working_weeks) + np.maximum(weeks - days[-1] / 7, 0)
        mean = self.rate * working
        variance = np.interp(weeks, HORIZONS, self._error_scales) * _general_variance(mean, weeks)
        # The counts add their own chance, so only the rest is doubt about the rate.
        doubt = np.maximum(variance - self.dispersion[0] * mean / (mean + 2) ** 2, variance / 10)
        return np.asarray(mean[:, None] * np.exp(np.sqrt(doubt)[:, None] * SIZE_SCORES))


def _general_variance(mean: Floats, weeks: Floats | int) -> Floats:
    return np.asarray(_DISPERSION * mean / (mean + 2) ** 2 + _DRIFT**2 * (weeks / 13) ** 0.3)


def _rates(counts: Floats, worked: Floats) -> Floats:
    """The rate as it was known at the end of each week."""
    usual = np.append(counts[0], _moving_average(counts, _USUAL_HALF_LIFE)[:-1])
    capped = np.minimum(counts, usual + _MOST_DEVIATIONS * np.sqrt(1 + usual + usual**2 / 10))
    short, long = (_moving_average(capped, each) / _moving_average(worked, each) for each in HALF_LIVES)
    return np.asarray(np.sqrt(short * long))


def _moving_average(values: Floats, half_life: float) -> Floats:
    weights = 0.5 ** (np.arange(len(values)) / half_life)
    return np.asarray(np.convolve(values, weights)[: len(values)] / np.cumsum(weights))
