"""The defects that will be reported against a release after it ships."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from srgm_engine.group.records import FIELD_WEEKS
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.blend import USUAL_DISPERSION, along
from srgm_engine.stats.predictive.distribution import UPDATE_SCORES, Futures, factors, interval, whole_counts
from srgm_engine.stats.predictive.field_model import FieldModel, Signals
from srgm_engine.stats.predictive.lineup import Track

_EDGES = np.arange(FIELD_WEEKS + 1.0)
# The weeks seen in the field fade by a factor of e in this many.
_MEMORY = 13
# The relative variance of the rate to come, however well the rate so far is known.
_DRIFT = 0.1


@dataclass(frozen=True)
class FieldForecast:
    # Each future's mean by the end of each week in the field; 0 for the weeks that have been seen.
    totals: Floats
    dispersion: Floats | float = USUAL_DISPERSION
    # Empty where more testing stands in for the field.
    learnt_from: Sequence[str] = ()
    is_unlike: bool = False
    # The field so far by day, the running week included, and how many weeks of it are complete.
    seen: Floats = field(default_factory=lambda: np.zeros(0))
    seen_weeks: float = 0.0

    @classmethod
    def as_more_testing(cls, testing: Futures, end_effort: float, pace: float) -> Self:
        """The stand-in: the field finds what testing would, if it went on at the recent pace."""
        further = testing.expected(end_effort + pace * _EDGES)
        return cls(further[1:] - further[0], testing.dispersion)

    @classmethod
    def learnt(cls, model: FieldModel, signals: Signals, names: Sequence[str]) -> Self:
        totals = model.shape[:, None] * model.means(signals)
        return cls(totals, learnt_from=names, is_unlike=model.is_unlike(signals))

    def times(self, factor: float) -> Self:
        return replace(self, totals=factor * self.totals)

    @property
    def basis(self) -> str:
        return "history" if self.learnt_from else "more_testing"

    def after(self, seen: Floats, weeks: float) -> Self:
        """Once that many weeks in the field are complete. The more defects they hold, the more they say."""
        edges = np.append(_EDGES[: int(np.ceil(weeks))], weeks)
        fade = np.exp((edges[1:] - weeks) / _MEMORY) / np.median(self.dispersion)
        so_far = along(_EDGES, self.totals, edges)
        found, foreseen = fade @ np.diff(_found_by(seen, edges)), fade @ np.diff(so_far, axis=0)
        worth = np.clip(self.totals[-1].mean() ** 2 / (self.totals[-1].var() + 1e-9), 1, 10)
        weight = foreseen.mean() / (worth + foreseen.mean())
        error = factors(UPDATE_SCORES, weight * (_DRIFT + 1 / (worth + found)) + 1e-9)
        further = np.maximum(self.totals - so_far[-1], 0) * (worth + found) / (worth + foreseen) * error
        return replace(self, totals=further, seen=seen, seen_weeks=weeks)

    def by_week(self, weeks: Floats) -> Floats:
        """Each future's count by each of those weeks in the field."""
        complete = _found_by(self.seen, np.minimum(weeks, self.seen_weeks))[:, None]
        further = self.counts(self._further(weeks)) * (weeks > self.seen_weeks)[:, None]
        return np.maximum(complete + further, _found_by(self.seen, weeks)[:, None])

    def limits(self, weeks: int, level: float) -> Floats:
        """Those of the count in that many weeks."""
        return interval(self.by_week(np.array([float(weeks)]))[0], level)

    def counts(self, expected: Floats) -> Floats:
        return whole_counts(expected, self.dispersion)

    def _further(self, weeks: Floats) -> Floats:
        edges = np.append(self.seen_weeks, _EDGES[self.seen_weeks < _EDGES])
        if len(edges) == 1:
            return np.zeros((len(weeks), self.totals.shape[1]))
        return along(edges, self.totals[1 - len(edges) :], np.maximum(weeks, self.seen_weeks))


def _found_by(seen: Floats, weeks: Floats) -> Floats:
    return np.asarray(np.interp(weeks, *Track.of_days(seen)).round(6))
