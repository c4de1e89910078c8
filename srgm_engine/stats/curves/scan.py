"""Starting points for least squares, from a table of ready-made curves.

The table holds each curve at fixed knots, and is taken to be straight between them. A series' squared errors
then follow from a few sums at each knot, so matrix products score every curve, however long the series is.
"""

from functools import lru_cache

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.curve import Curve

# The knots are even in the square root of time, as curves bend most at their start.
_SPANS = 48
# By the number of shapes: the table's steps along each.
_STEPS = {1: 128, 2: 40}
# How far the table reaches beyond the usual shapes, in coordinates.
_MARGIN = 2.4
_BANDS = 8
_SERIES_AT_ONCE = 64
# Values are rounded to whole numbers, whose products sum exactly: a score cannot depend on the batch.
_WHOLE = 2.0**26


class Scan:
    """Times and counts are columns that end at 1."""

    def __init__(self, curve: Curve, u: Floats, y: Floats, used: Bools) -> None:
        self._points, self._shares, self._products = _table(curve)
        self._shape = (_STEPS[len(curve.axes)],) * len(curve.axes)
        series = u.shape[1]
        late = np.sqrt(u) * _SPANS
        span = np.minimum(late.astype(np.int64), _SPANS - 1)
        late -= span
        late *= used
        cell = (span + _SPANS * np.arange(series)).ravel()
        weights = (used, late, late * late, y * used, y * late)
        n, w, ww, y0, yw = (
            np.bincount(cell, x.ravel(), series * _SPANS).reshape(series, -1) for x in weights
        )
        # Each period is split between the knot before it and the one after it.
        sums = np.zeros((series, 3, _SPANS + 1))
        sums[:, 0, :-1], sums[:, 1, :-1], sums[:, 2, :-1] = y0 - yw, n - 2 * w + ww, 2 * (w - ww)
        sums[:, 0, 1:] += yw
        sums[:, 1, 1:] += ww
        self._sums = np.rint(sums * (_WHOLE / n.sum(axis=1))[:, None, None]).reshape(series, -1)

    def best(self) -> Floats:
        """Each series' best coordinates."""
        parts = range(0, len(self._sums), _SERIES_AT_ONCE)
        return np.hstack([self._peak(self._scores(slice(first, first + _SERIES_AT_ONCE))) for first in parts])

    def rivals(self, rows: Ints) -> tuple[Floats, Ints]:
        """Coordinates, and their rows: each band of the last shape gives its best, if in another valley."""
        parts = [
            self._rivals(rows[first : first + _SERIES_AT_ONCE])
            for first in range(0, len(rows), _SERIES_AT_ONCE)
        ]
        chosen, owners = np.hstack(parts)
        return self._points[:, chosen], owners

    def _scores(self, rows: Ints | slice) -> Floats:
        """The squared counts that each curve explains at its best scale, shaped (series, curves)."""
        sums = self._sums[rows]
        scores = sums[:, : _SPANS + 1] @ self._shares
        scores *= scores
        scores /= sums[:, _SPANS + 1 :] @ self._products
        return np.asarray(scores)

    def _peak(self, scores: Floats) -> Floats:
        best = scores.argmax(axis=1)
        if len(self._shape) > 1:
            return self._points[:, best]
        # The top of a parabola through three neighbours saves a step of the search.
        middle = np.minimum(np.maximum(best, 1), scores.shape[1] - 2)
        below, at, above = scores[np.arange(len(best)), middle + np.array([[-1], [0], [1]])]
        shift = np.where(best == middle, (above - below) / (2 * (2 * at - below - above) + 1e-300), 0)
        return np.asarray(self._points[:, best] + shift * (self._points[0, 1] - self._points[0, 0]))

    def _rivals(self, rows: Ints) -> Ints:
        scores = self._scores(rows)
        tops = scores.reshape(len(rows), _BANDS, -1).argmax(axis=2) + np.arange(_BANDS) * (
            scores.shape[1] // _BANDS
        )
        own = np.take_along_axis(scores, tops, axis=1)
        nearby = np.take_along_axis(scores[:, None], _neighbours(self._shape)[tops], axis=2).max(axis=2)
        row, band = np.nonzero((own >= nearby) & (own < own.max(axis=1, keepdims=True)))
        return np.array([tops[row, band], rows[row]])


@lru_cache(maxsize=128)
def _table(curve: Curve) -> tuple[Floats, Floats, Floats]:
    """Coordinates; shares at the knots; and their squares, above the products of neighbouring ones."""
    points = curve.lattice(_STEPS[len(curve.axes)], _MARGIN)
    share = curve.share(np.linspace(0, 1, _SPANS + 1)[:, None] ** 2, curve.shapes(points))
    share = share / share[-1]
    products = np.vstack([share * share, share * np.roll(share, -1, axis=0)])
    return points, np.rint(share * _WHOLE), np.rint(products * _WHOLE)


@lru_cache
def _neighbours(shape: tuple[int, ...]) -> Ints:
    """For each curve of a table, those around it."""
    numbers = np.pad(np.arange(np.prod(shape)).reshape(shape), 1, mode="edge")
    return np.lib.stride_tricks.sliding_window_view(numbers, (3,) * len(shape)).reshape(np.prod(shape), -1)
