"""The usual forecasts, which a better one has to beat: a mean with Poisson limits around it."""

from collections.abc import Sequence

import numpy as np
from scipy.special import pdtr, pdtrik

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.models import CURVES

# Cumulative time and cumulative counts.
History = tuple[Floats, Floats]


def goel_okumoto_means(method: str, histories: Sequence[History], horizons: Floats) -> Floats:
    """Further defects for each history (rows) and each of its horizons. No finite total: the mean rate."""
    batch = Batch.of(histories)
    fits = fit_curves(CURVES["goel_okumoto"], method, batch)
    end = batch.end[:, None]
    on_the_curve = fits.mean(end + horizons) - fits.mean(end)
    return np.where((fits.status == "ok")[:, None], on_the_curve, horizons * batch.found[:, None] / end)


def last_quarter_means(histories: Sequence[History], horizons: Floats) -> Floats:
    rates = []
    for time, counts in histories:
        recent = -max(2, len(time) // 4)
        rates.append(np.diff(counts, prepend=0)[recent:].sum() / np.diff(time, prepend=0)[recent:].sum())
    return np.asarray(np.array(rates)[:, None] * horizons)


def poisson_quantile(probability: float, mean: Floats) -> Floats:
    above = np.ceil(pdtrik(probability, np.maximum(mean, 1e-12)))
    below = np.maximum(above - 1, 0)
    return np.where(pdtr(below, mean) >= probability, below, above)
