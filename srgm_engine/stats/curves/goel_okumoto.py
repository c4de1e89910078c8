"""Goel-Okumoto by maximum likelihood on counts: the commonest fit, whose derivatives have closed forms.

With x the rate times the length of the data, and for each period its start u, its length d and its share w of
the defects, the loss per defect is L(x) = x sum(w u) - sum(w log(1 - exp(-x d))) + log(1 - exp(-x)).
"""

import numpy as np
from scipy.special import gammaln

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.curve import Curve
from srgm_engine.stats.curves.objectives import over_periods

_MOST_STEPS, _MOST_STEPS_TO_A_LIMIT = 60, 6
# A rate this small is no growth, and below it the derivatives cancel to noise.
_LEAST_RATE = 1e-5
_SIDES = np.array([[1.0], [-1.0]])
# A greater allowance, that of a few defects, can let in a second and larger total far from the fit.
WIDEST_ALLOWANCE = 0.1


def applies_to(curve: Curve, method: str, batch: Batch) -> bool:
    return curve.name == "goel_okumoto" and method == "ml" and not batch.exact


class GoelOkumotoLikelihood:
    def __init__(self, batch: Batch) -> None:
        self._batch, ends = batch, batch.unit_time
        # The last term of the loss is a first period of its own, with the length 1 and the share -1.
        self._shares, self._lengths = np.ones((2, len(ends) + 1, len(batch)))
        self._shares[0], self._shares[1:] = -1, batch.new / batch.found
        self._lengths[1:] = ends
        self._lengths[2:] -= ends[:-1]
        self._mean_start = over_periods(self._shares[1:] * (ends - self._lengths[1:]))
        self._lengths[self._shares == 0] = 1

    def _loss(self, x: Floats) -> Floats:
        return x * self._mean_start - self._sum(np.log(-np.expm1(-x[..., None, :] * self._lengths)))

    def _slope_and_curvature(self, x: Floats) -> tuple[Floats, Floats]:
        z = x[..., None, :] * self._lengths
        ratio = z / np.expm1(z)
        return self._mean_start - self._sum(ratio) / x, self._sum(ratio * (ratio + z)) / (x * x)

    def _sum(self, values: Floats) -> Floats:
        return over_periods(values * self._shares)

    def best_rate(self) -> Floats:
        """0 without growth, and NaN where Newton's method does not settle."""
        earliness = -2 * self._mean_start - self._sum(self._lengths)
        # This is Cohen's approximation of the inverse Langevin function, which solves it for short periods.
        x = np.maximum(2 * earliness * (3 - earliness**2) / (1 - earliness**2), _LEAST_RATE)
        is_going = grows = x > _LEAST_RATE
        for _ in range(_MOST_STEPS):
            slope, curvature = self._slope_and_curvature(x)
            step = np.where(is_going, slope / curvature, 0)
            x = np.maximum(x - step, x / 4)
            if not (is_going := np.abs(step) > 1e-4 * x).any():
                break
        return np.where(is_going, np.nan, x * grows)

    def log_likelihood(self, x: Floats) -> Floats:
        found = self._batch.found
        factorials = over_periods(gammaln(self._batch.new + 1))
        return np.asarray(found * (np.log(found) - 1 - self._loss(x)) - factorials)

    def limits(self, best: Floats, allowance: Floats) -> Floats:
        """The low and the high total, as multiples of the defects found. NaN where the steps do not settle.

        The total (1 + m) / (1 - exp(-x)) adds m - log(1 + m) to the loss. The rate x is the best one for it
        if m = -L'(x) (exp(x) - 1). So each limit is a root in x alone.
        """
        least, curvature = self._loss(best), self._slope_and_curvature(best)[1]
        # Without an upper limit, that side only repeats the other.
        is_open = -self._sum(np.log(self._lengths)) - least <= allowance
        sides = np.where(is_open, 1.0, _SIDES)
        first = np.sqrt(2 * allowance / (curvature * (1 + curvature * np.expm1(best) ** 2)))
        x, limits = np.maximum(best + sides * first, best / 4), np.full(sides.shape, np.nan)
        is_going = np.full(sides.shape, True)
        for _ in range(_MOST_STEPS_TO_A_LIMIT):
            (slope, curvature), odds = self._slope_and_curvature(x), np.expm1(x)
            m, m_slope = -slope * odds, -curvature * odds - slope * (odds + 1)
            excess = self._loss(x) - least + m - np.log1p(m)
            # The square root of the excess is nearly linear in x.
            step = 2 * (np.sqrt(allowance * excess) - excess) / (slope + m * m_slope / (1 + m))
            x = np.maximum(x + step, x / 4)
            done = is_going & (np.abs(excess - allowance) < 4e-3 * allowance) & (m * sides < 0)
            limits = np.where(done, (1 + m + m_slope * step) / -np.expm1(-x), limits)
            if not (is_going := is_going & ~done & np.isfinite(x)).any():
                break
        limits[1, is_open] = np.inf
        return np.where((allowance < WIDEST_ALLOWANCE) & ~np.isnan(limits[0] + limits[1]), limits, np.nan)
