"""Many series, each cut short after some of its weeks: what each fit sees."""

from collections.abc import Callable, Sequence
from operator import attrgetter

import numpy as np

from srgm_engine.stats import trend
from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.curves.batch import Batch, of_like_length
from srgm_engine.stats.series import Series


class Prefixes:
    """The arrays have one row for each week of each series, in the order given."""

    def __init__(self, series: Sequence[Series], history: Sequence[int], last: Sequence[int] = ()) -> None:
        """Each series has a row for each of its `history` weeks up to its `last`; 0 is its newest."""
        numbers: dict[Series, int] = {}
        which = np.array([numbers.setdefault(each, len(numbers)) for each in series], int)
        self._distinct = distinct = list(numbers)
        self._lengths: Ints = np.array([len(each.effort) for each in distinct], int)
        self._starts = starts = self._lengths.cumsum() - self._lengths
        rows = np.array(history, int)
        self.owner: Ints = np.arange(len(series)).repeat(rows)
        newest = np.where(last, last, self._lengths[which]) if any(last) else self._lengths[which]
        self.week: Ints = np.arange(len(self.owner)) + (newest - rows.cumsum() + 1)[self.owner]
        which = which[self.owner]
        self._cell = starts[which] + self.week - 1
        is_exact = np.array([each.exact for each in distinct], bool)
        self.exact = is_exact[which]

        self._effort = self._joined(attrgetter("effort"))
        time, counts = self._joined(attrgetter("cum_time")), self._joined(attrgetter("cum_counts"))
        # A week without effort joins a neighbour, but failures that came together stay apart.
        is_period = (self._effort > 0) | is_exact.repeat(self._lengths)
        self._time, self._counts = time[is_period], counts[is_period]
        periods_before = np.concatenate([[0], is_period.cumsum()])
        self._first = periods_before[starts[which]]
        self.periods: Ints = periods_before[self._cell + 1] - self._first
        self.found, self.time = counts[self._cell], time[self._cell]
        until = np.array([each.observed_until for each in distinct])[which]
        self.is_whole = self.week == self._lengths[which]
        self.end = np.where(self.exact & self.is_whole, until, self.time)

    def laplace(self) -> Floats:
        """The Laplace factor of each row's counts."""
        counts = self._joined(attrgetter("counts"))
        factors = np.empty(len(counts))
        for length in set(self._lengths.tolist()):
            cells = self._starts[self._lengths == length, None] + np.arange(length)
            factors[cells] = trend.laplace(self._effort[cells], counts[cells])
        return np.asarray(factors[self._cell])

    def at_week(self, weekly: Callable[[Series], Floats]) -> Floats:
        return np.asarray(self._joined(weekly)[self._cell])

    def _joined(self, weekly: Callable[[Series], Floats]) -> Floats:
        return np.concatenate([np.zeros(0), *map(weekly, self._distinct)])

    def chunks(self, rows: Ints) -> list[Ints]:
        """Rows of like length together, so that one long release does not pad all the short ones."""
        kinds = [rows[~self.exact[rows]], rows[self.exact[rows]]] if self.exact.any() else [rows]
        return [chunk for own in kinds for chunk in of_like_length(own, self.periods[own])]

    def batch(self, chunk: Ints) -> Batch:
        length, exact = self.periods[chunk], bool(self.exact[chunk[0]])
        column, last = np.arange(length[-1]), length[:, None] - 1
        cell = self._first[chunk, None] + np.minimum(column, last)
        counts = np.where(column < last, self._counts.take(cell), self.found[chunk, None])
        return Batch(self._time.take(cell), counts, length, exact, self.end[chunk] if exact else None)
