"""Profile limits: the totals at which the best curve with that total is worse than the fit by an allowance.

The search runs on the defects found as a share of the total, from 0 (an infinite total) to 1. The square
root of the excess loss is nearly linear in that share, so interpolation needs few steps.
"""

from dataclasses import dataclass

import numpy as np

from srgm_engine.stats.arrays import Floats, Ints
from srgm_engine.stats.curves.newton import minimise
from srgm_engine.stats.curves.objectives import Objective, best_of

_GRID_STEPS = 6
_MOST_STEPS = 40
_TOLERANCE = 1e-3
_PRECISION = 1e-2


@dataclass(frozen=True)
class _Profile:
    """Its probes are columns of: the share, the miss (-1 at the fit, 0 at a limit), and the coordinates."""

    objective: Objective
    least: Floats
    allowance: Floats

    def miss(self, loss: Floats, rows: Ints) -> Floats:
        return np.sqrt(np.maximum(loss - self.least[rows], 0) / self.allowance[rows]) - 1

    def probe(self, share: Floats, starts: Floats, rows: Ints) -> Floats:
        """The best curve for each share, from the best of `starts`, shaped (axes, starts, rows)."""

        def loss(points: Floats, among: Ints) -> Floats:
            return self.objective(points, rows[among], 1 / share[among])

        among = np.arange(len(rows))
        best = minimise(loss, best_of(loss, starts, among), among, self.objective.curve.box, _PRECISION)
        return np.vstack([share, self.miss(best.loss, rows), best.point])

    def probe_infinity(self, rows: Ints) -> Floats:
        """The best curve without growth."""
        curve = self.objective.curve

        def loss(points: Floats, among: Ints) -> Floats:
            return self.objective(np.concatenate([np.zeros((1, *points.shape[1:])), points]), among)

        grid = curve.lattice(_GRID_STEPS)
        others = best_of(loss, grid[1:, grid[0] == 0, None], rows)
        if len(others):
            best = minimise(loss, others, rows, curve.box[:, 1:], _PRECISION)
            others, least = best.point, best.loss
        else:
            least = loss(others[:, None], rows)[0]
        return np.vstack([np.zeros(len(rows)), self.miss(least, rows), np.zeros(len(rows)), others])

    def crossing(self, inner: Floats, outer: Floats, rows: Ints) -> Floats:
        """The share between two probes at which the miss is zero, or the outer one's if it never is."""
        shares = outer[0].copy()
        active = np.flatnonzero(outer[1] > 0)
        # `newest` and `across` are always on opposite sides of the limit.
        newest, across = inner[:, active], outer[:, active]
        for _ in range(_MOST_STEPS):
            if not active.size:
                break
            guess = _interpolate(newest, across)
            starts = np.stack([guess[2:], newest[2:], across[2:], inner[2:, active]], axis=1)
            probe = self.probe(guess[0], starts, rows[active])
            crossed = (probe[1] > 0) != (newest[1] > 0)
            # Anderson and Björck's rule: an end that stays counts for less, or it would stay for ever.
            shrink = 1 - probe[1] / newest[1]
            across[1] *= np.where(shrink > 0.05, shrink, 0.5)
            newest, across = probe, np.where(crossed, newest, across)
            shares[active] = _interpolate(newest, across)[0]
            go = (np.abs(newest[1]) > _TOLERANCE) & (np.abs(newest[0] - across[0]) > 1e-6)
            active, newest, across = active[go], newest[:, go], across[:, go]
        return np.asarray(shares)


def _interpolate(one: Floats, other: Floats) -> Floats:
    weight = np.where(np.isfinite(one[1] + other[1]), one[1] / (one[1] - other[1]), 0.5)
    return one + weight * (other - one)


def profile_limits(
    objective: Objective, point: Floats, scale: Floats, allowance: Floats
) -> tuple[Floats, Floats]:
    """Limits as multiples of the defects found. `point` is NaN where the fit is a jump, with no loss."""
    grid, rows = objective.curve.lattice(_GRID_STEPS), np.arange(len(scale))
    grid = np.broadcast_to(grid[:, :, None], (*grid.shape, len(rows)))
    is_jump = np.isnan(point[0])
    least = np.where(is_jump, 0, objective(point[:, None], rows)[0])
    point = point.copy()
    point[:, is_jump] = best_of(objective, grid[..., is_jump], rows[is_jump])
    profile = _Profile(objective, least, allowance + 1e-14)
    fit = np.vstack([1 / scale, np.full(len(rows), -1.0), point])

    high = 1 / profile.crossing(fit, profile.probe_infinity(rows), rows)
    low, above = np.ones(len(rows)), rows[scale > 1]
    starts = np.concatenate([point[:, None], grid], axis=1)[..., above]
    low[above] = 1 / profile.crossing(fit[:, above], profile.probe(low[above], starts, above), above)
    return low, high
