"""How fast open defects are closed, by their age: a piecewise constant hazard."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES, FUTURES

# The closing rate is constant between these ages, in weeks, and is learnt from the last RATE_WEEKS.
_AGES = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 1e4])
RATE_WEEKS = 39
# Each age's rate is drawn towards that of all ages, as if it had this many closings at that rate.
_PRIOR_CLOSINGS = 0.3
# One severity's rates are drawn towards those of all, as if it had this many closings at those.
_SEVERITY_CLOSINGS = 10
# The standard deviation of the logarithm of the rates to come. It is judgement.
_RATE_DOUBT = 0.4
_SPEEDS = np.exp(_RATE_DOUBT * CLOSING_SCORES)
_TYPICAL_SPEEDS = np.quantile(_SPEEDS, (np.arange(16) + 0.5) / 16)


class ClosingRates(NamedTuple):
    """For each span of ages, the share of the open defects that is closed in a week: the hazard."""

    rates: Floats

    @classmethod
    def of(cls, ages: Floats, lives: Floats) -> Self:
        """Both are weeks since each defect was filed: until now, and until it was closed or else infinite."""
        closed, exposure = _closings_and_exposure(ages, lives)
        mean_life = (exposure.sum() + 1) / (closed.sum() + 0.5)
        rates = (closed + _PRIOR_CLOSINGS) / (exposure + _PRIOR_CLOSINGS * mean_life)
        # An age that no defect has reached takes the rate of the one before it.
        return cls(rates[np.maximum.accumulate(np.arange(len(rates)) * (exposure > 0))])

    def of_some(self, ages: Floats, lives: Floats) -> Self:
        """The rates of one severity, where these are those of all."""
        closed, exposure = _closings_and_exposure(ages, lives)
        factor = (closed.sum() + _SEVERITY_CLOSINGS) / (exposure @ self.rates + _SEVERITY_CLOSINGS)
        return self._replace(
            rates=(closed + _SEVERITY_CLOSINGS) / (exposure + _SEVERITY_CLOSINGS / (factor * self.rates))
        )

    def hazard(self, ages: Floats, later_ages: Floats) -> Floats:
        """The cumulative hazard from each age to its later one."""
        return self._hazard(later_ages) - self._hazard(ages)

    def chance_open(self, ages: Floats, later_ages: Floats) -> Floats:
        """For each defect that is open at its age, the probability that it still is at its later age."""
        return np.asarray(np.exp(-self.hazard(ages, later_ages)[:, None] * _TYPICAL_SPEEDS).mean(axis=1))

    def ages_when_closed(self, ages: Floats, numbers: Iterable[int]) -> Floats:
        """For each open defect and each future. Defects with different `numbers` close independently."""
        luck = np.reshape([_luck(number) for number in numbers], (-1, FUTURES))
        hazard = self._hazard(ages)[:, None] + luck / _SPEEDS
        return np.asarray(np.interp(hazard, self._hazard(_AGES), _AGES))

    def still_open(self, ages: Floats, weeks: Floats) -> Floats:
        """How many of the open defects of these ages are expected to be open after each number of weeks."""
        days, counts = np.unique(np.ceil(7 * ages), return_counts=True)
        return np.asarray(np.exp(self._hazard(days / 7) - self._hazard(days / 7 + weeks[:, None])) @ counts)

    def share_open(self, weeks: Floats) -> Floats:
        """The share of the defects that come evenly over each number of weeks, and are open at their end."""
        return np.asarray(np.exp(-self._hazard(weeks[:, None] * np.linspace(0.01, 0.99, 50))).mean(axis=1))

    def _hazard(self, ages: Floats) -> Floats:
        return np.asarray(np.interp(ages, _AGES, np.cumsum(np.append(0.0, self.rates * np.diff(_AGES)))))


def _closings_and_exposure(ages: Floats, lives: Floats) -> tuple[Floats, Floats]:
    """For each span of ages, in the last RATE_WEEKS: the closings, and the weeks that defects were open."""
    since, until = np.maximum(ages - RATE_WEEKS, 0), np.minimum(ages, lives)
    exposure = np.diff(_time_up_to_each_age(until) - _time_up_to_each_age(np.minimum(since, until)))
    closed = np.histogram(lives[(lives <= ages) & (lives >= since)], _AGES)[0]
    return closed.astype(np.float64), exposure.round(6)


def _time_up_to_each_age(ends: Floats) -> Floats:
    """For each of _AGES, the sum of min(end, age)."""
    ends = np.sort(ends)
    below = ends.searchsorted(_AGES)
    return np.asarray(np.cumsum(np.append(0.0, ends))[below] + _AGES * (len(ends) - below))


@lru_cache(maxsize=4096)
def _luck(defect: int) -> Floats:
    """In each future, the hazard that this defect outlasts. It is exponential, and the same every night."""
    ranks = (np.random.default_rng(defect).permutation(FUTURES) + 0.5) / FUTURES
    return np.asarray(-np.log(ranks))
