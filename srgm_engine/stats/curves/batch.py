"""Many series in one pair of arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints

# The most periods, padding included, that are worked on at once.
_CHUNK = 150_000
# Larger arrays go back to the system when they are freed, and cost more to fetch again than they save.
_MOST_SERIES = 1_250


def of_like_length(rows: Ints, lengths: Ints) -> Iterator[Ints]:
    """The rows from short to long, in groups that are small enough to keep memory bounded."""
    order = lengths.argsort(kind="stable")
    while order.size:
        own = lengths[order[:_MOST_SERIES]]
        size = int((own * np.arange(1, len(own) + 1)).searchsorted(_CHUNK, "right")) or 1
        yield rows[order[:size]]
        order = order[size:]


@dataclass(frozen=True)
class Batch:
    """Cumulative times and counts, one series a row; short rows repeat their last value.

    With `exact`, each column is one failure, and `observed_until` is when the watching stopped.
    """

    time: Floats
    counts: Floats
    length: Ints
    exact: bool = False
    observed_until: Floats | None = None

    @classmethod
    def of(cls, series: Sequence[tuple[Floats, Floats]]) -> "Batch":
        """From pairs of cumulative time and cumulative count."""
        times, counts = [time for time, _ in series], [counts for _, counts in series]
        lengths = list(map(len, times))
        if lengths != list(map(len, counts)):
            raise ValueError("A series needs one count for each time.")
        return cls._packed(times, counts, np.array(lengths, dtype=np.int64))

    @classmethod
    def _packed(cls, times: Sequence[Floats], counts: Sequence[Floats], length: Ints) -> "Batch":
        """From the series end to end."""
        last = np.cumsum(length)[:, None] - 1
        # An empty series points at the zero that is appended below.
        index = np.minimum(last - length[:, None] + np.arange(1, length.max(initial=1) + 1), last)
        index[length == 0] = -1
        time, count = (
            np.concatenate([*rows, [0.0]], dtype=np.float64).take(index) for rows in (times, counts)
        )
        return cls(time, count, length)

    def __len__(self) -> int:
        return len(self.length)

    def take(self, rows: Ints | Bools | slice) -> "Batch":
        """The given series, without the padding that none of them needs."""
        length = self.length[rows]
        width = int(length.max(initial=1))
        until = None if self.observed_until is None else self.observed_until[rows]
        return Batch(self.time[rows, :width], self.counts[rows, :width], length, self.exact, until)

    def only(self, kept: Bools) -> "Batch":
        """With only these periods. Each takes in those that were dropped before it."""
        return self._packed([self.time[kept]], [self.counts[kept]], np.count_nonzero(kept, axis=1))

    def with_empty_runs_joined(self) -> "Batch":
        """Each run of periods without a defect as one period, which leaves the likelihood as it is."""
        empty = self.new.T == 0
        used = np.arange(empty.shape[1]) < self.length[:, None]
        inside = empty[:, :-1] & empty[:, 1:] & used[:, 1:]
        if not inside.any():
            return self
        used[:, :-1] &= ~inside
        return self.only(used)

    def chunks(self, wanted: Bools | None = None) -> Iterator[tuple[Ints, "Batch"]]:
        """The wanted rows, in groups `of_like_length`."""
        rows = np.arange(len(self)) if wanted is None else wanted.nonzero()[0]
        if 0 < len(rows) == len(self) <= _MOST_SERIES and self.time.size <= _CHUNK:
            yield rows, self
            return
        for chunk in of_like_length(rows, self.length[rows]):
            yield chunk, self.take(chunk)

    @property
    def found(self) -> Floats:
        return self.counts[:, -1]

    @cached_property
    def end(self) -> Floats:
        """When each series stops."""
        last = self.time[:, -1]
        return last if self.observed_until is None else np.fmax(last, self.observed_until)

    @cached_property
    def new(self) -> Floats:
        """The count of each period, shaped (periods, series)."""
        new = np.array(self.counts.T, dtype=np.float64, order="C")
        new[1:] -= self.counts.T[:-1]
        return new

    @cached_property
    def unit_time(self) -> Floats:
        """Time as a share of each series' end, shaped (periods, series)."""
        return np.asarray(np.divide(self.time.T, self.end, order="C"))
