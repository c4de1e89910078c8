"""Open defects in a whole project, most of which are old and stay open.

The median lies between today's count and what the closing rates by age give, plus a part of the usual change.
The spread is that of the project's own past changes. docs/projects.md has the scores.
"""

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import CLOSING_SCORES
from srgm_engine.stats.predictive.steady_arrivals import HORIZONS, log_count, shrunk_mean

# Teams work against a change in their backlog, so only these shares of the two changes are expected.
_BY_AGE_SHARE, _USUAL_CHANGE_SHARE = 0.4, 0.3
# Before a project's own changes are known, log(count + 2) changes in h weeks with the variance
# _DRIFT^2 h / 10 + _CHANCE / (count + 2).
_DRIFT, _CHANCE, _ERROR_HALF_LIFE = 0.08, 0.5, 26
# A backlog rises bug by bug, but can fall in one clean-up.
_SPREAD_UP, _SPREAD_DOWN = 0.85, 1.2
_YOUNG_WEEKS = 26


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
