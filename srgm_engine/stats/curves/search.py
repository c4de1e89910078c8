"""Finds the global minimum of an objective over a curve's shapes.

Newton's method from a looked-up start settles most series. Rival minima arise where the curve fits badly
or is steep, and always for some curves; those series are searched again, from several valleys of a grid.
"""

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.newton import Minimum, minimise
from srgm_engine.stats.curves.objectives import Objective

# A total of this many times the defects found is checked against an infinite one.
_FAR = 10
# A loss that is a perfect fit to all intents.
_NEGLIGIBLE = 1e-11


def without_growth(point: Floats) -> Bools:
    """Whether the first shape is zero, as far as the search can tell."""
    return np.asarray(point[0] < 1e-4)


def search(objective: Objective) -> Minimum:
    curve, rows = objective.curve, np.arange(len(objective.length))
    best = minimise(objective, objective.start(), rows, curve.box)
    is_steep = (best.point > curve.usual[1, :, None]).any(axis=0)
    doubtful = rows[objective.invites_rivals(best.loss) | is_steep | curve.has_rivals]
    if doubtful.size:
        _improve(best, objective, *objective.rivals(doubtful))
    if (unfinished := rows[~best.converged]).size:
        _improve(best, objective, *objective.grid_starts(unfinished))
    if len(curve.axes) > 1:
        # The way to an infinite total can be so flat that the search stops short, at a huge one.
        far = rows[(curve.share(np.ones(1), curve.shapes(best.point)) < 1 / _FAR) & (best.point[0] > 0)]
        _improve(best, objective, best.point[:, far] * [[0], [1]], far)
    if curve.mirrored:
        here, across = objective(np.stack([best.point, best.point[::-1]], axis=1), rows)
        close = rows[across < here + np.abs(here)]
        _improve(best, objective, best.point[::-1, close], close)
        # One curve can lie on both boundaries. Then it is reported on the one with a finite total.
        here, across = objective(np.stack([best.point, best.point[::-1]], axis=1), rows)
        swap = without_growth(best.point) & (across <= here + 1e-9 * np.abs(here) + 1e-16)
        best.point[:, swap] = best.point[::-1, swap]
    # What is left of a shape this close to zero is rounding error.
    best.point[(curve.box[0] == 0) & (best.point < 1e-6)] = 0
    return best


def _improve(best: Minimum, objective: Objective, starts: Floats, rows: Ints) -> None:
    """Searches from each start too, and keeps in `best` whatever is better. `rows` are in order."""
    if not rows.size:
        return
    rivals = minimise(objective, starts, rows, objective.curve.box)
    turns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    for turn in range(turns.max() + 1):
        own = np.flatnonzero(turns == turn)
        loss, held = rivals.loss[own], rows[own]
        # A tie goes to the search that finished, and else to the holder.
        is_done, was_done = rivals.converged[own], best.converged[held]
        tie = 1e-9 * np.abs(loss) + _NEGLIGIBLE * (is_done != was_done)
        wins = own[loss < best.loss[held] + np.where(was_done, -tie, tie)]
        best.point[:, rows[wins]] = rivals.point[:, wins]
        best.loss[rows[wins]], best.converged[rows[wins]] = rivals.loss[wins], rivals.converged[wins]
