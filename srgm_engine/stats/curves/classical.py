"""Wood's classical least squares: a regression of the log defect rate on the log of the defects left."""

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.objectives import Columns, Objective, over_periods


def join_empty_periods(batch: Batch) -> Batch:
    """Joins each period with no defects to the next that has some (at the end: to the last one).

    Defects at one time, such as simultaneous failures, make one period.
    """
    time, counts = batch.time, batch.counts
    last_at_its_time = (np.diff(time, axis=1, append=np.inf) > 0) & (time > 0)
    settled = np.maximum.accumulate(np.where(last_at_its_time, counts, 0), axis=1)
    joined = batch.only(np.diff(settled, axis=1, prepend=0) > 0)
    from_last = np.arange(joined.time.shape[1]) >= joined.length[:, None] - 1
    return Batch(
        np.where(from_last, batch.end[:, None], joined.time),
        np.where(from_last, batch.found[:, None], joined.counts),
        joined.length,
    )


class ClassicalLeastSquares(Objective):
    """Equation 4 of Wood (1996), on periods that all have defects.

    Its coordinate is not the fitted rate: it is that of the curve with the same total through the last count.
    """

    def _prepare(self) -> Columns:
        rate = np.diff(self.y, axis=0, prepend=0) / np.diff(self.u, axis=0, prepend=0)
        return [np.where(self.used, np.log(rate), 0), self.y, self.used * 1.0]

    @staticmethod
    def _share_left(shapes: Floats, y: Floats) -> Floats:
        return np.asarray((1 - y) + y * np.exp(-shapes[0]))

    @staticmethod
    def _centred(values: Floats, used: Floats) -> Floats:
        return (values - (over_periods(values * used) / over_periods(used))[..., None, :]) * used

    def _loss(self, shapes: Floats, columns: Columns, scale: Floats | None) -> Floats:
        log_rate, y, used = columns
        return over_periods(self._centred(log_rate - np.log(self._share_left(shapes, y)), used) ** 2)

    def best_scale(self, shapes: Floats) -> Floats:
        return np.asarray(-1 / np.expm1(-shapes[0]))

    def rate(self, shapes: Floats) -> Floats:
        """The fitted b, times the length of the data."""
        log_rate, y, used = self._columns
        log_b = log_rate - np.log(self._share_left(shapes, y) * self.best_scale(shapes))
        return np.exp(over_periods(log_b * used) / self.length)

    def variance_of_scale(self, scale: Floats) -> Floats:
        log_rate, y, used = self._columns
        residual = self._centred(log_rate - np.log(scale - y), used)
        slope = self._centred(1 / (scale - y), used)
        return over_periods(residual**2) / (self.length - 2) / over_periods(slope**2)
