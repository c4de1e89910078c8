"""Brings figures that span the running week into line with the defects that it already has."""

import math
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import Futures


class RunningWeek(NamedTuple):
    found: float
    # How far those are above the week's median. The rest of the week is still to come, so limits move too.
    excess: float

    @classmethod
    def of(cls, defects: float, forecast: Futures, effort: float) -> Self:
        """`effort` is the testing of the whole week."""
        if not (found := math.ceil(defects)):
            return cls(0, 0)
        median = np.median(forecast.counts(forecast.expected(np.array([effort]))))
        return cls(found, max(found - math.floor(median), 0))

    def lift(self, defects: Floats) -> Floats:
        return np.maximum(defects + self.excess, self.found)
