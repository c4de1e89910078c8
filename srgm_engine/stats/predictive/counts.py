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


def count_at_rank(rank: Floats, mean: Floats, dispersion: Floats, score: Floats | None = None) -> Floats:
    """The `rank` quantile of each count; `rank` and `dispersion` match the last axes of `mean`.

    SciPy's exact quantile is too slow for a night's releases. `score` is the rank's normal score, if known.
    """
    mean = np.maximum(mean, _LEAST_MEAN)
    spread = np.sqrt(mean * dispersion)
    score = ndtri(rank) if score is None else score
    counts = np.maximum(np.rint(mean + spread * skewed(score, (2 * dispersion - 1) / spread)), 0)
    few, large = mean < _MANY_CLUSTERS * dispersion, dispersion > _LARGE_CLUSTERS
    for chosen, quantile in ((few & ~large, _summed_quantile), (few & large, _gamma_quantile)):
        if (at := chosen.ravel().nonzero()[0]).size:
            counts.put(at, quantile(*(each.take(at % each.size) for each in (rank, mean, dispersion))))
    return counts


def skewed(normal: Floats, skewness: Floats) -> Floats:
    """Turns normal scores into those of a standardised gamma, by the Wilson-Hilferty cube."""
    sixth = skewness / 6
    root = np.maximum(1 + sixth * (normal - sixth), 0)
    return np.asarray((root * root * root - 1) / (3 * sixth))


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
