"""The predictive distribution of further defects, held as a fixed number of equally likely futures."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np
from scipy.special import ndtri

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.predictive.counts import at_least_within, count_at_rank, probability_at_most, skewed
from srgm_engine.stats.predictive.posterior import DRIFT, DRIFT_STEPS, SETTINGS, weigh
from srgm_engine.stats.predictive.shapes import PRIOR_WEIGHTS, curves_at, growth_between, growth_from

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
_KNOT_CURVES = curves_at(_KNOTS)
# Up to each knot from the one before.
_KNOT_GROWTH = growth_between(np.append(1.0, _KNOTS))
_TREND_OF, _SETTING_OF = np.divmod(np.arange(len(PRIOR_WEIGHTS) * SETTINGS), SETTINGS)
_WALK_OF = _SETTING_OF % len(DRIFT_STEPS) * FUTURES
_COUNT_SCORES = ndtri(_COUNT_RANKS)
# Further normal scores, each independent of all the others.
SIZE_SCORES, CLOSING_SCORES, FIELD_SCORES, UPDATE_SCORES = (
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
        return whole_counts(expected, 1 + share * (self.dispersion - 1))

    def probability_at_most(self, count: float, horizon: float) -> float:
        expected = self.expected(np.array([horizon]))[0]
        return float(probability_at_most(count, expected, self.dispersion).mean())

    def chance_of_so_few(self, count: float, expected: Floats, tail: float) -> float:
        """Of at most `count`, given each future's mean; or a lower bound if even that is not under `tail`."""
        bound = at_least_within(np.floor(count) + 1 - expected, expected * self.dispersion)
        return bound if bound >= tail else float(probability_at_most(count, expected, self.dispersion).mean())

    def is_too_many(self, count: int, horizon: float, tail: float) -> bool:
        """Whether the chance of so many is at most `tail`."""
        expected = self.expected(np.array([horizon]))[0]
        if at_least_within(expected - (count - 1), expected * self.dispersion) > tail:
            return False
        return bool(probability_at_most(count - 1, expected, self.dispersion).mean() >= 1 - tail)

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

    _paths: "_Paths"

    @classmethod
    def of(
        cls, cum_time: Floats, cum_counts: Floats, level_doubt: float = 0.0, typical_drift: float = DRIFT
    ) -> Self:
        """From one or more periods with rising times above 0. Counts may be fractional.

        `level_doubt` is a relative standard error of the recent counts themselves.
        """
        return cls.of_each([(cum_time, cum_counts)], np.array([level_doubt]), typical_drift)[0]

    @classmethod
    def of_each(
        cls, series: Sequence[tuple[Floats, Floats]], level_doubts: Floats, typical_drift: float = DRIFT
    ) -> list[Self]:
        paths = _Paths.of(series, level_doubts[:, None], typical_drift)
        return [
            cls(float(time[-1]), float(counts[-1]), paths.dispersion[row], paths.only(row))
            for row, (time, counts) in enumerate(series)
        ]

    def expected(self, horizons: Floats) -> Floats:
        return self._paths.expected(1 + horizons / self.elapsed)


def limits_of_each(series: Sequence[tuple[Floats, Floats]], horizons: Floats, level: float) -> Floats:
    """The `interval` of each series' `Forecast` at its own horizon."""
    paths = _Paths.of(series, 0.0, DRIFT)
    expected = paths.expected(1 + horizons / [time[-1] for time, _ in series])
    return interval(count_at_rank(_COUNT_RANKS, expected, 1 + (paths.dispersion - 1), _COUNT_SCORES), level)


@dataclass
class _Paths:
    """The rate of each future (columns) of some series (rows)."""

    dispersion: Floats
    trend: Ints
    level: Floats
    # The level's factor at each knot is in this column of `walks`.
    walk: Ints
    walks: Floats
    # A cache of the factors and of the growth up to each knot, filled as far as it has been needed.
    _so_far: tuple[Floats, Floats] = (np.empty(0), np.empty(0))

    @classmethod
    def of(
        cls, series: Sequence[tuple[Floats, Floats]], level_doubt: Floats | float, typical_drift: float
    ) -> Self:
        posterior, rows = weigh(series, typical_drift), np.arange(len(series))[:, None]
        chosen = np.array([each.searchsorted(_RANKS) for each in posterior.weight.cumsum(axis=1)])
        setting = _SETTING_OF.take(chosen) + rows * SETTINGS
        spread = np.sqrt(1 / posterior.evidence + level_doubt**2).take(setting)
        level = posterior.level.take(chosen + rows * len(_TREND_OF))
        level *= np.maximum(1 + spread * skewed(_LEVEL_SCORES, 2 * spread), 0)
        walk = _WALK_OF.take(chosen) + np.arange(FUTURES)
        return cls(
            posterior.dispersion.take(setting), _TREND_OF.take(chosen), level, walk, _drifted(typical_drift)
        )

    def only(self, row: int) -> "_Paths":
        own = slice(row, row + 1)
        return _Paths(self.dispersion[own], self.trend[own], self.level[own], self.walk[own], self.walks)

    def expected(self, times: Floats) -> Floats:
        """By many times for one series, or by one time for each."""
        knot, rows = _KNOTS.searchsorted(times, side="right") - 1, np.arange(len(times))
        walks, by_knot = self._through(knot.max(initial=0) + 1)
        beyond = growth_from(_KNOT_CURVES[knot], times)
        beyond = (
            beyond.take(self.trend[0], axis=1) if len(self.trend) == 1 else beyond[rows[:, None], self.trend]
        )
        own = knot, rows % len(self.trend)
        beyond *= walks[own]
        beyond += by_knot[own]
        return np.asarray(np.multiply(beyond, self.level, out=beyond))

    def _through(self, knots: int) -> tuple[Floats, Floats]:
        if len(self._so_far[0]) < knots:
            walks = self.walks[:knots].take(self.walk, axis=1)
            by_knot = _KNOT_GROWTH[:knots].take(self.trend, axis=1)
            by_knot[1:] *= walks[:-1]
            # NumPy's cumsum is slow along this axis.
            for earlier, later in pairwise(by_knot):
                later += earlier
            self._so_far = walks, by_knot
        return self._so_far


@lru_cache
def _drifted(typical_drift: float) -> Floats:
    """The level's factor at each knot (rows): each future's under the least drift, then under the next."""
    drifts = typical_drift * DRIFT_STEPS
    return np.hstack([np.exp(np.sqrt(drift) * _WALKS - drift * _MIDDLES[:, None] / 2) for drift in drifts])


def whole_counts(expected: Floats, dispersion: Floats | float) -> Floats:
    """Each future's negative binomial count, given its mean."""
    dispersion = np.full(FUTURES, dispersion) if isinstance(dispersion, float) else dispersion
    return count_at_rank(_COUNT_RANKS, expected, dispersion, _COUNT_SCORES)


def interval(counts: Floats, level: float) -> Floats:
    """The low limit, median and high limit along the first axis, in place of the futures along the last."""
    outside = int(FUTURES * (1 - level) / 2)
    ordered = np.sort(counts)
    return np.array([ordered[..., place] for place in (outside, FUTURES // 2, -1 - outside)])


def medians(values: Floats) -> Floats:
    """Over the futures. Sorting is several times quicker than NumPy's own median."""
    ordered = np.sort(values)
    return np.asarray((ordered[..., FUTURES // 2 - 1] + ordered[..., FUTURES // 2]) / 2)


def scores_of(values: Floats) -> Floats:
    """A normal score for each future, in the order of its value."""
    return np.asarray(ndtri(_RANKS[np.argsort(np.argsort(values, kind="stable"))]))


def factors(scores: Floats, variance: float) -> Floats:
    """Turns normal scores into gamma factors with mean 1."""
    spread = np.sqrt(np.array(variance))
    return np.asarray(np.maximum(1 + spread * skewed(scores, 2 * spread), 0))
