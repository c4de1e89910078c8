"""Ranks the models of each series, by AIC and by how well each predicted the last part of the data."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from srgm_engine.fit.catalogue import MODELS
from srgm_engine.fit.estimates import MIN_PERIODS
from srgm_engine.fit.results import Columns, Results
from srgm_engine.fit.task import Task
from srgm_engine.stats.arrays import Bools, Floats

# Each model is fitted to these shares of the rows, and predicts the rest.
_CUTS = (0.6, 0.7, 0.8, 0.9)
# By the usual rule of thumb, the data give no support to a model whose AIC is this far over another's.
_NO_SUPPORT = 10


def ranking(tasks: Sequence[Task]) -> Columns:
    """One value for each task. It is the model that is ranked, by its fit by maximum likelihood.

    AIC holds only there. A model without an estimate has no rank, and 1 is the one to use.
    """
    keys = pd.MultiIndex.from_tuples([(task.series.release, task.model, task.variant) for task in tasks])
    owners, _ = keys.factorize()
    models = [by_likelihood(tasks[first]) for first in np.unique(owners, return_index=True)[1]]
    results = Results(models, may_use_threads=True)
    is_comparable = [MODELS[task.model].has_likelihood for task in models]
    fits = pd.DataFrame(
        {
            "release": [task.series.release for task in models],
            "aic": np.where(is_comparable, results.diagnostics(results.newest)["aic"], np.nan),
            "holdout_error": _holdout_errors(models),
            "is_unfit": _is_unfit(results),
            "ml_total_defects": results.total,
            "ml_mtbf": results.rates()["mtbf"],
        }
    )[results.ok]
    fits["aic_above_best"] = fits["aic"] - fits.groupby("release")["aic"].transform("min")
    least = fits["aic"].mask(fits["is_unfit"]).groupby(fits["release"]).transform("min")
    # Curves often coincide, and then their last digits must not decide the order.
    order = fits.round({"aic": 3, "holdout_error": 5}).assign(is_ruled_out=fits["aic"] - least > _NO_SUPPORT)
    order["place"] = order.groupby("release")[["aic", "holdout_error"]].rank().mean(axis=1)
    order = order.sort_values(["is_unfit", "is_ruled_out", "place", "aic"], kind="stable")
    fits["rank"] = order.groupby("release").cumcount() + 1.0
    every = fits.reindex(owners)
    # Of one model's rows, that by maximum likelihood is recommended, if there is one.
    is_ml = pd.Series([task.method == "ml" for task in tasks])
    is_first = ~pd.Series(owners)[is_ml.sort_values(ascending=False, kind="stable").index].duplicated()
    is_best = (every["rank"] == 1) & every["is_unfit"].eq(False)
    names = ("ml_total_defects", "ml_mtbf", "aic_above_best", "holdout_error", "rank")
    columns: Columns = {name: every[name].to_numpy() for name in names}
    return columns | {"is_recommended": is_best.to_numpy() & is_first.sort_index().to_numpy()}


def by_likelihood(task: Task) -> Task:
    """The newest fit alone, with no interval."""
    options = task.options.model_copy(update={"interval": "none"})
    return task._replace(method=MODELS[task.model].own_method or "ml", options=options, history=1)


def _is_unfit(results: Results) -> Bools:
    """Such a fit is not to be used, however well it scores."""
    rows = results.newest
    end, intensity = results.prefixes.end[rows], results.estimates.intensity[rows]
    now, soon = results.estimates.mean(rows, np.outer(end, [1, 1.01])).T
    before = results.estimates.mean(rows, 0.99 * end[:, None])[:, 0]
    # A rate that is still rising has no data to say where it will stop. That of efforts rises with them.
    is_rising = (soon - now > now - before) & [task.model != "covariate" for task in results.tasks]
    is_given = [MODELS[task.model].total_kind in ("given", "by_planned_end") for task in results.tasks]
    is_below_found = results.total[rows] < results.found[rows] * (1 - 1e-3)
    return np.asarray(is_rising | is_given | is_below_found | np.isnan(intensity))


def _holdout_errors(tasks: Sequence[Task]) -> Floats:
    """The mean miss of the further defects after each cut, as a share of all that were found."""
    cuts = [
        (number, week)
        for number, task in enumerate(tasks)
        for week in sorted({round(share * len(task.series)) for share in _CUTS})
        if MIN_PERIODS <= week < len(task.series)
    ]
    if not cuts:
        return np.full(len(tasks), np.nan)
    earlier = Results([tasks[number]._replace(last_week=week) for number, week in cuts], may_use_threads=True)
    owners, prefixes = np.array([number for number, _ in cuts]), earlier.prefixes
    end, found = np.array([(x.series.observed_until, x.series.found(len(x.series))) for x in tasks])[owners].T
    fitted = earlier.estimates.mean(np.arange(len(cuts)), np.column_stack([prefixes.end, end]))
    with np.errstate(all="ignore"):
        # Where a model saw no growth yet, its user would have expected the same rate to go on.
        steady = prefixes.found * (end / prefixes.end - 1)
        predicted = np.where(earlier.ok, fitted[:, 1] - fitted[:, 0], steady)
        misses = np.abs(predicted - (found - prefixes.found)) / found
        return np.asarray(np.bincount(owners, misses, len(tasks)) / np.bincount(owners, minlength=len(tasks)))
