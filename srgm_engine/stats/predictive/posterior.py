"""Weighs every combination of trend, drift and clustering by how well it foresaw each next period.

Defects arrive at the rate level * trend(t). The level drifts as a random walk and is tracked by a gamma
filter. Counts are negative binomial: variance = dispersion * mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.predictive.shapes import PRIOR_WEIGHTS, growth

# Tuned: the typical variance that the log level gains over the testing done so far.
DRIFT = 0.2
MOST_PERIODS = 30
# Some releases keep to their curve, and some hardly at all.
_DRIFT_STEPS = np.array([0.04, 0.6, 16.0])
_DISPERSION_STEPS = 6
# Half a defect, as in Jeffreys' prior for a Poisson rate.
_FIRST_EVIDENCE = 0.5


@dataclass(frozen=True)
class Posterior:
    """One value per hypothesis. The level now is gamma with this `level` as mean and `evidence` as shape."""

    weight: Floats
    trend: Ints
    drift: Floats
    dispersion: Floats
    level: Floats
    evidence: Floats


def weigh(cum_time: Floats, cum_counts: Floats, typical_drift: float) -> Posterior:
    edges, counts = _periods(cum_time, cum_counts)
    exposure = np.maximum(growth(edges[:-1], edges[1:]), 1e-100)
    found = float(counts.sum())
    dispersions = np.geomspace(1, max(8.0, found / len(counts)), _DISPERSION_STEPS)
    drift, dispersion = (grid.ravel() for grid in np.meshgrid(typical_drift * _DRIFT_STEPS, dispersions))

    # The gamma's shape is the same for every trend; its rate has a row for each.
    evidence = np.full(drift.shape, _FIRST_EVIDENCE)
    seen = np.tile(evidence / (found + _FIRST_EVIDENCE), (exposure.shape[1], 1))
    worth = exposure[:, :, None] / dispersion
    steps = np.diff(edges)[:, None] * drift
    evidence_before, level_before = np.empty(steps.shape), np.empty(worth.shape)
    for period, count in enumerate(counts):
        level_before[period] = evidence / seen
        kept = 1 / (1 + evidence * steps[period])
        evidence_before[period] = evidence * kept
        evidence = evidence_before[period] + count / dispersion
        seen = seen * kept + worth[period]

    mean = level_before * exposure[:, :, None]
    excess = dispersion - 1 + mean / evidence_before[:, None, :]
    size, observed = mean / excess, counts[:, None, None]
    fit = gammaln(observed + size) - gammaln(size) + observed * np.log(excess)
    fit -= (observed + size) * np.log1p(excess)
    score = fit.sum(axis=0)
    weight = np.exp(score - score.max()) * PRIOR_WEIGHTS[:, None]

    trends = len(weight)
    return Posterior(
        weight=(weight / weight.sum()).ravel(),
        trend=np.repeat(np.arange(trends), drift.size),
        drift=np.tile(drift, trends),
        dispersion=np.tile(dispersion, trends),
        level=(evidence / seen).ravel(),
        evidence=np.tile(evidence, trends),
    )


def _periods(cum_time: Floats, cum_counts: Floats) -> tuple[Floats, Floats]:
    """Edges from 0 to 1 and the counts between. A long series has its periods joined, the old ones most."""
    periods = len(cum_time)
    if periods > MOST_PERIODS:
        rank = np.arange(MOST_PERIODS)
        age = rank + np.rint((periods - MOST_PERIODS) * (rank / MOST_PERIODS) ** 2).astype(np.int64)
        kept = periods - 1 - age[::-1]
        cum_time, cum_counts = cum_time[kept], cum_counts[kept]
    return np.append(0.0, cum_time / cum_time[-1]), np.diff(cum_counts, prepend=0.0)
