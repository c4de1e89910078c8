"""Fits one curve to many series, with no starting values."""

from dataclasses import replace

import numpy as np

from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.classical import ClassicalLeastSquares, join_empty_periods
from srgm_engine.stats.curves.curve import TINY, Curve
from srgm_engine.stats.curves.fits import FARTHEST, Fits
from srgm_engine.stats.curves.goel_okumoto import GoelOkumotoLikelihood, applies_to
from srgm_engine.stats.curves.models import CURVES
from srgm_engine.stats.curves.objectives import objective_of, over_periods
from srgm_engine.stats.curves.search import search, without_growth
from srgm_engine.stats.curves.special import poisson_log_peak

_STATUSES = np.array(["ok", "too_few_data", "no_finite_estimate", "failed"])
_OK, _TOO_FEW_DATA, _NO_FINITE_ESTIMATE, _FAILED = range(4)


def methods_of(curve: Curve) -> tuple[str, ...]:
    return ("ls", "ml", "classical_ls") if curve.name == "goel_okumoto" else ("ls", "ml")


@np.errstate(all="ignore")
def fit_curves(curve: Curve, method: str, batch: Batch) -> Fits:
    """The global optimum for each series, or the reason why there is none."""
    if method not in methods_of(curve):
        raise ValueError(f"{curve.name} is fitted by {' or '.join(methods_of(curve))}, not by {method}.")
    np.setbufsize(1024)  # spares NumPy copying broadcast operands; errstate restores it
    n = len(batch)
    status, joined = np.empty(n, dtype=np.int64), np.zeros(n, dtype=np.int64)
    point = np.full((len(curve.axes), n), np.nan)
    scale, sse, log_likelihood, jump_time, jump_count = np.full((5, n), np.nan)

    for rows, chunk in batch.chunks():
        status[rows] = _screen(curve, chunk)
        if method == "classical_ls":
            periods = join_empty_periods(chunk).length
            joined[rows] = np.where(periods > 0, chunk.length - periods, 0)
            status[rows[(status[rows] == _OK) & (periods <= curve.free_parameters)]] = _TOO_FEW_DATA
        fit = status[rows] == _OK
        if not fit.all():
            rows, chunk = rows[fit], chunk.take(fit)

        jumps, at, count, is_over = _jumps(curve, chunk)
        if jumps.any():
            status[rows[jumps & ~is_over]] = _NO_FINITE_ESTIMATE
            jumped = rows[jumps]
            scale[jumped], jump_time[jumped], jump_count[jumped] = chunk.found[jumps], at[jumps], count[jumps]
            sse[jumped], log_likelihood[jumped] = 0, _perfect_log_likelihood(chunk)[jumps]
            rows, chunk = rows[~jumps], chunk.take(~jumps)
        if rows.size:
            found = _optimum(curve, method, chunk)
            status[rows], point[:, rows], scale[rows], sse[rows], log_likelihood[rows] = found

    ok = status == _OK
    scale = np.where(ok, scale, np.nan)
    shapes = curve.shapes(point)
    parameters = curve.parameters(scale, batch.end, shapes - TINY)
    fits = Fits(
        curve=curve,
        method=method,
        status=_STATUSES[status],
        total=scale,
        limit=np.where(
            np.isnan(jump_time), scale * (curve.reach(shapes) if curve.bounded else np.inf), scale
        ),
        parameters={name: _finite(p, ok) for name, p in zip(curve.parameter_names, parameters, strict=True)},
        sse=_finite(sse, ok),
        log_likelihood=_finite(log_likelihood, ok),
        joined_periods=joined,
        scale=scale,
        point=point,
        end=batch.end,
        jump_time=np.where(ok, jump_time, np.nan),
        jump_count=jump_count,
    )
    return fits if curve.bounded else _with_woods_total(fits, batch)


def _finite(values: Floats, wanted: Bools) -> Floats:
    return np.where(wanted & np.isfinite(values), values, np.nan)


def _screen(curve: Curve, batch: Batch) -> Ints:
    """`ok` for the series that can be fitted."""
    start, earlier, later = batch.time[:, 0], batch.time[:, :-1], batch.time[:, 1:]
    in_order = (start >= 0) & (later >= earlier).all(axis=1) & (batch.new >= 0).all(axis=0)
    cumulative = in_order & np.isfinite(batch.end + batch.found)
    periods = (start > 0) + np.count_nonzero(later > earlier, axis=1)
    enough = (periods > curve.free_parameters) & (batch.found > 0)
    return np.where(cumulative, np.where(enough, _OK, _TOO_FEW_DATA), _FAILED)


def _jumps(curve: Curve, batch: Batch) -> tuple[Bools, Floats, Floats, Bools]:
    """The series that the curve meets exactly, but only in the limit where it is a jump.

    Also gives the jump's time, the count at that time, and whether a later period shows that it is over.
    A jump at the end of a period can split the defects in any way between that period and the next.
    """
    rows = np.arange(len(batch))
    first, last = (batch.counts > 0).argmax(axis=1), (batch.counts == batch.found[:, None]).argmax(axis=1)
    at, count = batch.time[rows, first], batch.counts[rows, first]
    at_once = (first == last) & ((first == 0) | (batch.time[rows, first - 1] == 0))
    jumps = (at > 0) & (at_once | (curve.jumps_anywhere & (last - first <= 1)))
    is_over = batch.time[rows, last] < batch.end
    return jumps, np.where(at_once, 0, at), np.where(at_once, 0, count), is_over


def _optimum(curve: Curve, method: str, batch: Batch) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """Status, coordinates, scale, sum of squared errors and log-likelihood."""
    if applies_to(curve, method, batch):
        return _goel_okumoto(curve, batch)
    rows = np.arange(len(batch))
    objective = likelihood = objective_of(curve, "ml", batch)
    if method == "ls":
        objective = objective_of(curve, method, batch)
    elif method == "classical_ls":
        objective = ClassicalLeastSquares(curve, join_empty_periods(batch))
    best = search(objective)
    point, shapes = best.point, curve.shapes(best.point)
    scale = objective.best_scale(shapes)

    status = np.where(best.converged & (point < curve.box[1]).all(axis=0) & np.isfinite(scale), _OK, _FAILED)
    if curve.bounded:
        status[np.isfinite(best.loss) & (without_growth(point) | (scale > FARTHEST))] = _NO_FINITE_ESTIMATE
    if method == "ml":
        # A defect so early that its chance underflows has held the search back from the optimum.
        first = objective.u[(objective.y > 0).argmax(axis=0), rows]
        status[(curve.hazard(first, shapes) < 1e-290) & (first > 0)] = _FAILED
    if isinstance(objective, ClassicalLeastSquares):
        point = curve.axes[0].scale.coordinate(objective.rate(shapes))[None]

    squares = objective(point[:, None], rows, scale)[0] if method == "ls" else np.nan
    shortfall = likelihood(point[:, None], rows, scale)[0]
    log_likelihood = _perfect_log_likelihood(likelihood.batch) - batch.found * shortfall
    return status, point, scale * batch.found, squares * batch.found**2, log_likelihood


def _goel_okumoto(curve: Curve, batch: Batch) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    likelihood = GoelOkumotoLikelihood(batch)
    rate = likelihood.best_rate()
    scale, log_likelihood = -1 / np.expm1(-rate), likelihood.log_likelihood(rate)
    is_found = np.isfinite(log_likelihood) & (rate < curve.axes[0].scale.most)
    status = np.where((rate == 0) | (scale > FARTHEST), _NO_FINITE_ESTIMATE, np.where(is_found, _OK, _FAILED))
    point = curve.axes[0].scale.coordinate(rate)[None]
    return status, point, scale * batch.found, np.full(len(batch), np.nan), log_likelihood


def _perfect_log_likelihood(batch: Batch) -> Floats:
    """The log-likelihood at which the loss of `ml` is zero."""
    if batch.exact:
        return np.asarray(batch.found * (np.log(batch.found / batch.end) - 1))
    return over_periods(poisson_log_peak(batch.new))


def _with_woods_total(fits: Fits, batch: Batch) -> Fits:
    """An unbounded curve's total is its value when Goel-Okumoto has found 90% of its residual defects."""
    guide = fit_curves(CURVES["goel_okumoto"], fits.method, batch)
    residual = guide.total - batch.found
    when = np.where(residual > 0, np.log(10 * guide.total / residual) / guide.parameters["b"], 0)
    total = fits.mean(np.maximum(when, batch.end)[:, None])[:, 0]
    status = np.where(fits.status == "ok", guide.status, fits.status)
    status[total > FARTHEST * batch.found] = "no_finite_estimate"
    ok = status == "ok"
    return replace(
        fits,
        status=status,
        total=_finite(total, ok),
        parameters={name: _finite(values, ok) for name, values in fits.parameters.items()},
        limit=np.where(ok, fits.limit, np.nan),
        sse=_finite(fits.sse, ok),
        log_likelihood=_finite(fits.log_likelihood, ok),
        scale=_finite(fits.scale, ok),
    )
