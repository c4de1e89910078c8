"""What earlier releases say about the coming periods: a mean, and how wrong it is likely to be.

A negative binomial regression over the earlier releases explains the defects that followed:

    log mean = b0 + b1 log(recent defects) + b2 trend
    variance = mean + (e mean)^2

Each predictor is measured from this release's own value, so exp(b0) is the forecast. It grows vague for a
release unlike any before it. The priors below were tuned on Eclipse and Apache (docs/history.md).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import factors
from srgm_engine.stats.predictive.lineup import Periods, Precedent
from srgm_engine.stats.predictive.own_record import fading

# The prior mean of b1 is _SLOPE n / (n + _SLOPE_LAG h), with n periods seen and h periods ahead.
_SLOPE, _SLOPE_LAG = 0.9, 0.1
# The prior standard deviations of b0 to b2 are 2, 0.2 and 0.3.
_PRIOR_PRECISION = np.diag(np.array([2.0, 0.2, 0.3]) ** -2)
# The prior of the relative error is log e ~ Normal(log _TYPICAL_ERROR, _ERROR_LOG_SD).
_TYPICAL_ERROR, _ERROR_LOG_SD = 0.15, 0.6
_ERRORS = np.geomspace(0.1, 2, 10)
_NEWTON_STEPS = 4
# A release is unlike another if its size, trend or length differs by this factor and a standard error.
_UNLIKE = 1.4


@dataclass(frozen=True)
class HistoryForecast:
    # The mean of the further defects by the end of each coming period, as far as any precedent is known.
    mean: Floats
    # The relative variance of that mean after `focus` periods, the horizon that the errors are learnt for.
    variance: float
    focus: int
    is_unlike: bool

    def futures(self, scores: Floats, dispersion: float) -> Floats:
        """Each future's mean. The errors were learnt with the clustering that counts will add again."""
        clustering = (dispersion - 1) / self.mean[self.focus - 1]
        return self.mean[:, None] * factors(scores, max(self.variance - clustering, self.variance / 3))


def regress_on_history(
    own: Floats,
    periods: Periods,
    precedents: Sequence[Precedent],
    focus: int,
) -> HistoryForecast:
    """`own` are the defects of the past periods. Precedents come newest first, and all are known."""
    past, ahead, stretch = (np.concatenate(part) for part in zip(*precedents, strict=True))
    lineups = np.array([len(each.stretch) for each in precedents])
    weight, rows_of_one = np.repeat(fading(len(precedents)), lineups), np.repeat(lineups, lineups)
    kept = np.isfinite(ahead[:, 0])
    past, ahead, stretch, weight = past[kept], ahead[kept], stretch[kept], weight[kept]
    known = np.isfinite(ahead)
    reach = int(known.sum(axis=1).max())
    known, ahead, focus = known[:, :reach], np.nan_to_num(ahead[:, :reach]), min(focus, reach)

    recent, own_recent = past @ periods.recency + 1, float(own @ periods.recency + 1)
    level = np.log(recent / own_recent)
    is_late = periods.past[1:] > periods.now / 2
    halves = np.column_stack([~is_late, is_late])
    sizes, own_sizes = past @ halves + 1, own @ halves + 1
    trend = np.diff(np.log(sizes / own_sizes))[:, 0]
    measures = np.column_stack([np.ones(len(level)), level, trend])
    slope = _SLOPE * len(own) / (len(own) + _SLOPE_LAG * focus)
    # The similar ones count most. The weights sum to the number of releases that they are worth.
    weight = weight * np.exp(-slope * np.abs(level))
    weight *= weight.sum() / (weight @ weight) / rows_of_one[kept]

    # The defects in each coming period for each unit of size, from the precedents that have come that far.
    shape = (weight @ ahead + 0.5 / reach) / ((weight * np.exp(slope * level)) @ known)
    shape /= shape[:focus].sum()
    mean, variance = _regress(
        ahead[:, :focus].sum(axis=1),
        known[:, :focus] @ shape[:focus],
        measures,
        weight,
        slope,
        slope**2 / recent,
    )
    chance = np.sqrt([1 / recent + 1 / own_recent, (1 / sizes + 1 / own_sizes).sum(axis=1), 0 * level]).T
    distance = np.abs([level, trend, np.log(stretch)]).T - chance
    return HistoryForecast(
        mean * np.cumsum(shape),
        variance + slope**2 / own_recent,
        focus,
        bool(distance.max(axis=1).min() > np.log(_UNLIKE)),
    )


def _regress(
    counts: Floats,
    exposure: Floats,
    measures: Floats,
    weight: Floats,
    slope: float,
    noise: Floats,
) -> tuple[float, float]:
    """The mean where the measures are 0, and its relative variance, averaged over the sizes of error."""
    intercept = np.log((weight @ counts + 0.5) / (weight @ (exposure * np.exp(slope * measures[:, 1]))))
    prior = np.array([intercept, slope, 0])
    fits, variance = np.tile(prior, (len(_ERRORS), 1)), _ERRORS[:, None] ** 2 + noise
    for _ in range(_NEWTON_STEPS):
        mean = exposure * np.exp(fits @ measures.T)
        worth = weight / (1 + variance * mean)
        curvature = (measures.T * (worth * mean)[:, None]) @ measures + _PRIOR_PRECISION
        gradient = (worth * (counts - mean)) @ measures - (fits - prior) @ _PRIOR_PRECISION
        fits = fits + np.clip(np.linalg.solve(curvature, gradient[..., None])[..., 0], -1, 1)
    mean, size = exposure * np.exp(fits @ measures.T), 1 / variance
    likelihood = gammaln(counts + size) - gammaln(size) - size * np.log1p(mean / size)
    score = (likelihood - counts * np.log1p(size / mean)) @ weight
    score -= (np.linalg.slogdet(curvature)[1] + ((fits - prior) ** 2).dot(np.diag(_PRIOR_PRECISION))) / 2
    score -= (np.log(_ERRORS / _TYPICAL_ERROR) / _ERROR_LOG_SD) ** 2 / 2
    belief = np.exp(score - score.max())
    belief /= belief.sum()
    intercept_variance = np.linalg.inv(curvature)[:, 0, 0]
    return float(np.exp(belief @ fits[:, 0])), float(belief @ (_ERRORS**2 + intercept_variance))
