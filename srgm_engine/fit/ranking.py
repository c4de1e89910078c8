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


def ranking(results: Results) -> Columns:
    """One value for each task. Only fits with an estimate have a rank, and 1 is the one to use."""
    tasks, newest = [task.without_interval() for task in results.tasks], results.newest
    fits = pd.DataFrame(
        {
            "release": [task.series.release for task in tasks],
            "aic": _aic_at_the_best(tasks),
            "error": _holdout_errors(tasks),
            "is_unfit": _is_unfit(results),
            "is_not_ml": [task.method != "ml" for task in tasks],
        }
    )[results.ok[newest]]
    by_release = fits.groupby("release")
    fits["aic_above_best"] = fits["aic"] - by_release["aic"].transform("min")
    # Curves often coincide, and then their last digits must not decide the order.
    places = fits.round({"aic": 3, "error": 5}).groupby("release")[["aic", "error"]].rank()
    order = fits.assign(place=places.mean(axis=1), aic=fits["aic"].round(3))
    order = order.sort_values(["is_unfit", "place", "aic", "is_not_ml"], kind="stable")
    fits["rank"] = order.groupby("release").cumcount() + 1.0
    every = fits.reindex(range(len(tasks)))
    return {
        "aic_above_best": every["aic_above_best"].to_numpy(),
        "holdout_error": every["error"].to_numpy(),
        "rank": every["rank"].to_numpy(),
        "is_recommended": ((every["rank"] == 1) & every["is_unfit"].eq(False)).to_numpy(),
    }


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


def _aic_at_the_best(tasks: Sequence[Task]) -> Floats:
    """AIC holds only at the greatest likelihood, so it is taken there whatever a task's own method."""
    is_comparable = np.array([MODELS[task.model].has_likelihood for task in tasks])
    by_likelihood = Results([x._replace(method="ml") for x in tasks if MODELS[x.model].has_likelihood])
    aic = np.full(len(tasks), np.nan)
    aic[is_comparable] = by_likelihood.diagnostics(by_likelihood.newest)["aic"]
    return aic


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
