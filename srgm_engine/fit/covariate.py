"""Fits `covariate`: the defects of each period, explained by several kinds of effort."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from srgm_engine.fit.classical import maximum_likelihood_estimate
from srgm_engine.fit.estimates import MIN_PERIODS, Estimate, week_by_week
from srgm_engine.fit.task import Model, Task
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.fits import FARTHEST
from srgm_engine.stats.reliability.covariate import CovariateModel
from srgm_engine.stats.series import Series


def model_of(series: Series, names: Sequence[str], week: int, plan: Floats | None = None) -> CovariateModel:
    """`plan` has the efforts of further periods, each as long as the usual one so far."""
    efforts = np.array([series.covariates[name] for name in names]).reshape(len(names), len(series)).T
    ends = series.cum_time
    if plan is not None:
        further = np.median(series.effort[series.effort > 0]) * np.arange(1, len(plan) + 1)
        efforts, ends = np.vstack([efforts, plan]), np.append(ends, ends[-1] + further)
    return CovariateModel(series.counts[:week], efforts, ends)


@np.errstate(all="ignore")
def _estimate(task: Task, week: int) -> Estimate:
    series = task.series
    if not (names := list(series.covariates)):
        return Estimate("too_few_data", "needs test hours or test cases")
    if series.periods(week) < (fewest := max(len(names) + 3, MIN_PERIODS)):
        return Estimate("too_few_data", f"fewer than {fewest} periods of testing")
    if np.count_nonzero(series.counts[:week]) < 2:
        return Estimate("too_few_data", "it needs defects in two periods")
    model = model_of(series, names, week)
    if not model.is_identified:
        constant = [
            name for name, deviation in zip(names, model.deviations, strict=True) if deviation < 1e-12
        ]
        cause = f"the effort {constant[0]} never varies" if constant else "one effort follows from the others"
        return Estimate("too_few_data", f"{cause}; leave it out")
    if (total := model.total(model.best)[0]) > FARTHEST * model.found:
        return Estimate("no_finite_estimate", "for the same effort, defects are not getting rarer")
    coefficients = {
        f"b[{name}]": x for name, x in zip(names, model.coefficients(model.best)[:, 0], strict=True)
    }
    parameters = {"a": total, "b0": model.intercept(model.best)[0], **coefficients}
    fit = maximum_likelihood_estimate(model, parameters, model.total, task.options)
    # The likelihood gains by an endless hazard in a last period whose efforts are unlike all others.
    if total - model.found < 1e-3 and series.counts[week - 1]:
        note = (
            "it takes the last period to have found all that was left, which is no proof; try fewer efforts"
        )
        return replace(fit, intensity=np.nan, fitted=None, note=note)
    if (hazards := model.hazards)[-1] < np.median(hazards) / 2:
        return replace(
            fit, note="the last period's efforts were far under the usual, which flatters its MTBF"
        )
    return fit


MODEL = Model(
    week_by_week(_estimate),
    applies=lambda series, _: bool(series.covariates),
    own_method="ml",
    is_on_calendar=True,
    has_likelihood=True,
)
