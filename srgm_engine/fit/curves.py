"""Gathers the fits of growth curves into batches for the shared fitter."""

import math
from collections.abc import Hashable, Sequence
from functools import lru_cache, partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from srgm_engine.config.fit import curve_of
from srgm_engine.fit.estimates import MIN_PERIODS, Curves, Estimate, Estimates, join_notes
from srgm_engine.fit.task import Tasks
from srgm_engine.runtime.cores import in_threads
from srgm_engine.stats.arrays import Bools, Ints
from srgm_engine.stats.curves.batch import Batch
from srgm_engine.stats.curves.fitter import fit_curves
from srgm_engine.stats.curves.intervals import interval_kinds, total_interval
from srgm_engine.stats.prefixes import Prefixes
from srgm_engine.stats.reliability.of_curves import fitted_curve
from srgm_engine.stats.series import Series

# Where this many failures are expected, seeing none has a chance under 1%.
_MANY_FAILURES = 5
# With fewer fits of a kind, threads would mostly wait for each other.
_THREADS_FROM = 4000


class Recipe(NamedTuple):
    """How to fit. Series with equal recipes share a batch."""

    model: str
    method: str
    inflection_rate: float | None = None
    interval: str = "none"
    level: float = math.nan


class Request(NamedTuple):
    recipe: Recipe
    series: Series
    week: int


_recipe = lru_cache(maxsize=256)(Recipe)


def estimate_curves(tasks: Tasks) -> Estimates:
    recipes = [
        _recipe(
            model,
            method,
            options.inflection_rate if variant else None,
            options.interval,
            options.interval_level,
        )
        for _, options, model, variant, method, _, _ in tasks
    ]
    rows = np.arange(len(tasks.prefixes.week))
    sources = _first_alike(tasks, recipes) if len(rows) > len(tasks) else rows
    estimates = _fit(recipes, tasks.prefixes, sources == rows, tasks.may_use_threads)
    if (sources != rows).any():
        estimates.copy(sources)
    return estimates


def _first_alike(tasks: Tasks, recipes: Sequence[Hashable]) -> Ints:
    """For each row, the first with the same fit. A release's reports are often just its defects."""
    seen: dict[Hashable, int] = {}
    first_rows, sources = accumulate((task.history for task in tasks), initial=0), []
    for (series, *_, history, last_week), recipe, first in zip(tasks, recipes, first_rows, strict=False):
        key = (recipe, history, last_week, series.release, series.effort.tobytes(), series.counts.tobytes())
        sources.append(seen.setdefault(key, first) + np.arange(history))
    return np.concatenate(sources)


def fit_requests(requests: Sequence[Request]) -> list[Estimate]:
    """For the models that are built from curves."""
    weeks = [each.week for each in requests]
    prefixes = Prefixes([each.series for each in requests], [1] * len(requests), weeks)
    estimates = _fit([each.recipe for each in requests], prefixes)
    return [estimates[row] for row in range(len(requests))]


def _fit(
    recipes: Sequence[Recipe],
    prefixes: Prefixes,
    wanted: Bools | bool = True,
    may_use_threads: bool = False,
) -> Estimates:
    estimates = Estimates(len(prefixes.week))
    numbers: dict[Recipe, int] = {}
    chosen = np.array([numbers.setdefault(recipe, len(numbers)) for recipe in recipes])[prefixes.owner]
    wanted = wanted & (prefixes.periods >= MIN_PERIODS)
    parts = [
        (recipe, rows)
        for recipe, number in numbers.items()
        for rows in prefixes.chunks(((chosen == number) & wanted).nonzero()[0])
    ]

    def fit(part: tuple[Recipe, Ints]) -> Estimates:
        return _fit_batch(part[0], prefixes.batch(part[1]), prefixes.week[part[1]])

    is_large = may_use_threads and len(prefixes.week) >= _THREADS_FROM * len(numbers)
    for (_, rows), found in zip(parts, (in_threads if is_large else map)(fit, parts), strict=True):
        estimates.put(rows, found)
    return estimates


def _fit_batch(recipe: Recipe, batch: Batch, weeks: Ints) -> Estimates:
    fits = fit_curves(curve_of(recipe.model, recipe.inflection_rate), recipe.method, batch)
    found, ok = Estimates(len(batch)), fits.status == "ok"
    found.status[:], found.total[:], found.log_likelihood[:] = fits.status, fits.total, fits.log_likelihood
    found.free_parameters[ok], found.knows_likelihood[:] = fits.free_parameters, True
    parameters = fits.parameters | ({"limit": fits.limit} if fits.curve.stops_short else {})
    found.curves[ok] = Curves(
        parameters, lambda positions, time: fits.mean(time, positions), partial(fitted_curve, fits, batch)
    )
    found.intensity = fits.intensity
    found.position = np.arange(len(batch))
    if recipe.interval != "none":
        kinds = interval_kinds(fits.curve, recipe.method)
        kind = recipe.interval if recipe.interval in kinds else kinds[0]
        found.low, found.high = total_interval(fits, batch, kind, recipe.level)
        found.interval_method[ok & ~np.isnan(found.low)] = kind

    found.note[:], idle = None, weeks - batch.length
    if (noted := (idle + fits.joined_periods).nonzero()[0]).size:
        found.note[noted] = list(map(_joined_note, idle[noted].tolist(), fits.joined_periods[noted].tolist()))
    if batch.exact and recipe.method == "ls":
        # Least squares sees only the failures, and not the time after the last one.
        expected = np.diff(fits.mean(np.transpose([batch.time[:, -1], batch.end])))[:, 0]
        for row in np.flatnonzero(ok & (expected >= _MANY_FAILURES)):
            found.note[row] = join_notes(
                found.note[row],
                f"ls ignores the quiet time after the last failure, "
                f"where its curve expects {expected[row]:,.0f} more; use the method ml",
            )
    return found


@lru_cache(maxsize=1024)
def _joined_note(idle: int, empty: int) -> str | None:
    return join_notes(
        f"periods with no effort joined to a neighbour: {idle}" if idle else None,
        f"periods with no defects joined to a neighbour: {empty}" if empty else None,
    )
