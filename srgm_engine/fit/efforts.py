"""What the covariate model says of the efforts: which of them matter, and what more of them would find."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy.special import ndtri

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.fit.covariate import model_of
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.curves.fits import FARTHEST
from srgm_engine.stats.reliability.covariate import LARGEST_COEFFICIENT, CovariateModel, best_split
from srgm_engine.stats.reliability.limits import Quantities, likelihood_limits
from srgm_engine.stats.series import Series

Records = list[dict[str, Any]]


@np.errstate(all="ignore")
def about_efforts(series: Series, options: SeriesFitOptions, *, is_fitted: bool) -> dict[str, Records]:
    """Without a fit of all efforts together, a subset may still have one."""
    model = model_of(series, list(series.covariates), len(series)) if is_fitted else None
    found = {
        "subsets": _subsets(series),
        "coefficients": _coefficients(series, model, options) if model else [],
    }
    if periods := [[each[name] for name in series.covariates] for each in options.planned_effort]:
        plan = np.array(periods + periods[-1:] * ((options.planned_periods or 0) - len(periods)))
        found["planned_defects"] = _under_plan(series, plan, options) if model else []
    if options.budget:
        found["budget_split"] = _split(series, model, options.budget, options) if model else []
    return found


def _subsets(series: Series) -> Records:
    """The lowest AIC first. With no effort at all, the model is Goel-Okumoto by period."""
    rows, every = [], list(series.covariates)
    for names in (each for size in range(len(every) + 1) for each in combinations(every, size)):
        model = model_of(series, names, len(series))
        if len(series) >= len(names) + 3 and np.count_nonzero(series.counts) > 1 and model.is_identified:
            likelihood, total = float(model.log_likelihood(model.best)[0]), float(model.total(model.best)[0])
            rows.append(
                {
                    "efforts": list(names),
                    "aic": 2 * (len(names) + 2) - 2 * likelihood,
                    "log_likelihood": likelihood,
                    "total_defects": total if total <= FARTHEST * model.found else None,
                }
            )
    return sorted(rows, key=lambda row: row["aic"])


def _limits(model: CovariateModel, quantities: Quantities, options: SeriesFitOptions) -> Floats:
    if options.interval == "none":
        return np.full((2, len(quantities(model.best))), np.nan)
    return likelihood_limits(model, quantities, options.interval_level)


def _coefficients(series: Series, model: CovariateModel, options: SeriesFitOptions) -> Records:
    limits = _limits(model, model.coefficients, options)
    is_open = np.abs(limits) * model.deviations > LARGEST_COEFFICIENT / 2
    low, high = np.where(is_open, [[-np.inf], [np.inf]], limits).tolist()
    columns = zip(series.covariates, model.coefficients(model.best)[:, 0].tolist(), low, high, strict=True)
    return [dict(zip(("effort", "coefficient", "low", "high"), each, strict=True)) for each in columns]


def _further(series: Series, plan: Floats) -> tuple[CovariateModel, Quantities]:
    """The model under the plan, and the further defects that it expects by the end of each period."""
    model = model_of(series, list(series.covariates), len(series), plan)
    ends = model.period_ends[len(series) - 1 :]

    def expected(points: Floats) -> Floats:
        found = model.mean(points, ends).T
        return np.asarray(found[1:] - found[0])

    return model, expected


def _under_plan(series: Series, plan: Floats, options: SeriesFitOptions) -> Records:
    """Only the last period has limits, which are those of the whole plan."""
    model, further = _further(series, plan)
    expected = further(model.best)[:, 0]
    limits = _limits(model, lambda points: further(points)[-1:], options)[:, 0]
    # The count varies by chance too. Its square root then has a standard deviation of a half.
    root, by_chance = np.sqrt(expected[-1]), ndtri((1 + options.interval_level) / 2) / 2
    roots = root + np.array([-1, 1]) * np.hypot(np.sqrt(np.maximum(limits, 0)) - root, by_chance)
    low, high = np.maximum(roots, 0) ** 2
    least, most = np.quantile(list(series.covariates.values()), [0, 1], axis=1)
    return [
        {
            "period": len(series) + number,
            "efforts": dict(zip(series.covariates, efforts.tolist(), strict=True)),
            "further_defects": float(expected[number - 1]),
            "low": float(np.floor(low)) if number == len(plan) else np.nan,
            "high": float(np.ceil(high)) if number == len(plan) else np.nan,
            "is_beyond_the_data": bool(((efforts < least) | (efforts > most)).any()),
        }
        for number, efforts in enumerate(plan, 1)
    ]


def _split(series: Series, model: CovariateModel, budget: float, options: SeriesFitOptions) -> Records:
    """No effort gets more than it had in any period so far, as the data say nothing of that."""
    names = list(series.covariates)
    costs = np.array([options.effort_costs.get(name, 1.0) for name in names])
    most = np.max(list(series.covariates.values()), axis=1)
    amounts = best_split(budget, model.coefficients(model.best)[:, 0], costs, most)
    planned, further = _further(series, amounts[None])
    expected = float(further(planned.best)[0, 0])
    return [
        {"effort": name, "amount": amount, "cost": amount * cost, "most": top, "further_defects": expected}
        for name, amount, cost, top in zip(
            names, amounts.tolist(), costs.tolist(), most.tolist(), strict=True
        )
    ]
