"""Intervals for the total number of defects."""

import numpy as np
from scipy.special import ndtri, stdtrit

from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.classical import ClassicalLeastSquares, join_empty_periods
from srgm_engine.stats.curves.curve import Curve
from srgm_engine.stats.curves.direct_profile import direct_limits
from srgm_engine.stats.curves.fits import FARTHEST, Fits
from srgm_engine.stats.curves.goel_okumoto import GoelOkumotoLikelihood, applies_to
from srgm_engine.stats.curves.objectives import objective_of, over_periods
from srgm_engine.stats.curves.profile import profile_limits


def interval_kinds(curve: Curve, method: str) -> tuple[str, ...]:
    """The kinds that apply, the best default first."""
    if not curve.bounded:  # its total is a rule, not a parameter
        return ("poisson",)
    if method == "ml":
        return ("profile", "likelihood", "poisson") if len(curve.axes) == 1 else ("profile", "poisson")
    return ("t", "profile", "poisson") if method == "ls" else ("t", "poisson")


@np.errstate(all="ignore")
def total_interval(fits: Fits, batch: Batch, kind: str, level: float) -> tuple[Floats, Floats]:
    """Lower and upper limits, neither below the defects found. An unbounded upper limit is inf.

    Both are NaN where there is no total, or where the kind does not apply to the curve and method.
    """
    if kind not in _KINDS:
        raise ValueError(f"There is no interval called {kind}. Choose from {', '.join(_KINDS)}.")
    if not 0 < level < 1:
        raise ValueError(f"An interval's level must lie between 0 and 1, not at {level}.")
    low, high = np.full((2, len(batch)), np.nan)
    if kind in interval_kinds(fits.curve, fits.method):
        for rows, chunk in batch.chunks(fits.status == "ok"):
            own = fits if chunk is batch else fits.take(rows)
            low[rows], high[rows] = _KINDS[kind](own, chunk, (1 + level) / 2)
    return np.maximum(low, batch.found), np.maximum(high, batch.found)


def _poisson(fits: Fits, batch: Batch, quantile: float) -> tuple[Floats, Floats]:
    half = ndtri(quantile) * np.sqrt(fits.total)
    return fits.total - half, fits.total + half


def _t(fits: Fits, batch: Batch, quantile: float) -> tuple[Floats, Floats]:
    if fits.method == "classical_ls":
        batch = join_empty_periods(batch)
        relative = ClassicalLeastSquares(fits.curve, batch).variance_of_scale(fits.scale / batch.found)
        variance = relative * batch.found**2
    else:
        variance = fits.sse / (batch.length - fits.free_parameters) / _information_on_scale(fits, batch)
    half = stdtrit(batch.length - fits.free_parameters, quantile) * np.sqrt(variance)
    half = np.where(np.isnan(fits.jump_time), np.where(np.isnan(half), np.inf, half), 0)
    return fits.total - half, fits.total + half


def _information_on_scale(fits: Fits, batch: Batch) -> Floats:
    """The squared length of the part of the Jacobian's scale column that the other columns do not explain."""
    u, used = batch.unit_time, np.arange(batch.time.shape[1])[:, None] < batch.length

    def share(point: Floats) -> Floats:
        return fits.curve.share(u, fits.curve.shapes(point)) * used

    steps = 1e-6 * np.eye(len(fits.point))[:, :, None]
    slopes = [
        share(fits.point + step) - share(np.maximum(fits.point - step, fits.curve.box[0])) for step in steps
    ]
    columns = [*slopes, share(fits.point)]
    while len(columns) > 1:  # Gram-Schmidt
        first, *others = columns
        size = over_periods(first * first) + 1e-300
        columns = [column - first * (over_periods(first * column) / size) for column in others]
    return over_periods(columns[0] ** 2)


def _likelihood(fits: Fits, batch: Batch, quantile: float) -> tuple[Floats, Floats]:
    """Wood's equations 2 and 3: normal limits for the rate, turned into totals."""
    curve, objective = fits.curve, objective_of(fits.curve, "ml", batch)
    rate = curve.shapes(fits.point)
    step = np.minimum(rate / 2, 1e-3 * (1 + rate))
    nearby = curve.axes[0].scale.coordinate(np.stack([rate - step, rate, rate + step], axis=1))
    below, at, above = objective(nearby, np.arange(len(batch)))
    half = ndtri(quantile) * step / np.sqrt(batch.found * (below - 2 * at + above))
    low, high = objective.best_scale(rate + half), objective.best_scale(rate - half)
    # A jump has no information on the rate, and so the widest limits.
    is_bounded = (rate > half)[0] & (high <= FARTHEST)
    return batch.found * np.fmax(low, 1), batch.found * np.where(is_bounded, high, np.inf)


def _profile(fits: Fits, batch: Batch, quantile: float) -> tuple[Floats, Floats]:
    if fits.method == "ml":
        allowance = ndtri(quantile) ** 2 / 2 / batch.found
    else:
        freedom = batch.length - fits.free_parameters
        allowance = fits.sse / batch.found**2 * stdtrit(freedom, quantile) ** 2 / freedom
    low, high = np.full((2, len(batch)), np.nan)
    if applies_to(fits.curve, fits.method, batch):
        low, high = GoelOkumotoLikelihood(batch).limits(fits.curve.shapes(fits.point)[0], allowance)
    if fits.method == "ml" and fits.curve.has_one_peak and (left := np.flatnonzero(np.isnan(low))).size:
        objective = objective_of(fits.curve, "ml", batch.take(left))
        low[left], high[left] = direct_limits(objective, fits.point[:, left], allowance[left])
    if (left := np.flatnonzero(np.isnan(low))).size:
        objective = objective_of(fits.curve, fits.method, batch.take(left))
        scale = (fits.scale / batch.found)[left]
        low[left], high[left] = profile_limits(objective, fits.point[:, left], scale, allowance[left])
    return low * batch.found, np.where(high > FARTHEST, np.inf, high) * batch.found


_KINDS = {"t": _t, "poisson": _poisson, "likelihood": _likelihood, "profile": _profile}
