"""The predictive distribution of further defects, held as a fixed number of equally likely futures."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.predictive.counts import count_at_rank, probability_at_most, skewed
from srgm_engine.stats.predictive.posterior import DRIFT, weigh
from srgm_engine.stats.predictive.shapes import growth

FUTURES = 1024
# Beyond it, too few futures lie outside an interval to place its limits.
HIGHEST_LEVEL = 0.99
_RANKS = (np.arange(FUTURES) + 0.5) / FUTURES


def _shuffled_ranks(step: float) -> Floats:
    """The ranks in an order that an irrational step spreads evenly against every other such order."""
    return _RANKS[np.argsort(np.argsort(np.arange(FUTURES) * step % 1))]


# The futures are the same for all data, so nothing is random. The drift takes a step at each knot, and
# its clock is log time: the test process changes as much from 1 to 2 as from 2 to 4.
_CLOCK = 3.0 * np.linspace(0, 1, 21) ** 2
_KNOTS = np.exp(_CLOCK[:-1])
_MIDDLES = (_CLOCK[:-1] + _CLOCK[1:]) / 2
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79)
_COUNT_RANKS, *_OTHER_RANKS = (_shuffled_ranks(np.sqrt(prime)) for prime in _PRIMES)
_LEVEL_SCORES, *_WALK_SCORES = ndtri(_OTHER_RANKS)
_VARIANCES, _COMPONENTS = np.linalg.eigh(np.minimum.outer(_MIDDLES, _MIDDLES))
_WALKS = (_COMPONENTS * np.sign(_COMPONENTS[0]) * np.sqrt(_VARIANCES))[:, ::-1] @ np.array(_WALK_SCORES)
_KNOT_GROWTH = growth(_KNOTS[:-1], _KNOTS[1:])
# Further normal scores, each independent of all the others.
SIZE_SCORES, CLOSING_SCORES, LUCK_SCORES, FIELD_SCORES = (
    ndtri(_shuffled_ranks(np.sqrt(prime))) for prime in (83, 89, 97, 101)
)


@dataclass(frozen=True)
class Futures(ABC):
    """Arrays of futures have one row for each horizon asked for, and one column for each future.

    A horizon is an amount of further testing, in the unit of the data.
    """

    elapsed: float
    found: float
    dispersion: Floats

    @abstractmethod
    def expected(self, horizons: Floats) -> Floats:
        """Each future's mean number of further defects."""

    def counts(self, expected: Floats, share: float = 1.0) -> Floats:
        """Each future's whole number of defects, given its mean. A `share` of all defects clusters less."""
        return count_at_rank(_COUNT_RANKS, expected, 1 + share * (self.dispersion - 1))

    def probability_at_most(self, count: float, horizon: float) -> float:
        expected = self.expected(np.array([horizon]))[0]
        return float(probability_at_most(count, expected, self.dispersion).mean())

    def limit(self, probability: float, horizon: float) -> int:
        """The least count that is not exceeded with that probability. For tails too far for `interval`."""
        expected = self.expected(np.array([horizon]))[0]
        ceiling = int((expected.mean() + 1) / (1 - probability))  # Markov's inequality
        return bisect_left(
            range(ceiling),
            probability,
            key=lambda n: probability_at_most(n, expected, self.dispersion).mean(),
        )


@dataclass(frozen=True)
class Forecast(Futures):
    """From a release's own periods alone."""

    _trend: Ints
    _levels: Floats
    _by_knot: Floats

    @classmethod
    def of(
        cls, cum_time: Floats, cum_counts: Floats, level_doubt: float = 0.0, typical_drift: float = DRIFT
    ) -> Self:
        """From one or more periods with rising times above 0. Counts may be fractional.

        `level_doubt` is a relative standard error of the recent counts themselves.
        """
        posterior = weigh(cum_time, cum_counts, typical_drift)
        chosen = np.searchsorted(np.cumsum(posterior.weight), _RANKS)
        trend, drift = posterior.trend[chosen], posterior.drift[chosen]
        spread = np.sqrt(1 / posterior.evidence[chosen] + level_doubt**2)
        level = posterior.level[chosen] * np.maximum(1 + spread * skewed(_LEVEL_SCORES, 2 * spread), 0)
        levels = level * np.exp(np.sqrt(drift) * _WALKS - drift * _MIDDLES[:, None] / 2)
        by_knot = np.zeros(levels.shape)
        np.cumsum(levels[:-1] * _KNOT_GROWTH[:, trend], axis=0, out=by_knot[1:])
        return cls(
            float(cum_time[-1]), float(cum_counts[-1]), posterior.dispersion[chosen], trend, levels, by_knot
        )

    def expected(self, horizons: Floats) -> Floats:
        times = 1 + horizons / self.elapsed
        knot = np.searchsorted(_KNOTS, times, side="right") - 1
        return self._by_knot[knot] + self._levels[knot] * growth(_KNOTS[knot], times)[:, self._trend]


def interval(counts: Floats, level: float) -> Floats:
    """The low limit, median and high limit along the first axis, in place of the futures along the last."""
    outside = int(FUTURES * (1 - level) / 2)
    return np.moveaxis(np.sort(counts)[..., [outside, FUTURES // 2, -1 - outside]], -1, 0)


def scores_of(values: Floats) -> Floats:
    """A normal score for each future, in the order of its value."""
    return np.asarray(ndtri(_RANKS[np.argsort(np.argsort(values, kind="stable"))]))


def factors(scores: Floats, variance: float) -> Floats:
    """Turns normal scores into gamma factors with mean 1."""
    spread = np.sqrt(np.array(variance))
    return np.asarray(np.maximum(1 + spread * skewed(scores, 2 * spread), 0))
