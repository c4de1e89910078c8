"""Open defects in a whole project, most of which are old and stay open.

The median lies between today's count and what the closing rates by age give, plus a part of the usual change.
The spread is that of the project's own past changes. docs/projects.md has the scores.
"""

from typing import NamedTuple, Self

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES
from srgm_engine.stats.predictive.steady_arrivals import HORIZONS, log_count, shrunk_mean

# The closing rate is constant between these ages, in weeks, and is learnt from the last RATE_WEEKS.
_AGES = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 1e4])
RATE_WEEKS = 39
# Each age's rate is drawn towards that of all ages, as if it had this many closings at that rate.
_PRIOR_CLOSINGS = 0.3
# Teams work against a change in their backlog, so only these shares of the two changes are expected.
_BY_AGE_SHARE, _USUAL_CHANGE_SHARE = 0.4, 0.3
# Before a project's own changes are known, log(count + 2) changes in h weeks with the variance
# _DRIFT^2 h / 10 + _CHANCE / (count + 2).
_DRIFT, _CHANCE, _ERROR_HALF_LIFE = 0.08, 0.5, 26
# A backlog rises bug by bug, but can fall in one clean-up.
_SPREAD_UP, _SPREAD_DOWN = 0.85, 1.2
_YOUNG_WEEKS = 26


class ClosingRates(NamedTuple):
    """For each span of ages, the share of the open defects that is closed in a week: the hazard."""

    rates: Floats

    @classmethod
    def of(cls, ages: Floats, lives: Floats) -> Self:
        """Both are weeks since each defect was filed: until now, and until it was closed or else infinite."""
        since, until = np.maximum(ages - RATE_WEEKS, 0), np.minimum(ages, lives)
        exposure = np.diff(
            _time_up_to_each_age(until) - _time_up_to_each_age(np.minimum(since, until))
        ).round(6)
        closed = np.histogram(lives[(lives <= ages) & (lives >= since)], _AGES)[0]
        mean_life = (exposure.sum() + 1) / (closed.sum() + 0.5)
        rates = (closed + _PRIOR_CLOSINGS) / (exposure + _PRIOR_CLOSINGS * mean_life)
        # An age that no defect has reached takes the rate of the one before it.
        return cls(rates[np.maximum.accumulate(np.arange(len(rates)) * (exposure > 0))])

    def still_open(self, ages: Floats, weeks: Floats) -> Floats:
        """How many of the open defects of these ages are expected to be open after each number of weeks."""
        days, counts = np.unique(np.ceil(7 * ages), return_counts=True)
        return np.asarray(np.exp(self._hazard(days / 7) - self._hazard(days / 7 + weeks[:, None])) @ counts)

    def share_open(self, weeks: Floats) -> Floats:
        """The share of the defects that come evenly over each number of weeks, and are open at their end."""
        return np.asarray(np.exp(-self._hazard(weeks[:, None] * np.linspace(0.01, 0.99, 50))).mean(axis=1))

    def _hazard(self, ages: Floats) -> Floats:
        return np.asarray(np.interp(ages, _AGES, np.cumsum(np.append(0.0, self.rates * np.diff(_AGES)))))


def _time_up_to_each_age(ends: Floats) -> Floats:
    """For each of _AGES, the sum of min(end, age)."""
    ends = np.sort(ends)
    below = ends.searchsorted(_AGES)
    return np.asarray(np.cumsum(np.append(0.0, ends))[below] + _AGES * (len(ends) - below))


def whole_backlog_counts(past: Floats, by_age: Floats, weeks: Floats) -> Floats:
    """Each future's count after each number of weeks.

    `past` are the counts a week apart, ending with today's, and `by_age` what the closing rates give.
    """
    # A young tracker's backlog grows from nothing, which says little about later changes.
    logs = log_count(past)[min(_YOUNG_WEEKS, len(past) // 2) :]
    change = _BY_AGE_SHARE * (log_count(by_age) - logs[-1])
    usual, variances = [0.0], [0.0]
    for horizon in HORIZONS:
        changes = logs[horizon:] - logs[:-horizon]
        usual.append(_USUAL_CHANGE_SHARE * float(np.median(changes[-52:])) if changes.size else 0.0)
        prior = _DRIFT**2 * horizon / 10 + _CHANCE / (past[-1] + 2)
        variances.append(shrunk_mean((changes - usual[-1]) ** 2, horizon, _ERROR_HALF_LIFE, prior, 1))
    knots, beyond = np.append(0, HORIZONS), np.maximum(weeks / HORIZONS[-1], 1)
    centre = logs[-1] + change + np.interp(weeks, knots, usual)
    spread = np.sqrt(np.interp(weeks, knots, np.maximum.accumulate(variances)) * beyond)
    scores = CLOSING_SCORES * np.where(CLOSING_SCORES > 0, _SPREAD_UP, _SPREAD_DOWN)
    return np.asarray(np.rint(np.exp(centre[:, None] + spread[:, None] * scores) - 2).clip(0))
