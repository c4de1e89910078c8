"""Reads a series file or a data frame, after asking about whatever in it could be read in another way."""

import logging
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.files.casre import read_casre
from srgm_engine.files.frame import table_from_frame
from srgm_engine.files.layouts import SeriesOptions, columns_needed, is_series_header
from srgm_engine.files.origin import as_argument, as_option
from srgm_engine.files.series import layout_of, series_of
from srgm_engine.files.table import HeaderNotFound, Table, read_table
from srgm_engine.guess.row_order import check_order
from srgm_engine.guess.running_totals import ask_if_cumulative
from srgm_engine.guess.series_columns import ask_about_columns, what_was_read
from srgm_engine.guess.series_layouts import layout_problem
from srgm_engine.stats.series import Series

__all__ = ["SeriesOptions", "read_series", "series_from_frame"]

log = logging.getLogger(__name__)

_DEFAULTS = SeriesOptions()


def read_series(
    path: Path | str,
    options: SeriesOptions = _DEFAULTS,
    tell: Callable[[str], None] = log.debug,
    covariates: Sequence[str] | None = None,
) -> list[Series]:
    """The file's releases, in the order of their first rows. `tell` hears which columns were read."""
    path = Path(path)
    try:
        table = read_casre(path) or read_table(
            path,
            sheet=options.sheet,
            encoding=options.encoding,
            is_header=lambda keys: is_series_header(keys, options),
        )
        return _series(table, path.stem, options, tell, covariates)
    except InputError as error:
        needed = f" {columns_needed(as_option)}" if isinstance(error, HeaderNotFound) else ""
        raise InputError(layout_problem(path, options) or f"{error}{needed}") from None


def series_from_frame(
    frame: pd.DataFrame, options: SeriesOptions = _DEFAULTS, covariates: Sequence[str] | None = None
) -> list[Series]:
    """The same columns and checks as a file. Messages count the rows from 0."""
    return _series(table_from_frame(frame, as_argument), "series", options, None, covariates)


def _series(
    table: Table,
    default_name: str,
    options: SeriesOptions,
    tell: Callable[[str], None] | None,
    covariates: Sequence[str] | None,
) -> list[Series]:
    layout, releases = layout_of(table, default_name, options, covariates)
    ask_about_columns(table, layout, options)
    if layout.counters and not layout.exact:
        check_order(table, layout.counters, releases, evenly=not (layout.time or options.time_column))
    ask_if_cumulative(table, layout, releases)
    series = series_of(table, layout, releases)
    if tell:
        tell(what_was_read(table, layout))
    return series
