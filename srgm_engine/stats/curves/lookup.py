"""Starting points for a likelihood, looked up in a table of ready-made curves.

Each series is read off at a few fixed times. One matrix product then scores a thousand curves against it,
for the cost of a few evaluations of the true loss.
"""

from functools import lru_cache

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.curve import Curve

_KNOTS = np.arange(1, 13)[:, None] / 12
# By the number of shapes: the table's steps along each.
_STEPS = {1: 256, 2: 32}
_SERIES_AT_ONCE = 64


def closest_curve(curve: Curve, u: Floats, y: Floats) -> Floats:
    """Coordinates for each series, whose times and counts are columns that end at 1."""
    points, table = _table(curve)
    counts = _at_knots(u, y)
    counts[1:] -= counts[:-1].copy()
    features = _whole(counts).T
    parts = range(0, len(features), _SERIES_AT_ONCE)
    best = [(features[first : first + _SERIES_AT_ONCE] @ table).argmax(axis=1) for first in parts]
    return points[:, np.concatenate(best)]


@lru_cache(maxsize=128)
def _table(curve: Curve) -> tuple[Floats, Floats]:
    points = curve.lattice(_STEPS[len(curve.axes)])
    share = curve.share(_KNOTS, curve.shapes(points))
    return points, _whole(np.log(np.maximum(np.diff(share, axis=0, prepend=0) / share[-1], 1e-17)))


def _whole(values: Floats) -> Floats:
    """Scaled to whole numbers, whose products sum exactly: the choice cannot depend on the batch."""
    return np.rint(values * 2.0**22)


def _at_knots(u: Floats, y: Floats) -> Floats:
    """Linear interpolation from the origin, level after the last point."""
    periods, series = u.shape
    earlier = np.add.reduce(u < _KNOTS[:, None], axis=1, dtype=np.int32)
    after = np.minimum(earlier, periods - 1) * series + np.arange(series)
    started = after >= series
    u0, y0 = u.take(after - series) * started, y.take(after - series) * started
    return np.asarray(y0 + (y.take(after) - y0) * np.minimum((_KNOTS - u0) / (u.take(after) - u0), 1))
