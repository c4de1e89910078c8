"""Weighs every combination of trend, drift and clustering by how well it foresaw each next period.

Defects arrive at the rate level * trend(t). The level drifts as a random walk and is tracked by a gamma
filter. Counts are negative binomial: variance = dispersion * mean.
"""

from bisect import bisect_left
from collections.abc import Sequence
from operator import neg
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.shapes import PRIOR_WEIGHTS, growth_between

# Tuned: the typical variance that the log level gains over the testing done so far. With each of 22
# public series left out in turn, the interval score chose 0.05 and the error 0.8, so it lies between those.
DRIFT = 0.2
MOST_PERIODS = 30
# Some releases keep to their curve, and some hardly at all.
DRIFT_STEPS = np.array([0.04, 0.6, 16.0])
# A setting is a drift and a dispersion. The dispersions are powers of the greatest.
_DRIFTS, _DISPERSION_POWERS = (grid.ravel() for grid in np.meshgrid(DRIFT_STEPS, np.linspace(0, 1, 6)))
SETTINGS = len(_DRIFTS)
# Half a defect, as in Jeffreys' prior for a Poisson rate.
_FIRST_EVIDENCE = 0.5
_MOST_FACTORS = 64
# The arrays of so many rows fit in the processor's cache.
_ROWS_AT_ONCE = 40


class Posterior(NamedTuple):
    """A row for each series. Hypotheses run over the trends, and within each over the `SETTINGS`."""

    weight: Floats
    # The level now is gamma with this `level` as mean and `evidence` as shape.
    level: Floats
    # These two are by setting alone. A setting's drift is that of its place among the `DRIFT_STEPS`, in turn.
    evidence: Floats
    dispersion: Floats


def weigh(series: Sequence[tuple[Floats, Floats]], typical_drift: float) -> Posterior:
    """From cumulative times and counts. Each series gets the digits that it would get alone."""
    periods = np.array([min(len(cum_time), MOST_PERIODS) for cum_time, _ in series])
    # A shorter series begins with empty periods of no length, which change nothing.
    edges, totals = np.zeros((2, periods.max() + 1, len(series)))
    for number, each in enumerate(series):
        edges[-periods[number] :, number], totals[-periods[number] :, number] = _periods(*each)
    counts = totals[1:] - totals[:-1]
    exposure = np.maximum(growth_between(edges), 1e-100)[:, :, None]
    found = totals[-1, :, None]
    dispersion = np.maximum(found / periods[:, None], 8.0) ** _DISPERSION_POWERS
    steps = (edges[1:] - edges[:-1])[..., None] * (typical_drift * _DRIFTS)
    gained = counts[..., None] / dispersion

    # Arrays run over periods, series, settings and trends. The gamma's shape is the same for every trend.
    evidence = np.full(dispersion.shape, _FIRST_EVIDENCE)
    seen = (evidence / (found + _FIRST_EVIDENCE) * dispersion)[..., None].repeat(len(PRIOR_WEIGHTS), axis=2)
    evidence_before, expected = np.empty(steps.shape), np.empty((len(counts), *seen.shape))
    for period in range(len(counts)):
        kept = 1 / (1 + evidence * steps[period])
        evidence = np.multiply(evidence, kept, out=evidence_before[period]) + gained[period]
        seen *= kept[..., None]
        np.divide(exposure[period], seen, out=expected[period])
        seen += exposure[period]

    score = _score(counts, expected, evidence_before, dispersion, found[:, 0]).swapaxes(1, 2)
    weight = (np.exp(score - score.max(axis=(1, 2), keepdims=True)) * PRIOR_WEIGHTS[:, None]).reshape(
        len(series), -1
    )
    level = ((evidence * dispersion)[..., None] / seen).swapaxes(1, 2).reshape(len(series), -1)
    return Posterior(weight / weight.sum(axis=1, keepdims=True), level, evidence, dispersion)


@np.errstate(divide="ignore")
def _score(counts: Floats, expected: Floats, evidence: Floats, dispersion: Floats, found: Floats) -> Floats:
    """The log-likelihood, less a constant. `expected` is the mean over the evidence and the dispersion."""
    periods, series = counts.shape
    by_row, limit = counts.ravel(), np.tile(found + _MOST_FACTORS, periods)
    # For a small whole count, the gamma functions come to a product, which is several times quicker.
    is_product = (by_row == np.rint(by_row)) & (by_row <= np.minimum(_MOST_FACTORS, 600 / np.log(limit)))
    order = np.argsort(np.where(is_product, -by_row, -np.inf), kind="stable")
    terms = np.empty((periods * series, *expected.shape[2:]))
    expected, evidence = expected.reshape(terms.shape), evidence.reshape(len(terms), -1, 1)
    for first in range(0, len(order), _ROWS_AT_ONCE):
        rows = order[first : first + _ROWS_AT_ONCE]
        own, size = dispersion[rows % series, :, None], expected[rows]
        size *= own
        excess = size + (own - 1)
        size *= evidence[rows]
        size /= excess
        spread = excess + 1
        ratio = np.divide(excess, spread, out=excess)
        term = np.multiply(np.log(spread, out=spread), size, out=spread)
        _subtract_rising(term, size, ratio, by_row[rows], int((~is_product[rows]).sum()))
        terms[rows] = term
    return np.asarray(-terms.reshape(periods, series, *terms.shape[1:]).sum(axis=0))


def _subtract_rising(term: Floats, size: Floats, ratio: Floats, counts: Floats, others: int) -> None:
    """Subtracts log(ratio^count Gamma(size + count) / Gamma(size)) in each row.

    After the first `others`, the counts are whole and fall.
    """
    if others:
        count, own = counts[:others, None, None], size[:others]
        term[:others] -= gammaln(own + count) - gammaln(own) + count * np.log(ratio[:others])
    whole = counts[others:].tolist()
    if going := bisect_left(whole, 0, key=neg):
        some = slice(others, others + going)
        ratio = ratio[some]
        factor = size[some] * ratio
        left = product = factor.copy()
        for taken in range(1, int(whole[0])):
            if whole[going - 1] <= taken:
                going = bisect_left(whole, -taken, key=neg)
                factor, ratio, left = factor[:going], ratio[:going], left[:going]
            factor += ratio
            left *= factor
        term[some] -= np.log(product, out=product)


def _periods(cum_time: Floats, cum_counts: Floats) -> tuple[Floats, Floats]:
    """The times, which end at 1, and the counts. A long series has its periods joined, the old ones most."""
    periods = len(cum_time)
    if periods > MOST_PERIODS:
        rank = np.arange(MOST_PERIODS)
        age = rank + np.rint((periods - MOST_PERIODS) * (rank / MOST_PERIODS) ** 2).astype(np.int64)
        kept = periods - 1 - age[::-1]
        cum_time, cum_counts = cum_time[kept], cum_counts[kept]
    return cum_time / cum_time[-1], cum_counts
