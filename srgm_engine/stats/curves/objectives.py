"""What each method minimises, with the scale solved in closed form.

Times and counts are divided by their last values, so units do not matter. Arrays are laid out as
(trials, periods, series).
"""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.curve import Curve
from srgm_engine.stats.curves.lookup import closest_curve
from srgm_engine.stats.curves.newton import Loss
from srgm_engine.stats.curves.scan import Scan

Columns = list[NDArray[Any]]

# Elements per working array: small enough to stay in the processor's cache.
_BLOCK = 32_000
# By the number of shapes: the steps along each of a grid of rivals, and the starts taken from it.
_GRID_STEPS = {1: 20, 2: 12}
_BANDS = {1: 1, 2: 4}
# How far the grid reaches beyond the usual shapes, in coordinates.
_GRID_MARGIN = 1.2


def over_periods(values: Floats) -> Floats:
    """Sums strictly in order of time, so that neither padding nor other series change the last digit."""
    if values.shape[-1] == 1:  # NumPy would sum a lone series pairwise
        return np.cumsum(values, axis=-2)[..., -1, :]
    return np.asarray(np.add.reduce(np.ascontiguousarray(values), axis=-2))


def dot(one: Floats, other: Floats) -> Floats:
    """The sum over periods of a product, in the same order for every batch."""
    if one.shape[-1] == 1:
        return dot(one.repeat(2, axis=-1), other.repeat(2, axis=-1))[..., :1]
    product: Floats = np.einsum("...kn,...kn->...n", one, other)
    return product


def best_of(loss: Loss, trials: Floats, rows: Ints) -> Floats:
    """For each row, the trial with the least loss. `trials` is shaped (axes, trials, rows or 1)."""
    trials = np.broadcast_to(trials, (*trials.shape[:2], len(rows)))
    values = loss(trials, rows)
    return trials[:, np.where(np.isfinite(values), values, np.inf).argmin(axis=0), np.arange(len(rows))]


class Objective(ABC):
    """The loss of a curve on a batch, as a function of search coordinates."""

    def __init__(self, curve: Curve, batch: Batch) -> None:
        self.curve = curve
        self.batch = batch
        self.length = batch.length
        self.u = batch.unit_time
        self.used = np.arange(len(self.u))[:, None] < batch.length
        self._columns = self._prepare()

    @cached_property
    def y(self) -> Floats:
        return np.asarray(np.divide(self.batch.counts.T, self.batch.found, order="C"))

    def __call__(self, points: Floats, rows: Ints, scale: Floats | None = None) -> Floats:
        """The loss at the best scale, or at `scale` (one for each of `rows`) times the defects found."""
        shapes = self.curve.shapes(points)[:, :, None, :]
        if len(self.length) == len(rows) == 1:
            return self._loss(shapes, self._columns, scale)
        loss = np.empty(points.shape[1:])
        width = max(1, _BLOCK // (len(loss) * len(self.u)))
        is_everyone = np.array_equal(rows, np.arange(len(self.length)))
        length = self.length[rows]
        for first in range(0, len(rows), width):
            part = slice(first, first + width)
            periods = length[part].max()
            columns = [
                column[:periods, part] if is_everyone else column[:periods].take(rows[part], 1, mode="clip")
                for column in self._columns
            ]
            loss[:, part] = self._loss(shapes[..., part], columns, None if scale is None else scale[part])
        return loss

    def start(self) -> Floats:
        """Coordinates near the optimum."""
        return closest_curve(self.curve, self.u, self.y)

    def rivals(self, rows: Ints) -> tuple[Floats, Ints]:
        """Further starts, and their rows in order."""
        return self.grid_starts(rows)

    def grid_starts(self, rows: Ints) -> tuple[Floats, Ints]:
        """The best point of a grid within each band of the last shape."""
        curve, care = self.curve, 2 if self.curve.has_rivals else 1
        grid = curve.lattice(care * _GRID_STEPS[len(curve.axes)], _GRID_MARGIN)
        bands = np.split(grid, care * _BANDS[len(curve.axes)], axis=1)
        starts = np.stack([best_of(self, band[:, :, None], rows) for band in bands], axis=2)
        return starts.reshape(len(grid), -1), rows.repeat(len(bands))

    def invites_rivals(self, loss: Floats) -> Bools:
        """Whether a local minimum is so poor that the curve might do better on another part of the data."""
        return np.asarray(np.sqrt(loss / self.length) > np.minimum(0.002 * self.length, 0.045))

    @abstractmethod
    def _prepare(self) -> Columns:
        """The arrays, shaped (periods, series), that `_loss` reads."""

    @abstractmethod
    def _loss(self, shapes: Floats, columns: Columns, scale: Floats | None) -> Floats: ...

    @abstractmethod
    def best_scale(self, shapes: Floats) -> Floats:
        """For each series, as a multiple of its defects found."""


class LeastSquares(Objective):
    """The sum of squared errors of the cumulative counts."""

    @cached_property
    def _scan(self) -> Scan:
        return Scan(self.curve, self.u, self.y, self.used)

    def start(self) -> Floats:
        return self._scan.best()

    def rivals(self, rows: Ints) -> tuple[Floats, Ints]:
        return self._scan.rivals(rows)

    def _prepare(self) -> Columns:
        return [self.u, self.y * self.used, self.used]

    def _loss(self, shapes: Floats, columns: Columns, scale: Floats | None) -> Floats:
        u, y, used = columns
        fitted = self.curve.share(u, shapes)
        unpadded = np.count_nonzero(used.all(axis=1))
        if unpadded < len(used):
            fitted[:, unpadded:] *= used[unpadded:]
        fitted *= (dot(fitted, y) / dot(fitted, fitted))[:, None] if scale is None else scale
        fitted -= y
        return dot(fitted, fitted)

    def best_scale(self, shapes: Floats) -> Floats:
        share = self.curve.share(self.u, shapes) * self.used
        return dot(share, self.y) / dot(share, share)


class _Likelihood(Objective):
    """Minus the Poisson log-likelihood per defect found, less a constant."""

    def invites_rivals(self, loss: Floats) -> Bools:
        """Never: unlike least squares, a likelihood cannot give up on part of the data."""
        return np.zeros(len(loss), dtype=np.bool_)

    def best_scale(self, shapes: Floats) -> Floats:
        return 1 / self.curve.share(np.ones(1), shapes)

    @staticmethod
    def _cost_of_scale(scale: Floats | None, share_at_end: Floats) -> Floats | float:
        if scale is None:
            return 0.0
        expected = scale * share_at_end
        return expected - 1 - np.log(expected)


class GroupedLikelihood(_Likelihood):
    """Zero when the curve meets every count. What a curve has at time zero belongs to the first period."""

    def _prepare(self) -> Columns:
        new = self.batch.new / self.batch.found
        empty = new == 0
        return [self.u, new, ~empty / (new + empty), empty]

    def _loss(self, shapes: Floats, columns: Columns, scale: Floats | None) -> Floats:
        u, new, inverse, empty = columns
        hazard = self.curve.hazard(u, shapes)
        share_at_end = -np.expm1(-hazard[:, -1])
        # The logarithm of each period's expected count over its actual count, built in place.
        ratio = np.negative(hazard)
        ratio[:, 1:] += hazard[:, :-1]
        np.expm1(ratio, out=ratio)
        ratio *= inverse
        ratio *= -1 / share_at_end[:, None]
        ratio += empty
        np.log(ratio, out=ratio)
        ratio[:, 1:] -= hazard[:, :-1]
        return self._cost_of_scale(scale, share_at_end) - dot(ratio, new)


class ExactLikelihood(_Likelihood):
    def _prepare(self) -> Columns:
        return [self.u, self.batch.new / self.batch.found]

    def _loss(self, shapes: Floats, columns: Columns, scale: Floats | None) -> Floats:
        u, weight = columns
        share_at_end = self.curve.share(np.ones(1), shapes)
        log_density = self.curve.log_rate(u, shapes) - self.curve.hazard(u, shapes) - np.log(share_at_end)
        return self._cost_of_scale(scale, share_at_end[:, 0]) - over_periods(weight * log_density)


def objective_of(curve: Curve, method: str, batch: Batch) -> Objective:
    if method == "ls":
        return LeastSquares(curve, batch)
    return (
        ExactLikelihood(curve, batch)
        if batch.exact
        else GroupedLikelihood(curve, batch.with_empty_runs_joined())
    )
