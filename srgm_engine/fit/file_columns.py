"""The columns that `srgm fit` and the API give beyond those of a nightly run. Only newest fits have them."""

from collections import defaultdict
from typing import Any

import numpy as np

from srgm_engine.config.fit import SeriesFitOptions
from srgm_engine.fit.efforts import about_efforts
from srgm_engine.fit.estimates import join_notes
from srgm_engine.fit.ranking import by_likelihood, ranking
from srgm_engine.fit.results import Columns, Results
from srgm_engine.stats.reliability.measures import measures_of
from srgm_engine.wording.formats import significant


def beside_low_totals(results: Results, notes: Any) -> Columns:
    """Least squares can put the total under the defects found. Maximum likelihood cannot, so it is added."""
    total, mtbf = np.full((2, len(results.ok)), np.nan)
    rows = results.newest[(results.total < results.found - 0.05)[results.newest]]
    if tasks := [results.tasks[number] for number in results.prefixes.owner[rows]]:
        others = Results(list(map(by_likelihood, tasks)), may_use_threads=True)
        total[rows], mtbf[rows] = others.total, others.rates()["mtbf"]
        for row in rows:
            other = "no total" if np.isnan(total[row]) else f"{total[row]:.1f}"
            other += "" if np.isnan(mtbf[row]) else f" and an MTBF of {significant(mtbf[row])}"
            words = f"the total is under the {results.found[row]:g} found; maximum likelihood gives {other}"
            notes[row] = join_notes(words, notes[row])
    return {"ml_total_defects": total, "ml_mtbf": mtbf}


def reliability_columns(results: Results, options: SeriesFitOptions, notes: Any) -> Columns:
    names = ["reliability"] * bool(options.mission_time) + ["time_to_target"] * bool(options.target_mtbf)
    values = {name: np.full((3, len(results.ok)), np.nan) for name in ("mtbf", *names)}
    level = None if options.interval == "none" else options.interval_level
    for row in results.newest:
        if fitted := results.fitted(row):
            for name, own in measures_of(fitted, options.mission_time, options.target_mtbf, level).items():
                values[name][:, row] = own
            if options.target_mtbf and values["time_to_target"][0, row] == np.inf:
                notes[row] = join_notes(
                    notes[row], "the target MTBF is not reached in 10,000 times the time so far"
                )
    columns = {
        name + part: np.where(np.isinf(own), np.nan, own)
        for name, parts in values.items()
        for part, own in zip(("", "_low", "_high"), parts, strict=True)
    }
    del columns["mtbf"]
    return columns


def effort_columns(results: Results, options: SeriesFitOptions) -> Columns:
    """Each cell is a list of records."""
    columns: Columns = defaultdict(lambda: np.full(len(results.ok), None))
    for task, row in zip(results.tasks, results.newest, strict=True):
        if task.model == "covariate":
            for name, records in about_efforts(task.series, options, is_fitted=results.ok[row]).items():
                columns[name][row] = records
    return dict(columns)


def rank_columns(results: Results) -> Columns:
    columns = {}
    for name, values in ranking(results.tasks).items():
        columns[name] = np.full(len(results.ok), False if values.dtype == bool else np.nan)
        columns[name][results.newest] = values
    return columns
