"""The result of fitting one curve to a batch."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.curve import Curve

# A total beyond this multiple of the defects found cannot be told from an infinite one.
FARTHEST = 1000.0


@dataclass(frozen=True)
class Fits:
    """One value per series in each array. Unless the status is `ok`, the estimates are NaN."""

    curve: Curve
    method: str
    status: NDArray[np.str_]
    total: Floats
    limit: Floats
    parameters: dict[str, Floats]
    # Only for `ls`, whose intervals need it.
    sse: Floats
    log_likelihood: Floats
    joined_periods: Ints
    # The fitted curve in the search's own terms, which stay finite where the parameters do not.
    scale: Floats
    point: Floats
    end: Floats
    # Where the best curve is a jump to the total: its time, and the count at that very time. Otherwise NaN.
    jump_time: Floats
    jump_count: Floats

    @property
    def free_parameters(self) -> int:
        return self.curve.free_parameters

    @property
    @np.errstate(all="ignore")
    def intensity(self) -> Floats:
        """The curve's slope at the end of the data. A jump tells nothing of it."""
        return self.scale * self.curve.density(np.ones(1), self.curve.shapes(self.point)) / self.end

    @np.errstate(all="ignore")
    def mean(self, time: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """The expected defects by each time, shaped (series, times) as `time` is."""
        shapes = self.curve.shapes(self.point[:, rows])[:, :, None]
        smooth = self.scale[rows, None] * self.curve.share(time / self.end[rows, None], shapes)
        smooth, at = np.where(time == np.inf, self.limit[rows, None], smooth), self.jump_time[rows, None]
        if np.isnan(at).all():
            return smooth
        jump = np.where(
            time > at, self.total[rows, None], np.where(time == at, self.jump_count[rows, None], 0)
        )
        return np.where(np.isnan(at), smooth, jump)

    def take(self, rows: Ints | Bools | slice) -> "Fits":
        """The fits of the given series."""
        arrays: dict[str, Any] = {
            name: value[..., rows] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays, parameters={name: v[rows] for name, v in self.parameters.items()})
