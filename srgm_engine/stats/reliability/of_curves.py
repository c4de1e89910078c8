"""A growth curve as a non-homogeneous Poisson process."""

from functools import cached_property

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.curve import Curve
from srgm_engine.stats.curves.fits import Fits
from srgm_engine.stats.curves.objectives import objective_of
from srgm_engine.stats.curves.search import search
from srgm_engine.stats.reliability.process import Fitted, LikelihoodProcess

_FIRST_ROW, _AT_THE_END = np.zeros(1, dtype=np.int64), np.ones(1)


class CurveProcess(LikelihoodProcess):
    """Its coordinates are the curve's own, and the logarithm of the expected count over the count found."""

    def __init__(self, curve: Curve, series: Batch) -> None:
        self._curve, self._objective = curve, objective_of(curve, "ml", series)
        self.end, self._found = float(series.end[0]), float(series.found[0])
        self.box = np.concatenate([curve.box, [[[-20.0]], [[20.0]]]], axis=1)

    @cached_property
    def best(self) -> Floats:
        return np.vstack([search(self._objective).point, [0.0]])

    def log_likelihood(self, points: Floats) -> Floats:
        """Less a constant."""
        loss = self._objective(points[:-1, :, None], _FIRST_ROW)[:, 0]
        return np.asarray(-self._found * (loss + np.expm1(points[-1]) - points[-1]))

    def _scale_and_shapes(self, points: Floats) -> tuple[Floats, Floats]:
        shapes = self._curve.shapes(points[:-1])[:, :, None]
        return self._found * np.exp(points[-1, :, None]) / self._curve.share(_AT_THE_END, shapes), shapes

    def mean(self, points: Floats, time: Floats) -> Floats:
        scale, shapes = self._scale_and_shapes(points)
        return scale * self._curve.share(time / self.end, shapes)

    def intensity(self, points: Floats, further: Floats) -> Floats:
        scale, shapes = self._scale_and_shapes(points)
        return scale * self._curve.density(1 + further / self.end, shapes) / self.end


@np.errstate(all="ignore")
def fitted_curve(fits: Fits, batch: Batch, row: int) -> Fitted:
    series, point = batch.take(slice(row, row + 1)), fits.point[:, row : row + 1]
    expected = fits.scale[row] * fits.curve.share(_AT_THE_END, fits.curve.shapes(point))
    return Fitted(CurveProcess(fits.curve, series), np.vstack([point, np.log(expected / series.found)]))
