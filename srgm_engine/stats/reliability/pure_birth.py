"""The chance of each period's count, where the rate changes only with each failure and never rises.

For k failures in a period, let a(0), ..., a(k) be the rates times the period's length. The chance is
a(0) ... a(k - 1) times the inverse Laplace transform, at 1, of 1 / ((z + a(0)) ... (z + a(k))). Its closed
form cancels to noise, so a second-order saddlepoint approximation stands in. It is scaled to be exact for
equal rates.
"""

import numpy as np
from scipy.special import gammaln

from srgm_engine.stats.arrays import Floats

_NEWTON_STEPS = 6


def log_probability_of_counts(log_rates: Floats, counts: Floats, lengths: Floats) -> Floats:
    """`log_rates` are those after 0, 1, ... failures, shaped (trials, failures + 1)."""
    sizes = counts.astype(np.int64) + 1
    period, starts = np.arange(len(sizes)).repeat(sizes), sizes.cumsum() - sizes
    # A period starts with the rate with which the one before ended.
    a = np.exp(log_rates)[:, np.arange(len(period)) - period] * lengths[period]
    least = a[:, starts + sizes - 1]
    gaps = a - least[:, period]

    def by_period(values: Floats) -> Floats:
        return np.add.reduceat(values, starts, axis=1)

    # The saddlepoint is where the weights add up to 1. It is measured from the nearest pole.
    saddle = np.maximum(sizes - by_period(gaps) / sizes, 1)
    for _ in range(_NEWTON_STEPS):
        weights = 1 / (saddle[:, period] + gaps)
        total = by_period(weights)
        saddle = saddle + total * (total - 1) / by_period(weights * weights)
    weights = 1 / (saddle[:, period] + gaps)
    squares = weights * weights
    second, third, fourth = by_period(squares), 2 * by_period(squares * weights), 6 * by_period(squares**2)
    correction = fourth / (8 * second**2) - 5 * third**2 / (24 * second**3)
    approximate = saddle - least + by_period(np.log(weights)) - np.log(second) / 2 + np.log1p(correction)
    if_equal = sizes - (sizes - 0.5) * np.log(sizes) + np.log1p(-1 / (12 * sizes))
    rates = log_rates[:, :-1].sum(axis=1) + counts @ np.log(lengths)
    return np.asarray(rates + (approximate - if_equal - gammaln(sizes)).sum(axis=1))
