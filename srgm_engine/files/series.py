"""Series of defects over test time, from a file or a data frame."""

import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.amounts import Releases, read_amounts, refuse_cell, running_totals
from srgm_engine.files.layouts import (
    Measure,
    SeriesLayout,
    SeriesOptions,
    columns_needed,
    find_layout,
    is_series_header,
)
from srgm_engine.files.origin import Setting, as_argument, as_option, listed, quoted
from srgm_engine.files.other_layouts import layout_problem, read_casre
from srgm_engine.files.patterns import matches
from srgm_engine.files.row_order import check_order
from srgm_engine.files.table import HeaderNotFound, Table, read_table, table_from_frame
from srgm_engine.files.unused_columns import refuse_planned_hours, refuse_unused_effort, what_was_read
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.series import Series

__all__ = ["SeriesOptions", "read_series", "series_from_frame"]

log = logging.getLogger(__name__)

_DEFAULTS = SeriesOptions()


def read_series(
    path: Path | str,
    options: SeriesOptions = _DEFAULTS,
    setting: Setting = as_option,
    tell: Callable[[str], None] = log.debug,
) -> list[Series]:
    """The file's releases, in the order of their first rows. `tell` hears which columns were read."""
    path = Path(path)
    try:
        table = read_casre(path, setting) or read_table(
            path,
            sheet=options.sheet,
            encoding=options.encoding,
            is_header=lambda keys: is_series_header(keys, options),
            setting=setting,
        )
        series, layout = _series(table, path.stem, options)
    except InputError as error:
        needed = f" {columns_needed(setting)}" if isinstance(error, HeaderNotFound) else ""
        raise InputError(layout_problem(path, options, setting) or f"{error}{needed}") from None
    tell(what_was_read(table, layout))
    return series


def series_from_frame(frame: pd.DataFrame, options: SeriesOptions = _DEFAULTS) -> list[Series]:
    """The same columns and checks as a file. Messages count the rows from 0."""
    return _series(table_from_frame(frame, as_argument), "series", options)[0]


def _series(table: Table, default_name: str, options: SeriesOptions) -> tuple[list[Series], SeriesLayout]:
    for row in table.skipped:
        log.warning(
            "%s, line %d, is left out as a %s row: %s.", table.name, row.line, row.kind, quoted(row.text)
        )
    if not len(table):
        raise InputError(f"{table.name} has no rows of data. Add one for each period or failure.")
    layout = find_layout(table, options)
    if not options.time_column:
        (refuse_planned_hours if layout.time else refuse_unused_effort)(table, layout)
    releases = (
        {default_name: np.arange(len(table))}
        if layout.release is None
        else _named(table, layout.release, bool(layout.counters))
    )
    limits.refuse_above(limits.MAX_RELEASES, len(releases), "releases", table.name)
    limits.refuse_above(
        limits.MAX_SERIES_ROWS, max(map(len, releases.values())), "rows a release", table.name
    )
    for chosen, measure in ((options.defects_column, layout.defects), (options.time_column, layout.time)):
        if chosen and measure:
            releases = _having(table, measure.position, releases)
    read = _marked if layout.at_the_end else _exact if layout.exact else _grouped
    return read(table, layout, releases, options), layout


def _named(table: Table, position: int, has_periods: bool) -> Releases:
    names = table.column(position)
    if names.isna().any():
        refuse_cell(table, position, int(names.isna().argmax()), "is empty. Name the release in every row.")
    firsts = names.drop_duplicates()
    respelt = firsts[firsts.str.casefold().str.replace(r"\s+", "", regex=True).duplicated()]
    if len(respelt):
        problem = "differs from an earlier release only in case or spacing. Spell them alike, or rename one."
        refuse_cell(table, position, respelt.index[0], problem)
    rows = names.groupby(names).indices
    releases = {name: np.asarray(rows[name]) for name in firsts}
    shortened = names[table.held_numbers(position) & matches(names, r"\d+\.\d+")].unique()
    for name in () if has_periods else shortened:
        if (gaps := np.flatnonzero(np.diff(releases[name]) > 1)).size:
            problem = f"is a number that comes again, so it may stand for {name}0. Store the names as text."
            refuse_cell(table, position, releases[name][gaps[0] + 1], problem)
    if len(shortened):
        message = "%s holds numbers, which lose a last zero: 3.10 becomes 3.1. Store release names as text."
        log.warning(message, table.origin(position).column)
    return releases


def _having(table: Table, position: int, releases: Releases) -> Releases:
    """A column that the user picked may be kept for some releases only."""
    filled = table.column(position).notna().to_numpy()
    kept = {name: rows for name, rows in releases.items() if filled[rows].any()}
    if kept and (others := [name for name in releases if name not in kept]):
        log.warning("%s is empty for %s: left out.", table.origin(position).column, listed(others))
    return kept or releases


def _grouped(table: Table, layout: SeriesLayout, releases: Releases, options: SeriesOptions) -> list[Series]:
    assert layout.defects
    from_zero = np.zeros(len(table), dtype=bool)
    if layout.counters:
        check_order(table, layout.counters, releases, evenly=not (layout.time or options.time_column))
        from_zero = matches(table.column(layout.counters[0]), r"\D*0(?:[.,]0+)?")
    times = running_totals(table, layout.time, releases, options.decimal) if layout.time else None
    counts = running_totals(table, layout.defects, releases, options.decimal)
    if layout.increments:
        _check_increments(table, layout.increments, layout.defects, releases, counts, options)
    series = []
    for name, rows in releases.items():
        defects = counts[name]
        starts_at_zero = times[name][0] == 0 if times else from_zero[rows[0]]
        # A first row of time 0 and no defects only marks the origin.
        first = int(starts_at_zero and defects[0] == 0 and len(rows) > 1)
        time = times[name][first:] if times else np.arange(1.0, len(rows) - first + 1)
        series.append(Series.of_totals(name, time, defects[first:]))
    return series


def _marked(table: Table, layout: SeriesLayout, releases: Releases, options: SeriesOptions) -> list[Series]:
    """Where every failure ends a period, they are failure times; else each counts in its period."""
    assert layout.time and layout.at_the_end
    times, marked, counts = (
        running_totals(table, measure, releases, options.decimal)
        if measure
        else dict.fromkeys(releases, np.zeros(1))
        for measure in (layout.time, layout.at_the_end, layout.defects)
    )
    series = []
    for name, time in times.items():
        if counts[name][-1] or not marked[name][-1]:
            series.append(Series.of_totals(name, time, counts[name] + marked[name]))
        else:
            failed = np.diff(marked[name], prepend=0) > 0
            series.append(Series.of_totals(name, time[failed], marked[name][failed], float(time[-1])))
    return series


def _check_increments(
    table: Table,
    increments: Measure,
    cumulative: Measure,
    releases: Releases,
    counts: dict[str, Floats],
    options: SeriesOptions,
) -> None:
    values = read_amounts(table, increments, releases, options.decimal)
    headers = table.headers[increments.position], table.headers[cumulative.position]
    for name, rows in releases.items():
        rises = np.diff(counts[name], prepend=0)
        # Fractions of a defect may have been rounded in either column.
        if (wrong := np.flatnonzero(np.abs(values[rows] - rises) > 0.5)).size:
            choose = " or ".join(table.setting("defects_column", header) for header in headers)
            problem = f"disagrees with {quoted(headers[1])}, which rises by {rises[wrong[0]]:g}."
            refuse_cell(
                table, increments.position, rows[wrong[0]], f"{problem} Correct one, or set {choose}."
            )


def _exact(table: Table, layout: SeriesLayout, releases: Releases, options: SeriesOptions) -> list[Series]:
    assert layout.time
    times = running_totals(table, layout.time, releases, options.decimal)
    for position in (*layout.counters, layout.defects.position if layout.defects else None):
        if position is not None:
            _check_one_failure_a_row(table, replace(layout.time, position=position), releases, options)
    ends = {name: float(time[-1]) for name, time in times.items()}
    if layout.observed_until is not None:
        ends = _observed_until(
            table, replace(layout.time, position=layout.observed_until), releases, ends, options
        )
    return [
        Series.of_totals(name, time, np.arange(1.0, len(time) + 1), ends[name])
        for name, time in times.items()
    ]


def _check_one_failure_a_row(
    table: Table, column: Measure, releases: Releases, options: SeriesOptions
) -> None:
    numbers = read_amounts(table, replace(column, kind="cumulative"), releases, options.decimal)
    for rows in releases.values():
        wrong = np.flatnonzero(np.abs(numbers[rows] - np.arange(1, len(rows) + 1)) > 0)
        if wrong.size and not (numbers[rows] == 1).all():
            problem = (
                f"is in the row of failure {wrong[0] + 1}. Failure times need one row for each failure, "
                "in order. Add the missing rows, or remove this column."
            )
            refuse_cell(table, column.position, rows[wrong[0]], problem)


def _observed_until(
    table: Table, column: Measure, releases: Releases, last_failures: dict[str, float], options: SeriesOptions
) -> dict[str, float]:
    def after_failures(values: Floats) -> bool:
        return not any(
            (values[rows] < last_failures[name] * (1 - 1e-9)).any() for name, rows in releases.items()
        )

    values = read_amounts(table, column, releases, options.decimal, after_failures)
    ends = dict(last_failures)
    for name, rows in releases.items():
        if not (given := rows[~np.isnan(values[rows])]).size:
            continue
        end = values[given[0]]
        if (other := given[values[given] != end]).size:
            problem = f"differs from {table.row_name(given[0])}. Give each release one end of observation."
            refuse_cell(table, column.position, other[0], problem)
        if end < ends[name] and not np.isclose(end, ends[name], rtol=1e-9, atol=0):
            problem = f"is before the last failure, at {ends[name]:.15g}. Correct it, or leave it empty."
            refuse_cell(table, column.position, given[0], problem)
        ends[name] = max(ends[name], float(end))
    return ends
