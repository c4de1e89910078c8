"""Lines an earlier release up with this one, so that both can be counted in the same periods."""

from typing import NamedTuple

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.periods import join_idle_weeks

# With no end to go by, releases age at different speeds, so an earlier one is tried at each of these.
_AGES = np.array([1.0, 0.6, 1.6, 0.4, 2.5, 0.25, 4.0])
# The recent past is this share of the testing so far, but between 2 and 13 periods.
_RECENT_SHARE, _RECENT_PERIODS = 0.15, (2, 13)


class Track(NamedTuple):
    """A running total along a clock, such as days or test hours. Both start at 0."""

    clock: Floats
    total: Floats

    @classmethod
    def of_days(cls, daily: Floats) -> "Track":
        """With a clock in weeks."""
        return cls(np.arange(len(daily) + 1) / 7, np.cumsum(np.append(0.0, daily)))

    @classmethod
    def of_periods(cls, effort: Floats, counts: Floats) -> "Track":
        return cls(*(np.concatenate([[0.0], each]) for each in join_idle_weeks(effort, counts)))

    @property
    def length(self) -> float:
        return float(self.clock[-1])

    def between(self, edges: Floats) -> Floats:
        """The amounts between the edges along the last axis; NaN where the track has ended."""
        totals = np.interp(edges, self.clock, self.total)
        return np.diff(np.where(edges > self.length * (1 + 1e-9), np.nan, totals))


class Periods(NamedTuple):
    """A release's periods, as edges on its clock: `past` from 0 to now, and `ahead` from now, as 0."""

    past: Floats
    ahead: Floats

    @property
    def now(self) -> float:
        return float(self.past[-1])

    @property
    def recency(self) -> Floats:
        """How much each past period says about the present."""
        count = len(self.past) - 1
        periods_ago = (self.now - self.past[1:]) * count / (self.now or 1)
        return np.asarray(np.exp(-periods_ago / np.clip(_RECENT_SHARE * count, *_RECENT_PERIODS)))


class Lineup(NamedTuple):
    """The same edges on an earlier release's clock, with one row for each way of lining it up."""

    past: Floats
    ahead: Floats
    # How many times as long its periods are.
    past_stretch: Floats
    ahead_stretch: float


def on_the_start(periods: Periods) -> Lineup:
    past = _AGES[:, None] * periods.past
    return Lineup(past, past[:, -1:] + periods.ahead, _AGES, 1.0)


def on_the_end(periods: Periods, left: float, length: float, starts_too: bool) -> Lineup:
    """`left` is this release's way to its end, and `length` the earlier one's whole way."""
    stretch = length / (periods.now + left) if starts_too else 1.0
    now = length - stretch * left
    past, ahead = now + stretch * (periods.past - periods.now), now + stretch * periods.ahead
    return Lineup(past[None], ahead[None], np.array([stretch]), stretch)


class Precedent(NamedTuple):
    """An earlier release's defects in this one's periods, at its own rate. One row for each line-up."""

    past: Floats
    ahead: Floats
    stretch: Floats

    @classmethod
    def of(cls, found: Track, lineup: Lineup) -> "Precedent":
        past = found.between(lineup.past) / lineup.past_stretch[:, None]
        return cls(past, found.between(lineup.ahead) / lineup.ahead_stretch, lineup.past_stretch)

    @property
    def is_known(self) -> bool:
        """Whether it has come far enough to say anything about the coming periods."""
        return bool(np.isfinite(self.ahead[:, 0]).any())
