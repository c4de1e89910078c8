"""Fits series from a file or a frame, with no database: the work of `srgm fit` and of the Python API."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, get_args

import numpy as np
import pandas as pd
from pydantic import ValidationError

from srgm_engine.config.fit import (
    SPECIAL_MODELS,
    Method,
    SeriesFitOptions,
    check_interval,
    check_method,
    check_model_options,
    known_model,
)
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.errors import InputError
from srgm_engine.files.origin import listed
from srgm_engine.fit.catalogue import MODELS, applies, tasks_for
from srgm_engine.fit.estimates import MIN_PERIODS, TOO_SHORT
from srgm_engine.fit.file_columns import beside_low_totals, effort_columns, rank_columns, reliability_columns
from srgm_engine.fit.file_inputs import with_inputs
from srgm_engine.fit.frames import frame_of
from srgm_engine.fit.results import Results
from srgm_engine.fit.task import Task
from srgm_engine.stats import trend
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.series import Series

_NEEDS = {
    "clusters": "components",
    "overlap": "continues",
    "planned_periods": "planned_effort",
    "effort_costs": "budget",
}
# Each further effort doubles the subsets that are fitted.
_MOST_COVARIATES = 10


def checked_options(values: Mapping[str, Any], name_of: Callable[[str], str]) -> SeriesFitOptions:
    """`name_of` says what the user calls an option."""
    try:
        options = SeriesFitOptions(**values)
        check_model_options(options)
    except ValidationError as error:
        first = error.errors()[0]
        problem = "no such option" if first["type"] == "extra_forbidden" else first["msg"].lower()
        raise InputError(f"{name_of(str(first['loc'][0]))}: {problem}.") from None
    except ValueError as error:
        raise InputError(f"{error}.") from None
    for key, needed in _NEEDS.items():
        if getattr(options, key) and not getattr(options, needed):
            raise InputError(f"{name_of(key)} needs {name_of(needed)}.")
    return options


def fit_series(
    series: Sequence[Series],
    models: Sequence[str],
    methods: Sequence[str],
    options: SeriesFitOptions,
    *,
    history: bool = False,
    name_of: Callable[[str], str] = str,
) -> Results:
    """Among `models`, "all" is every model that has its inputs."""
    _check(models, methods, options, any(each.exact for each in series), name_of)
    series = with_inputs(series, options)
    _check_efforts(list(series[0].covariates), models, options, name_of)
    if any(name == "all" or name in SPECIAL_MODELS for name in models):
        every = (task for each in series for task in tasks_for(each, options, models, methods))
        tasks = [task for task in every if task.model in models or applies(task)]
    else:
        # A curve's tasks are alike for every series.
        alike = [task[1:] for task in tasks_for(series[0], options, models, methods)]
        tasks = [Task._make((each, *rest)) for each in series for rest in alike]
    return Results(
        [task.from_week(MIN_PERIODS) for task in tasks] if history else tasks, may_use_threads=True
    )


def as_frame(
    results: Results, options: SeriesFitOptions, *, history: bool = False, ranks: bool = False
) -> pd.DataFrame:
    """One row for each release, model, variant, method and week."""
    rows, predictions = np.arange(len(results.ok)), results.predictions()
    fits = {"release": predictions.pop("release_id"), **predictions}
    fits["parameters"] = np.fromiter(results.parameters(rows), object, len(rows))
    fits |= {**results.diagnostics(rows), "laplace": _laplace(results)}
    if history:
        fits["relative_prediction_error"] = results.errors(rows)["relative_error"].to_numpy()
        rule = StabilitySettings()
        judged = (results.stability(number, rule) for number in range(len(results.tasks)))
        fits["relative_change"], fits["state"] = map(np.concatenate, zip(*judged, strict=True))
    notes = fits["note"] = fits["note"].copy()
    if results.prefixes.exact.any():
        notes[results.prefixes.exact & (notes == TOO_SHORT)] = f"fewer than {MIN_PERIODS} failures"
    fits |= {"time": results.prefixes.end, **results.rates(), **beside_low_totals(results, notes)}
    if options.mission_time or options.target_mtbf:
        fits |= reliability_columns(results, options, notes)
    if results.tasks[0].series.covariates:
        fits |= effort_columns(results, options)
    return frame_of(fits | rank_columns(results) if ranks else fits)


def _check(
    models: Sequence[str],
    methods: Sequence[str],
    options: SeriesFitOptions,
    exact: bool,
    name_of: Callable[[str], str],
) -> None:
    """A model that is asked for by name must be able to run as asked."""
    if not models or not methods:
        raise InputError("Name at least one model and one method.")
    if unknown := [method for method in methods if method not in get_args(Method)]:
        raise InputError(f"Unknown method {unknown[0]!r}; choose from {', '.join(get_args(Method))}.")
    if exact and "classical_ls" in methods:
        raise InputError("classical_ls needs counts for each period; use ls or ml on failure times.")
    for model in (name for name in models if name != "all"):
        try:
            known_model(model)
            for method in methods:
                check_method(model, method)
                check_interval(model, method, options)
        except ValueError as error:
            raise InputError(f"{error}.") from None
        needs = MODELS[model].needs
        if needs and exact:
            raise InputError(f"{model} needs counts for each period, not failure times.")
        if needs and not any(getattr(options, key) for key in needs):
            raise InputError(f"{model} needs {' or '.join(map(name_of, needs))}.")


def _check_efforts(
    efforts: Sequence[str], models: Sequence[str], options: SeriesFitOptions, name_of: Callable[[str], str]
) -> None:
    is_fitted = "covariate" in models or ("all" in models and bool(efforts))
    if is_fitted and not 0 < len(efforts) <= _MOST_COVARIATES:
        raise InputError(
            f"covariate needs counts for each period, and 1 to {_MOST_COVARIATES} columns of effort. "
            f"Name each with {name_of('covariates')}."
        )
    given = {"covariates": efforts, "planned_effort": options.planned_effort, "budget": options.budget}
    if not is_fitted and (idle := [key for key, value in given.items() if value]):
        raise InputError(f"{name_of(idle[0])} needs the model covariate.")
    if any(period.keys() != set(efforts) for period in options.planned_effort):
        raise InputError(
            f"{name_of('planned_effort')} needs exactly these in each period: {listed(efforts)}."
        )
    if options.effort_costs.keys() - efforts:
        raise InputError(f"{name_of('effort_costs')} takes only these efforts: {listed(efforts)}.")
    if (options.planned_periods or np.inf) < len(options.planned_effort):
        raise InputError(f"{name_of('planned_effort')} has more periods than {name_of('planned_periods')}.")


def _laplace(results: Results) -> Floats:
    prefixes = results.prefixes
    found = prefixes.laplace()
    for row in np.flatnonzero(prefixes.exact):
        times = results.tasks[prefixes.owner[row]].series.cum_time[: prefixes.week[row]]
        found[row] = trend.laplace_of_failure_times(times, prefixes.end[row])
    return found
