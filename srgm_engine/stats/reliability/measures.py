"""MTBF, the chance of no failure, and the further testing that a target MTBF needs, each with its limits."""

import numpy as np

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.reliability.limits import likelihood_limits
from srgm_engine.stats.reliability.process import Fitted, LikelihoodProcess, Process

_NOW = np.zeros(1)
# The further times that are searched, as multiples of the time so far. Beyond them, a target is out of reach.
_FURTHER = np.concatenate([_NOW, np.geomspace(1e-3, 1e4, 36)])
_PARTS = np.linspace(0, 1, 9)


@np.errstate(all="ignore")
def measures_of(
    fitted: Fitted, mission_time: float | None, target_mtbf: float | None, level: float | None
) -> dict[str, Floats]:
    """Each measure's estimate, low limit and high limit. Without a level or a likelihood, those are NaN."""
    process = fitted.process
    names = ["mtbf", *["reliability"] * bool(mission_time), *["time_to_target"] * bool(target_mtbf)]

    def quantities(points: Floats) -> Floats:
        values = [1 / process.intensity(points, _NOW)[:, 0]]
        values += [process.reliability(points, mission_time)] if mission_time else []
        values += [_time_to_target(process, points, target_mtbf)] if target_mtbf else []
        return np.array(values)

    estimates = quantities(fitted.point)[:, 0]
    low, high = np.full((2, len(names)), np.nan)
    if level and isinstance(process, LikelihoodProcess):
        low, high = likelihood_limits(process, quantities, level)
        # An estimate by least squares may lie outside what the likelihood allows.
        low, high = np.minimum(low, estimates), np.maximum(high, estimates)
    return dict(zip(names, np.maximum([estimates, low, high], 0).T, strict=True))


def _time_to_target(process: Process, points: Floats, target_mtbf: float) -> Floats:
    """The further time from which the MTBF stays above the target; inf if there is none.

    Where that is so already, it is negative by the margin, so that a search can still tell points apart.
    """

    def excess(further: Floats) -> Floats:
        return np.log(np.maximum(process.intensity(points, further) * target_mtbf, 1e-300))

    times = process.end * _FURTHER[None]
    first = values = excess(times)
    rows = np.arange(len(values))
    for is_last in (False, False, False, True):
        # The rate of an S-shaped curve may still be rising, so it is the last crossing that counts.
        before = values.shape[1] - 2 - (values[:, -2::-1] > 0).argmax(axis=1)
        start, stop = (np.broadcast_to(times, values.shape)[rows, each] for each in (before, before + 1))
        if not is_last:
            times = start[:, None] + (stop - start)[:, None] * _PARTS
            values = excess(times)
    above, below = values[rows, before], values[rows, before + 1]
    crossing = np.where(first[:, -1] > 0, np.inf, start + (stop - start) * above / (above - below))
    return np.where((first > 0).any(axis=1), crossing, process.end * first.max(axis=1))
