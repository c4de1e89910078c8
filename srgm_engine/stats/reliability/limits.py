"""Profile-likelihood limits for any quantity that follows from a model's parameters.

They are its least and greatest values over all parameters that fit not significantly worse than the best.
That region is often bent, and cut off by a boundary, so it is searched by differential evolution. SciPy's
would seek one limit at a time, where here all share each evaluation of the likelihood.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.reliability.process import LikelihoodProcess

# Takes points shaped (coordinates, trials), and gives values shaped (quantities, trials).
Quantities = Callable[[Floats], Floats]

# Both are for each coordinate.
_MEMBERS, _MOST_GENERATIONS = 12, 100
_TOLERANCE = 1e-4


@np.errstate(all="ignore")
def likelihood_limits(process: LikelihoodProcess, quantities: Quantities, level: float) -> Floats:
    """The low and the high limits, shaped (2, quantities)."""
    best, random = process.best, np.random.default_rng(0)
    least = process.log_likelihood(best)[0] - ndtri((1 + level) / 2) ** 2 / 2
    count, size = len(quantities(best)), _MEMBERS * len(best)
    # Each limit has a population of its own, whose members are scored so that more is better.
    signs, own = np.repeat([-1.0, 1.0], count)[:, None], np.tile(np.arange(count), 2)
    limits = np.arange(2 * count)

    def is_plausible(points: Floats) -> Bools:
        return np.asarray(process.log_likelihood(points.reshape(len(best), -1)) >= least).reshape(-1, size)

    def scores_of(points: Floats) -> Floats:
        values = quantities(points.reshape(len(best), -1)).reshape(count, -1, size)[own, limits]
        return np.where(is_plausible(points) & ~np.isnan(values), signs * values, -np.inf)

    def within_box(points: Floats) -> Floats:
        return np.asarray(np.clip(points, process.box[0, :, :, None], process.box[1, :, :, None]))

    offsets = random.normal(size=(len(best), 2 * count, size))
    for _ in range(12):
        offsets *= np.where(is_plausible(within_box(best[:, :, None] + offsets)), 1, 0.4)
    members = within_box(best[:, :, None] + offsets)
    scores = scores_of(members)
    for _ in range(_MOST_GENERATIONS * len(best)):
        # Each member moves towards one of the leaders, and along the difference of two others.
        ranks = np.argsort(-scores, axis=1)
        leaders = np.take_along_axis(ranks, random.integers(size // 4, size=scores.shape), axis=1)
        leader, one, other = (
            members[:, limits[:, None], each] for each in (leaders, *random.integers(size, size=(2, size)))
        )
        trials = within_box(members + random.uniform(0.4, 1, size) * (leader - members + one - other))
        is_better = (tried := scores_of(trials)) >= scores
        is_better &= tried > -np.inf
        members, scores = np.where(is_better, trials, members), np.where(is_better, tried, scores)
        top, worst = scores.max(axis=1), scores.min(axis=1)
        width = np.tile(top[:count] + top[count:], 2)
        if ((top == np.inf) | (top - worst <= _TOLERANCE * np.fmin(width, np.abs(top)))).all():
            break
    return np.asarray((signs[:, 0] * scores.max(axis=1)).reshape(2, count))
