"""Profile limits of a likelihood with one peak, by Newton's method on both conditions at once.

Let L be the loss at the best scale, F the share found by the end, and the total (1 + m) / F times the defects
found. The loss is then L + m - log(1 + m). At a limit it is the least loss plus the allowance, and no other
shape does better with that total: L' + k F' = 0, where m = k F. Parabolas stand in for L and F at each step.
"""

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.goel_okumoto import WIDEST_ALLOWANCE
from srgm_engine.stats.curves.objectives import Objective

_SPACING = 1e-4
_STENCIL = _SPACING * np.array([0.0, 1, -1])[:, None, None]
_SIDES = np.array([[-1.0], [1.0]])
_END = np.ones(1)
_MOST_STEPS = 8
_TOLERANCE = 1e-4


def direct_limits(objective: Objective, point: Floats, allowance: Floats) -> Floats:
    """The low and the high limits, as multiples of the defects found. NaN where the steps do not settle."""
    limits = np.full((2, len(allowance)), np.nan)
    if not (rows := (allowance < WIDEST_ALLOWANCE).nonzero()[0]).size:
        return limits
    point, allowance = point[:, rows], allowance[rows]
    loss, share = _parabolas(objective, point, rows)
    least = loss[0, 0].copy()
    # Without an upper limit, that side only repeats the other.
    is_open = objective(np.zeros((1, 1, len(rows))), rows)[0] - least <= allowance
    sides = np.where(is_open, -1.0, _SIDES)
    unbounded = rows[is_open]
    k = sides * np.sqrt(2 * allowance / (share[1] ** 2 / loss[2] + share[0] ** 2))
    for _ in range(_MOST_STEPS):
        loss[0] -= least
        k, step, total, is_met = _solve(loss, share, k, allowance)
        is_near = (loss[2] * step * step < 4e-3 * allowance) & (np.abs(step) < 0.02)
        done = (is_met & is_near & (k * sides > 0)).all(axis=0)
        limits[:, rows[done]] = total[:, done]
        point = np.maximum(point + np.minimum(step, 1), point / 4)
        if not (go := ~done & np.isfinite(total[0] + total[1])).any():
            break
        rows, least, allowance = rows[go], least[go], allowance[go]
        point, k, sides = point[:, go], k[:, go], sides[:, go]
        loss, share = _parabolas(objective, point, rows)
    limits[1, unbounded] = np.inf
    return limits


def _parabolas(objective: Objective, point: Floats, rows: Ints) -> Floats:
    """For L and for F: the value, the slope and the curvature at each point."""
    trials = (point + _STENCIL).reshape(1, -1, len(rows))
    curve = objective.curve
    values = np.array([objective(trials, rows), curve.share(_END, curve.shapes(trials))])
    at, above, below = values.reshape(2, 3, -1, len(rows)).swapaxes(0, 1)
    return np.array([at, (above - below) / (2 * _SPACING), (above + below - 2 * at) / _SPACING**2]).swapaxes(
        0, 1
    )


def _solve(loss: Floats, share: Floats, k: Floats, allowance: Floats) -> tuple[Floats, Floats, Floats, Bools]:
    """On the parabolas: k, the step of the shape, the total, and whether that uses up the allowance."""
    for is_last in (False, True):
        k = np.maximum(k, -0.95 / share[0])
        curvature = loss[2] + k * share[2]
        step = -(loss[1] + k * share[1]) / curvature
        found = share[0] + step * (share[1] + step / 2 * share[2])
        m = k * found
        excess = loss[0] + step * (loss[1] + step / 2 * loss[2]) + m - np.log1p(m)
        is_met = (np.abs(excess - allowance) < _TOLERANCE * allowance) & (curvature > 0)
        if not is_last:
            rise = k * ((share[1] + step * share[2]) ** 2 / curvature + found * found) / (1 + m)
            # The square root of the excess is nearly linear in k.
            k = k + 2 * (np.sqrt(allowance * excess) - excess) / rise
    return k, step, (1 + m) / found, is_met
