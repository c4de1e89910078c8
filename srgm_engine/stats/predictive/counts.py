"""Negative binomial counts, given by their mean and their dispersion (variance over mean)."""

import numpy as np
from scipy.special import betainc, gammaincinv, ndtri

from srgm_engine.stats.arrays import Floats

# Keeps the Poisson case, dispersion 1, inside the same formulas.
_LEAST_EXCESS = 1e-6
_LEAST_MEAN = 1e-12
# From this many clusters on, a shifted gamma stands in for the exact sum.
_MANY_CLUSTERS = 2
# Above this dispersion the sum would be long, and whole numbers no longer matter.
_LARGE_CLUSTERS = 30


def probability_at_most(count: float, mean: Floats, dispersion: Floats) -> Floats:
    excess = np.maximum(dispersion - 1, _LEAST_EXCESS)
    return betainc(np.maximum(mean, _LEAST_MEAN) / excess, np.floor(count) + 1, 1 / (1 + excess))


def at_least_within(margin: Floats, variance: Floats) -> float:
    """A bound on the mean chance of straying to one side by less than the margin: Cantelli's inequality."""
    squared = np.maximum(margin, 0) ** 2
    return float((squared / (squared + variance + _LEAST_MEAN)).mean())


def count_at_rank(rank: Floats, mean: Floats, dispersion: Floats, score: Floats | None = None) -> Floats:
    """The `rank` quantile of each count; `rank` and `dispersion` match the last axes of `mean`.

    SciPy's exact quantile is too slow for a night's releases. `score` is the rank's normal score, if known.
    """
    mean, counts = np.maximum(mean, _LEAST_MEAN), np.zeros(mean.shape)
    few, large = mean < _MANY_CLUSTERS * dispersion, dispersion > _LARGE_CLUSTERS
    if not few.all():
        spread = np.sqrt(mean * dispersion)
        score = skewed(ndtri(rank) if score is None else score, (2 * dispersion - 1) / spread)
        counts = np.maximum(np.rint(mean + spread * score), 0)
        counts[few] = 0
    if few.any():
        # Most small means give a count of 0, which this tells without a sum.
        excess = np.maximum(dispersion - 1, _LEAST_EXCESS)
        few &= large | (mean > -np.log(rank) * excess / np.log1p(excess))
    for chosen, quantile in ((few & ~large, _summed_quantile), (few & large, _gamma_quantile)):
        if (at := chosen.ravel().nonzero()[0]).size:
            future = at - at // len(rank) * len(rank)
            own = dispersion.take(future if dispersion.ndim == 1 else at)
            counts.put(at, quantile(rank.take(future), mean.take(at), own))
    return counts


def skewed(normal: Floats, skewness: Floats) -> Floats:
    """Turns normal scores into those of a standardised gamma, by the Wilson-Hilferty cube."""
    sixth = skewness / 6
    root = np.maximum((normal - sixth) * sixth + 1, 0)
    cube = root * root
    cube *= root
    cube -= 1
    cube /= 3 * sixth
    return np.asarray(cube)


def _gamma_quantile(rank: Floats, mean: Floats, dispersion: Floats) -> Floats:
    return np.asarray(np.rint(dispersion * gammaincinv(mean / dispersion, rank)))


def _summed_quantile(rank: Floats, mean: Floats, dispersion: Floats) -> Floats:
    excess = np.maximum(dispersion - 1, _LEAST_EXCESS)
    size, ratio = mean / excess, excess / (1 + excess)
    mass = np.exp(-size * np.log1p(excess))
    missing = rank - mass
    counts, where = np.zeros(len(rank)), np.arange(len(rank))
    count = 0
    while (going := (missing > 0).nonzero()[0]).size:
        where = where.take(going)
        size, ratio, mass, missing = (each.take(going) for each in (size, ratio, mass, missing))
        steps = np.full(len(where), float(count))
        # Several steps at a time, as dropping those that have arrived costs more than a step.
        for _ in range(2 if len(where) > 2000 else 6):
            steps += missing > 0
            mass *= ratio * (size + count) / (count + 1)
            missing -= mass
            count += 1
        counts[where] = steps
    return counts
