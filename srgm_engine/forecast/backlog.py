"""Forecasts a backlog, be it one release's or a whole project's, from how its defects have been closed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.backlog import FADING, BacklogModel, Cycle, open_counts_at_capacity
from srgm_engine.stats.predictive.closing_rates import ClosingRates
from srgm_engine.stats.predictive.distribution import Futures
from srgm_engine.stats.predictive.own_record import fading


@dataclass(frozen=True)
class ComingPeriods:
    """`ends` and `ship` are weeks from now. `found` is each future's mean of new defects by each end."""

    ends: Floats
    ship: float
    arrivals: Futures
    found: Floats


@dataclass(frozen=True)
class BacklogForecaster:
    # The cycle that is under way, and then the earlier ones. `found` has the defects of each.
    cycles: Sequence[Cycle]
    found: Floats
    # Earlier cycles as they stood `weeks` before a count that is known.
    replays: Sequence[Cycle]
    weeks: float

    @cached_property
    def model(self) -> BacklogModel:
        return BacklogModel.of(self.cycles, self.replays, self.weeks)

    @cached_property
    def reports_per_defect(self) -> float:
        """It can exceed 1, because a report that is later rejected is open until then."""
        opened = [np.count_nonzero(each.is_new) for each in self.cycles]
        return float((self._weights @ opened + 1) / (self._weights @ self.found + 1))

    @cached_property
    def critical_per_defect(self) -> float:
        critical = [(each.is_new & each.defects.may_be_critical).sum() for each in self.cycles]
        return float(self._weights @ critical / max(self._weights @ self.found, 1))

    def all_open(self, open_now: float, ages: Floats, coming: ComingPeriods) -> Floats:
        """Each future's count at each end. `ages` are those of today's open defects."""
        new = self.reports_per_defect * np.diff(coming.found, axis=0, prepend=0.0)
        return self.model.counts(open_now, ages, new, coming.ends, coming.ship)

    def new_critical(self, coming: ComingPeriods) -> Floats:
        """The same, for the defects still to come that may be critical. No surge is counted on for them."""
        if not (share := self.critical_per_defect):
            return np.zeros(coming.found.shape)
        still_open = self.model.lasting * self._critical_rates.share_open(coming.ends)
        return coming.arrivals.counts(share * still_open[:, None] * coming.found, min(share, 1))

    def at_capacity(
        self, open_now: float, coming: ComingPeriods, fixes: float, *, is_critical: bool
    ) -> Floats:
        """The same, for all defects or the critical ones, with that many fixes a week."""
        share = self.critical_per_defect if is_critical else self.reports_per_defect
        new = np.diff(
            np.maximum.accumulate(coming.arrivals.counts(share * coming.found)), axis=0, prepend=0.0
        )
        return open_counts_at_capacity(open_now, new, fixes * np.diff(coming.ends, prepend=0.0))

    @cached_property
    def _critical_rates(self) -> ClosingRates:
        critical = [
            each._replace(defects=each.defects.only(each.defects.may_be_critical)) for each in self.cycles
        ]
        tallies = np.tensordot(self._weights, [each.tallies().sum(axis=1) for each in critical], 1)
        return ClosingRates(min(self.model.speed, 1) * self.model.rates.rates).of_some(*tallies)

    @property
    def _weights(self) -> Floats:
        return fading(len(self.cycles), FADING)
