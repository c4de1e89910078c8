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
    mean = np.maximum(mean, _LEAST_MEAN)
    few, large = mean < _MANY_CLUSTERS * dispersion, dispersion > _LARGE_CLUSTERS
    if few.all():
        counts = np.zeros(mean.shape)
    else:
        counts = _shifted_gamma_quantile(ndtri(rank) if score is None else score, mean, dispersion)
        if not few.any():
            return counts
        counts *= ~few
    # Most small means give a count of 0, which this tells without a sum.
    excess = np.maximum(dispersion - 1, _LEAST_EXCESS)
    few &= mean > np.where(large, 0, -np.log(rank) * excess / np.log1p(excess))
    for chosen, quantile in ((few & ~large, _summed_quantile), (few & large, _gamma_quantile)):
        if (at := chosen.ravel().nonzero()[0]).size:
            future = at - at // len(rank) * len(rank)
            own = dispersion.take(future if dispersion.ndim == 1 else at)
            counts.put(at, quantile(rank.take(future), mean.take(at), own))
    return counts


def skewed(normal: Floats, skewness: Floats) -> Floats:
    """Turns normal scores into those of a standardised gamma, by the Wilson-Hilferty cube."""
    sixth = skewness / 6
    root = normal - sixth
    root *= sixth
    root += 1
    root[root < 0] = 0
    cube = root * root
    cube *= root
    cube -= 1
    cube /= 3 * sixth
    return np.asarray(cube)


def _shifted_gamma_quantile(score: Floats, mean: Floats, dispersion: Floats) -> Floats:
    # Working in place keeps the arrays in the processor's cache.
    spread = mean * dispersion
    counts = skewed(score, (2 * dispersion - 1) / np.sqrt(spread, out=spread))
    counts *= spread
    counts += mean
    counts[counts < 0] = 0
    return np.rint(counts, out=counts)


def _gamma_quantile(rank: Floats, mean: Floats, dispersion: Floats) -> Floats:
    return np.asarray(np.rint(dispersion * gammaincinv(mean / dispersion, rank)))


def _summed_quantile(rank: Floats, mean: Floats, dispersion: Floats) -> Floats:
    excess = np.maximum(dispersion - 1, _LEAST_EXCESS)
    size, ratio = mean / excess, excess / (1 + excess)
    mass = np.exp(-size * np.log1p(excess))
    # Each count's mass is that of the one before, times `growth` over the count.
    missing, growth = rank - mass, size * ratio
    counts, where = np.zeros(len(rank)), np.arange(len(rank))
    count = 0
    while (going := (missing > 0).nonzero()[0]).size:
        where = where.take(going)
        growth, ratio, mass, missing = (each.take(going) for each in (growth, ratio, mass, missing))
        steps = np.full(len(where), count, dtype=np.int16)
        # Several steps at a time, as dropping those that have arrived costs more than a step.
        for _ in range(4 if len(where) > 2000 else 8):
            steps += missing > 0
            count += 1
            mass *= growth
            mass *= 1 / count
            missing -= mass
            growth += ratio
        counts[where] = steps
    return counts
