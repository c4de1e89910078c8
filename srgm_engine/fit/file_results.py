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
from srgm_engine.fit.catalogue import MODELS, applies, tasks_for
from srgm_engine.fit.estimates import MIN_PERIODS
from srgm_engine.fit.file_inputs import with_inputs
from srgm_engine.fit.frames import frame_of
from srgm_engine.fit.results import Results
from srgm_engine.fit.task import Task
from srgm_engine.stats import trend
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.series import Series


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
    for key, needed in (("clusters", "components"), ("overlap", "continues")):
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


def as_frame(results: Results, history: bool) -> pd.DataFrame:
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
    return frame_of(fits)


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


def _laplace(results: Results) -> Floats:
    prefixes = results.prefixes
    found = prefixes.laplace()
    for row in np.flatnonzero(prefixes.exact):
        times = results.tasks[prefixes.owner[row]].series.cum_time[: prefixes.week[row]]
        found[row] = trend.laplace_of_failure_times(times, prefixes.end[row])
    return found
