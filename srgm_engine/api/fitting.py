"""Fits growth models to a data frame."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from srgm_engine.fit.file_results import as_frame, checked_options, fit_series
from srgm_engine.guess.series import SeriesOptions, series_from_frame


def fit(
    frame: pd.DataFrame,
    model: str | Sequence[str] = "goel_okumoto",
    method: str | Sequence[str] = "ls",
    *,
    history: bool = False,
    columns: SeriesOptions | None = None,
    covariates: str | Sequence[str] = (),
    **options: Any,
) -> pd.DataFrame:
    """Predicts the total defects of each series in the frame.

    Args:
        frame: Has `cum_defects` or `defects`, and optionally `cum_hours`, `cum_time` or `hours`; or has
            `failure_time` and optionally `observed_until`. A `release` column makes it many series.
        model: One name, several, or "all" for every model that has its inputs, with their ranking.
        method: "ls", "ml" or "classical_ls", or several of them.
        history: Fits every prefix from four periods on, not only the whole series.
        columns: Names the columns to read, when they are not the usual ones.
        covariates: The columns of effort, for the model "covariate".
        **options: Settings such as `interval_level=0.8`, `expected_defects=1200` or `target_mtbf=5000`.

    Returns:
        One row for each release, model, variant, method and week, with the columns of
        `srgm fit --format csv`. Only rows whose `status` is "ok" carry numbers.

    Raises:
        InputError: The frame, a name or an option is wrong.

    Example:
        >>> weeks = pd.DataFrame({"defects": [64, 32, 16, 8, 4]})
        >>> fit(weeks)["total_defects"].round().tolist()
        [128.0]
    """
    checked = checked_options(options, str)
    models, efforts = _names(model), _names(covariates)
    wanted = efforts if efforts or "covariate" in models else None
    series = series_from_frame(frame, columns or SeriesOptions(), wanted)
    results = fit_series(series, models, _names(method), checked, history=history)
    return as_frame(results, checked, history=history, ranks="all" in models)


def _names(value: str | Sequence[str]) -> list[str]:
    return [value] if isinstance(value, str) else list(value)
