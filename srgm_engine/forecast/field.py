"""The defects that customers will find after a release ships."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.history import Earlier
from srgm_engine.forecast.timing import Timing
from srgm_engine.group.records import FIELD_WEEKS
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.blend import along
from srgm_engine.stats.predictive.distribution import FIELD_SCORES, SIZE_SCORES, Futures, factors, scores_of
from srgm_engine.stats.predictive.history_regression import FIELD_ERROR, regress_on_history
from srgm_engine.stats.predictive.lineup import Track

_EDGES = np.arange(FIELD_WEEKS + 1.0)
# Errors are learnt over this many weeks, and the weeks seen fade by a factor of e in half as many.
_FOCUS = 26
# The relative variance of the rate to come, however well the rate so far is known.
_DRIFT = 0.1
# Fewer reports after testing than this share of those before are testers' stragglers, and not the field.
_STRAY_SHARE = 0.01


def is_seasoned(release: Earlier) -> bool:
    return len(release.record.field) >= 7 * FEWEST_WEEKS


def with_field(shipped: Sequence[Earlier]) -> list[Earlier]:
    """The releases with some weeks in the field, or none if the tracker seems to lack field reports."""
    seasoned = [each for each in shipped if is_seasoned(each)]
    in_field = sum(each.record.field.sum() for each in seasoned)
    return (
        seasoned
        if in_field >= max(_STRAY_SHARE * sum(each.record.found_in_testing for each in seasoned), 2)
        else []
    )


@dataclass(frozen=True)
class FieldForecast:
    testing: Futures
    # The further testing after which it is taken to ship, and the testing of a week.
    end_effort: float
    pace: float
    # Each future's mean by the end of each week in the field; 0 for the weeks that have been seen.
    totals: Floats
    # Empty where more testing stands in for the field.
    learnt_from: tuple[str, ...] = ()
    is_unlike: bool = False
    # The field so far by day, the running week included, and how many weeks of it are complete.
    seen: Floats = field(default_factory=lambda: np.zeros(0))
    seen_weeks: float = 0.0

    @classmethod
    def as_more_testing(cls, testing: Futures, end_effort: float, pace: float) -> Self:
        """The stand-in: customers find what testing would, if it went on at the recent pace."""
        further = testing.expected(end_effort + pace * _EDGES)
        return cls(testing, end_effort, pace, further[1:] - further[0])

    @classmethod
    def learnt(
        cls, testing: Futures, defects: Floats, timing: Timing, shipped: Sequence[Earlier], pace: float
    ) -> Self:
        """`defects` are those of the weeks so far, and `timing` is lined up on the end."""
        assert timing.left is not None
        weeks_left, end_effort = timing.left
        precedents = []
        for each in shipped:
            precedent, weekly = timing.precedent(each), Track.of_days(each.record.field).between(_EDGES[None])
            # A longer release may hold more code, or only have been tested for longer.
            precedents.append(precedent._replace(ahead=weekly / np.sqrt(np.minimum(precedent.stretch, 1))))
        history = regress_on_history(defects, timing.effort, precedents, _FOCUS, weeks_left, FIELD_ERROR)
        # Beyond the weeks that any release has seen, the rate is taken to stay, which is a guess.
        known = len(history.mean)
        lately = np.diff(np.append(0.0, history.mean))[-max(known // 4, 2) :].mean()
        history = replace(
            history,
            mean=np.append(history.mean, history.mean[-1] + lately * _EDGES[1 : FIELD_WEEKS + 1 - known]),
            variance=history.variance + _DRIFT * np.log(_FOCUS / history.focus),
        )
        scores = scores_of(testing.expected(np.array([end_effort]))[0]) if end_effort else SIZE_SCORES
        dispersion = 1 + _thinning(testing, history.mean, pace) * (np.median(testing.dispersion) - 1)
        names = tuple(each.release_id for each in shipped)
        return cls(testing, end_effort, pace, history.futures(scores, dispersion), names, history.is_unlike)

    @property
    def basis(self) -> str:
        return "history" if self.learnt_from else "more_testing"

    def after(self, seen: Floats, weeks: float) -> Self:
        """Once that many weeks in the field are complete. The more defects they hold, the more they say."""
        edges = np.append(_EDGES[: int(np.ceil(weeks))], weeks)
        fade = np.exp((edges[1:] - weeks) / (_FOCUS / 2)) / np.median(self.testing.dispersion)
        so_far = along(_EDGES, self.totals, edges)
        found, foreseen = fade @ np.diff(_found_by(seen, edges)), fade @ np.diff(so_far, axis=0)
        at_focus = self.totals[_FOCUS - 1]
        worth = np.clip(at_focus.mean() ** 2 / (at_focus.var() + 1e-9), 1, 10)
        weight = foreseen.mean() / (worth + foreseen.mean())
        error = factors(FIELD_SCORES, weight * (_DRIFT + 1 / (worth + found)) + 1e-9)
        further = np.maximum(self.totals - so_far[-1], 0) * (worth + found) / (worth + foreseen) * error
        return replace(self, totals=further, seen=seen, seen_weeks=weeks)

    def by_week(self, weeks: Floats) -> Floats:
        """Each future's count by each of those weeks in the field, if it ships as assumed."""
        complete = _found_by(self.seen, np.minimum(weeks, self.seen_weeks))[:, None]
        further = self._counts(self._further(weeks)) * (weeks > self.seen_weeks)[:, None]
        return np.maximum(complete + further, _found_by(self.seen, weeks)[:, None])

    def if_shipped_after(self, efforts: Floats, weeks: int) -> Floats:
        """Each future's count in that many weeks, for each amount of further testing before it ships.

        Shipping early leaves customers what testing would have found. Shipping late lowers their defects
        as it lowers the testers'.
        """
        if self.seen_weeks or len(self.seen):
            return np.repeat(self.by_week(np.array([float(weeks)])), len(efforts), axis=0)
        stops = np.append(np.maximum(efforts, self.end_effort), self.end_effort)
        by_stop = self.testing.expected(stops)
        afterwards = self.testing.expected(stops + weeks * self.pace) - by_stop + 1e-9
        skipped = by_stop[-1] - self.testing.expected(np.minimum(efforts, self.end_effort))
        return self._counts(
            self.totals[weeks - 1] * np.minimum(afterwards[:-1] / afterwards[-1], 1) + skipped
        )

    def _further(self, weeks: Floats) -> Floats:
        edges = np.append(self.seen_weeks, _EDGES[self.seen_weeks < _EDGES])
        if len(edges) == 1:
            return np.zeros((len(weeks), self.totals.shape[1]))
        return along(edges, self.totals[1 - len(edges) :], np.maximum(weeks, self.seen_weeks))

    def _counts(self, expected: Floats) -> Floats:
        share = _thinning(self.testing, self.totals.mean(axis=1), self.pace) if self.learnt_from else 1.0
        return self.testing.counts(expected, share)


def _thinning(testing: Futures, field_mean: Floats, pace: float) -> float:
    """Fewer defects a week than in testing come in smaller clusters."""
    weekly = testing.found / testing.elapsed * pace if testing.found else 0.0
    return float(min(field_mean[-1] / FIELD_WEEKS / weekly, 1)) if weekly else 1.0


def _found_by(seen: Floats, weeks: Floats) -> Floats:
    return np.asarray(np.interp(weeks, *Track.of_days(seen)).round(6))
