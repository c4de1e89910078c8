"""How closely a fitted curve follows the cumulative counts (Subburaj, Gopal and Kapur, section 3)."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, xlogy

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.curves.batch import Batch


class Goodness(NamedTuple):
    """One value for each series; NaN where a measure is not defined."""

    sse: Floats
    r_squared: Floats
    msf: Floats
    bias: Floats
    variation: Floats
    rmspe: Floats
    ks_distance: Floats


@np.errstate(divide="ignore", invalid="ignore")
def goodness(batch: Batch, fitted: Floats, fitted_at_end: Floats) -> Goodness:
    """Compares series of at least two cumulative counts with their curves."""
    observed, periods, errors = batch.counts, batch.length, batch.counts - fitted

    def total(values: Floats) -> Floats:
        # Adding in order makes a series' sum the same in any batch.
        return np.asarray(np.cumsum(values, axis=1)[np.arange(len(batch)), periods - 1])

    sse, bias = total(errors**2), total(errors) / periods
    variation = np.sqrt(total((errors - bias[:, None]) ** 2) / (periods - 1))
    spread = total((observed - (total(observed) / periods)[:, None]) ** 2)
    r_squared = np.where(observed[:, 0] < batch.found, 1 - sse / spread, np.nan)
    above = observed / batch.found[:, None] - fitted / fitted_at_end[:, None]
    # Failure times make a staircase, whose steps have a lower corner too.
    distance = np.maximum(above, batch.exact / periods[:, None] - above).max(axis=1)
    distance[(fitted_at_end <= 0) | (batch.found <= 0)] = np.nan
    return Goodness(sse, r_squared, sse / periods, bias, variation, np.hypot(bias, variation), distance)


def poisson_log_likelihood(observed: Floats, fitted: Floats) -> Floats:
    """The log-likelihood of each period's count, from cumulative values; NaN if the curve rules one out."""
    counts, means = np.diff(observed, prepend=0), np.diff(fitted, prepend=0)
    terms = xlogy(counts, np.where(means >= 0, means, np.nan)) - means - gammaln(counts + 1)
    value = np.cumsum(terms, axis=-1)[..., -1]
    return np.where(np.isfinite(value), value, np.nan)


def aic(log_likelihood: Floats, parameters: Floats) -> Floats:
    return 2 * parameters - 2 * log_likelihood


def bic(log_likelihood: Floats, parameters: Floats, observations: Ints) -> Floats:
    return np.asarray(parameters * np.log(observations) - 2 * log_likelihood)
