"""How fast open defects are closed, by their age: a piecewise constant hazard."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES, FUTURES

# The closing rate is constant between these ages, in weeks, and is learnt from the last RATE_WEEKS.
_AGES = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 1e4])
_SPANS = np.diff(_AGES)
RATE_WEEKS = 39
# Each age's rate is drawn towards that of all ages, as if it had this many closings at that rate.
_PRIOR_CLOSINGS = 0.3
# One severity's rates are drawn towards those of all, as if it had this many closings at those.
_SEVERITY_CLOSINGS = 10
# The standard deviation of the logarithm of the rates to come. It is judgement.
_RATE_DOUBT = 0.4
_SPEEDS = np.exp(_RATE_DOUBT * CLOSING_SCORES)
_TYPICAL_SPEEDS = np.quantile(_SPEEDS, (np.arange(16) + 0.5) / 16)


class Lifetimes(NamedTuple):
    """When each defect was opened and closed, in weeks on one clock. An open one closes at infinity."""

    opened: Floats
    closed: Floats
    may_be_critical: Bools

    def only(self, chosen: Bools | Ints) -> "Lifetimes":
        # Positions are quicker to take than a mask, which would be searched once for each array.
        rows = chosen.nonzero()[0] if chosen.dtype == bool else chosen
        return Lifetimes(self.opened[rows], self.closed[rows], self.may_be_critical[rows])

    def until(self, week: float) -> "Lifetimes":
        """As they were known at that time."""
        known = self.only(self.opened < week)
        return known._replace(closed=np.where(known.closed < week, known.closed, np.inf))

    def ages_at(self, week: float) -> Floats:
        """The ages of those that are open at that time."""
        return np.asarray(week - self.opened[(self.opened < week) & (self.closed >= week)])

    def tallies(self, edges: Floats, chosen: Bools | bool = True) -> Floats:
        """The closings, and the weeks that defects were open: between each two edges, and by span of ages."""
        opened, closed, _ = self.only(chosen & (self.opened < edges[-1]) & (self.closed >= edges[0]))
        lives, by_edge = np.round(closed - opened, 6), {}
        spans = (_AGES.searchsorted(lives) - 1).clip(0)
        for edge in set(edges):
            ages = np.sort(np.minimum(lives, edge - opened).clip(0))
            below = ages.searchsorted(_AGES)
            # For each of _AGES, the sum of min(a defect's age at the edge, that age).
            exposure = np.cumsum(np.append(0.0, ages))[below] + _AGES * (len(ages) - below)
            by_edge[edge] = np.bincount(spans[closed < edge], minlength=len(_AGES) - 1), np.diff(exposure)
        return np.asarray(np.diff([by_edge[edge] for edge in edges], axis=0).swapaxes(0, 1).round(6))

    def recent_tally(self, week: float, chosen: Bools | bool = True) -> Floats:
        """The `tallies` of the RATE_WEEKS up to that time."""
        return self.tallies(np.array([week - RATE_WEEKS, week]), chosen)[:, 0]


class ClosingRates(NamedTuple):
    """For each span of ages, the share of the open defects that is closed in a week: the hazard."""

    rates: Floats

    @classmethod
    def of(cls, closed: Floats, exposure: Floats) -> Self:
        mean_life = (exposure.sum() + 1) / (closed.sum() + 0.5)
        rates = (closed + _PRIOR_CLOSINGS) / (exposure + _PRIOR_CLOSINGS * mean_life)
        # An age that no defect has reached takes the rate of the one before it.
        return cls(rates[np.maximum.accumulate(np.arange(len(rates)) * (exposure > 0))])

    def of_some(self, closed: Floats, exposure: Floats) -> Self:
        """The rates of one severity, where these are those of all."""
        factor = (closed.sum() + _SEVERITY_CLOSINGS) / (exposure @ self.rates + _SEVERITY_CLOSINGS)
        return self._replace(
            rates=(closed + _SEVERITY_CLOSINGS) / (exposure + _SEVERITY_CLOSINGS / (factor * self.rates))
        )

    def hazard(self, ages: Floats, later_ages: Floats) -> Floats:
        """The cumulative hazard from each age to its later one."""
        return self.cumulative_hazard(later_ages) - self.cumulative_hazard(ages)

    def chance_open(self, ages: Floats, later_ages: Floats) -> Floats:
        """For each defect that is open at its age, the probability that it still is at its later age."""
        return np.asarray(np.exp(-self.hazard(ages, later_ages)[:, None] * _TYPICAL_SPEEDS).mean(axis=1))

    def ages_when_closed(self, ages: Floats, numbers: Iterable[int]) -> Floats:
        """For each open defect and each future. Defects with different `numbers` close independently."""
        luck = np.reshape([_luck(number) for number in numbers], (-1, FUTURES))
        hazard = self.cumulative_hazard(ages)[:, None] + luck / _SPEEDS
        return np.asarray(np.interp(hazard, self.cumulative_hazard(_AGES), _AGES))

    def share_open(self, weeks: Floats) -> Floats:
        """The share of the defects that come evenly over each number of weeks, and are open at their end."""
        return np.asarray(
            np.exp(-self.cumulative_hazard(weeks[:, None] * np.linspace(0.01, 0.99, 50))).mean(axis=1)
        )

    def cumulative_hazard(self, ages: Floats) -> Floats:
        at_ages = np.zeros(len(_AGES))
        at_ages[1:] = (self.rates * _SPANS).cumsum()
        return np.asarray(np.interp(ages, _AGES, at_ages))


@lru_cache(maxsize=4096)
def _luck(defect: int) -> Floats:
    """In each future, the hazard that this defect outlasts. It is exponential, and the same every night."""
    ranks = (np.random.default_rng(defect).permutation(FUTURES) + 0.5) / FUTURES
    return np.asarray(-np.log(ranks))
