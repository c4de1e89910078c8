"""Fits `jelinski_moranda`, `geometric` and `power_law`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from srgm_engine.config.fit import ModelOptions
from srgm_engine.fit.estimates import MIN_PERIODS, Estimate, week_by_week
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.fits import FARTHEST
from srgm_engine.stats.reliability.classical import (
    ClassicalModel,
    Geometric,
    JelinskiMoranda,
    PowerLaw,
    PureBirthModel,
)
from srgm_engine.stats.reliability.limits import likelihood_limits
from srgm_engine.stats.reliability.process import Fitted, LikelihoodProcess

# A pure birth model has a term for each failure.
_MOST_FAILURES = 20_000


@np.errstate(all="ignore")
def _estimate(kind: type[ClassicalModel], task: Task, week: int) -> Estimate:
    series = task.series
    # A period without effort joins the next, or at the end the one before.
    kept = np.flatnonzero((series.effort[:week] > 0) | series.exact)
    if len(kept) < MIN_PERIODS:
        return Estimate()
    time, found = series.cum_time[kept], np.append(series.cum_counts[kept[:-1]], series.found(week))
    if issubclass(kind, PureBirthModel):
        found = np.round(found)
        if found[-1] > _MOST_FAILURES:
            return Estimate("failed", f"it takes at most {_MOST_FAILURES:,} failures")
    if len(set(time[np.diff(found, prepend=0) > 0])) < 2:
        return Estimate("too_few_data", "it needs failures at two different times")
    end = series.observed_until if series.exact and week == len(series) else time[-1]
    model = kind(time, found, end, exact=series.exact)
    if not np.isfinite(model.log_likelihood(model.best)[0]):
        return Estimate("failed", "it cannot have a failure at time zero" if not time[0] else None)
    if not model.has_estimate:
        return Estimate("no_finite_estimate", "failures are not getting rarer, which this model assumes")
    fit = maximum_likelihood_estimate(model, model.parameters(), model.total, task.options)
    if np.isnan(fit.total):
        return replace(fit, note="no finite total: in this model, failures never end")
    if fit.total - model.found < 1e-3:
        note = (
            "it puts the total at the failures found, so it has no MTBF; that is a known flaw, and no proof"
        )
        return replace(fit, total=model.found, intensity=np.nan, fitted=None, note=note)
    return fit


def maximum_likelihood_estimate(
    model: LikelihoodProcess,
    parameters: dict[str, float],
    total: Callable[[Floats], Floats],
    options: ModelOptions,
) -> Estimate:
    """The estimate by maximum likelihood, with profile limits for a total that is finite."""
    best = model.best
    fit = Estimate(
        "ok",
        None,
        parameters=parameters,
        curve=lambda time: model.mean(best, time)[0],
        free_parameters=len(best),
        log_likelihood=float(model.log_likelihood(best)[0]),
        intensity=float(model.intensity(best, np.zeros(1))[0, 0]),
        fitted=Fitted(model, best),
    )
    if np.isfinite(estimate := total(best)[0]):
        fit.total = float(estimate)
        if options.interval != "none":
            farthest = FARTHEST * model.mean(best, np.array([model.end]))[0, 0]
            limits = likelihood_limits(
                model, lambda points: np.minimum(total(points), farthest)[None], options.interval_level
            )
            fit.low, fit.high = np.where(limits < farthest, limits, np.inf)[:, 0]
    return fit


MODELS = {
    name: Model(week_by_week(partial(_estimate, kind)), total_kind, own_method="ml", has_likelihood=True)
    for name, kind, total_kind in (
        ("jelinski_moranda", JelinskiMoranda, "eventual"),
        ("geometric", Geometric, "unbounded"),
        ("power_law", PowerLaw, "unbounded"),
    )
}
