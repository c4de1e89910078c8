"""Series of defects over test time, from the columns of a table."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.amounts import in_every_row, read_amounts, running_totals
from srgm_engine.files.layouts import Measure, SeriesLayout, SeriesOptions, find_layout
from srgm_engine.files.origin import quoted
from srgm_engine.files.patterns import matches
from srgm_engine.files.releases import Releases, named_releases, releases_with_values
from srgm_engine.files.table import Table, refuse_cell
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.series import Series

log = logging.getLogger(__name__)


def layout_of(
    table: Table, default_name: str, options: SeriesOptions, covariates: Sequence[str] | None
) -> tuple[SeriesLayout, Releases]:
    for row in table.skipped:
        log.warning(
            "%s, line %d, is left out as a %s row: %s.", table.name, row.line, row.kind, quoted(row.text)
        )
    if not len(table):
        raise InputError(f"{table.name} has no rows of data. Add one for each period or failure.")
    layout = find_layout(table, options, covariates)
    releases = (
        Releases.single(default_name, len(table))
        if layout.release is None
        else named_releases(table, layout.release, bool(layout.counters))
    )
    limits.refuse_above(limits.MAX_RELEASES, len(releases), "releases", table.name)
    limits.refuse_above(limits.MAX_SERIES_ROWS, int(releases.lengths.max()), "rows a release", table.name)
    for chosen, measure in ((options.defects_column, layout.defects), (options.time_column, layout.time)):
        if chosen and measure:
            releases = releases_with_values(table, measure.position, releases)
    return layout, releases


def series_of(table: Table, layout: SeriesLayout, releases: Releases) -> list[Series]:
    """The releases come in the order of their first rows."""
    read = _from_indicators if layout.at_the_end else _from_failure_times if layout.exact else _from_counts
    series = read(table, layout, releases)
    for effort in layout.covariates:
        name = table.headers[effort.position].strip() or f"column {effort.position + 1}"
        if name in series[0].covariates:
            raise InputError(f"{table.name} has two columns called {quoted(name)}. Rename or remove one.")
        amounts = releases.split(in_every_row(table, effort, releases)[releases.order])
        for each, own in zip(series, amounts, strict=True):
            # A first row that only marks the origin is no period.
            each.covariates = {**each.covariates, name: own[-len(each) :]}
    return series


def _from_counts(table: Table, layout: SeriesLayout, releases: Releases) -> list[Series]:
    assert layout.defects
    times = running_totals(table, layout.time, releases) if layout.time else None
    counts, starts = running_totals(table, layout.defects, releases), releases.starts
    if layout.increments:
        _check_increments(table, layout.increments, layout.defects, releases, counts)
    # A first row of time 0 and no defects only marks the origin.
    from_zero = _counts_from_zero(table, layout, releases) if times is None else times[starts] == 0
    has_origin = from_zero & (counts[starts] == 0) & (releases.lengths > 1)
    if times is None:
        times = np.arange(1.0, len(counts) + 1) - (starts + has_origin).repeat(releases.lengths)
    if has_origin.any():
        times, counts = (np.delete(values, starts[has_origin]) for values in (times, counts))
    return Series.end_to_end(releases.names, times, counts, releases.lengths - has_origin)


def _counts_from_zero(table: Table, layout: SeriesLayout, releases: Releases) -> Bools:
    if not layout.counters:
        return np.zeros(len(releases), dtype=bool)
    firsts = releases.order[releases.starts]
    if (numbers := table.numbers(layout.counters[0])) is not None:
        return np.asarray(numbers[firsts] == 0)
    return matches(table.column(layout.counters[0]).iloc[firsts], r"\D*0(?:[.,]0+)?")


def _totals(table: Table, measure: Measure, releases: Releases) -> dict[str, Floats]:
    totals = running_totals(table, measure, releases)
    return dict(zip(releases, releases.split(totals), strict=True))


def _from_indicators(table: Table, layout: SeriesLayout, releases: Releases) -> list[Series]:
    """Where every failure ends a period, they are failure times; else each counts in its period."""
    assert layout.time and layout.at_the_end
    times, marked, counts = (
        _totals(table, measure, releases) if measure else dict.fromkeys(releases, np.zeros(1))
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
    table: Table, increments: Measure, cumulative: Measure, releases: Releases, counts: Floats
) -> None:
    values = read_amounts(table, increments, releases)
    headers = table.headers[increments.position], table.headers[cumulative.position]
    rises = np.diff(counts, prepend=0)
    rises[releases.starts] = counts[releases.starts]
    # Fractions of a defect may have been rounded in either column.
    if (wrong := np.flatnonzero(np.abs(values[releases.order] - rises) > 0.5)).size:
        choose = " or ".join(table.setting("defects_column", header) for header in headers)
        problem = f"disagrees with {quoted(headers[1])}, which rises by {rises[wrong[0]]:g}."
        refuse_cell(
            table, increments.position, releases.order[wrong[0]], f"{problem} Correct one, or set {choose}."
        )


def _from_failure_times(table: Table, layout: SeriesLayout, releases: Releases) -> list[Series]:
    assert layout.time
    times = _totals(table, layout.time, releases)
    for position in (*layout.counters, layout.defects.position if layout.defects else None):
        if position is not None:
            _check_one_failure_a_row(table, replace(layout.time, position=position), releases)
    ends = {name: float(time[-1]) for name, time in times.items()}
    if layout.observed_until is not None:
        ends = _observed_until(table, replace(layout.time, position=layout.observed_until), releases, ends)
    return [
        Series.of_totals(name, time, np.arange(1.0, len(time) + 1), ends[name])
        for name, time in times.items()
    ]


def _check_one_failure_a_row(table: Table, column: Measure, releases: Releases) -> None:
    numbers = read_amounts(table, replace(column, kind="cumulative"), releases)
    for rows in releases.values():
        wrong = np.flatnonzero(np.abs(numbers[rows] - np.arange(1, len(rows) + 1)) > 0)
        if wrong.size and not (numbers[rows] == 1).all():
            problem = (
                f"is in the row of failure {wrong[0] + 1}. Failure times need one row for each failure, "
                "in order. Add the missing rows, or remove this column."
            )
            refuse_cell(table, column.position, rows[wrong[0]], problem)


def _observed_until(
    table: Table, column: Measure, releases: Releases, last_failures: dict[str, float]
) -> dict[str, float]:
    def after_failures(values: Floats) -> bool:
        return not any(
            (values[rows] < last_failures[name] * (1 - 1e-9)).any() for name, rows in releases.items()
        )

    values = read_amounts(table, column, releases, after_failures)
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
