"""Turns a series file's column of counts or of time into running totals, release by release."""

import logging
from collections.abc import Mapping
from typing import NoReturn

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.layouts import Measure
from srgm_engine.files.numbers import DecimalMark, Plausible, parse_hours, parse_numbers
from srgm_engine.files.origin import quoted
from srgm_engine.files.table import Table
from srgm_engine.stats.arrays import Floats, Ints

log = logging.getLogger(__name__)

# Each release's rows in the table.
Releases = Mapping[str, Ints]


def refuse_cell(table: Table, position: int, row: int, problem: str) -> NoReturn:
    cell = table.column(position).fillna("").iloc[row]
    subject = quoted(cell) if cell else "the cell"
    raise InputError(f"{table.origin(position).column}, {table.row_name(row)}: {subject} {problem}")


def read_amounts(
    table: Table,
    measure: Measure,
    releases: Releases,
    decimal: DecimalMark | None,
    plausible: Plausible | None = None,
) -> Floats:
    """One value for each row of the table, NaN where the cell is empty."""

    def never_falls(values: Floats) -> bool:
        return not (_steps(values, releases) < 0).any()

    text, origin = table.column(measure.position), table.origin(measure.position)
    plausible = plausible or (never_falls if measure.kind == "cumulative" else None)
    if measure.option == "time_is":
        parsed = parse_hours(text, origin, decimal, plausible=plausible, week=measure.week)
    else:
        parsed = parse_numbers(text, origin, decimal, whole=True, plausible=plausible)
    values: Floats = parsed.values.to_numpy()
    expected = "a number" + (f" with {origin.setting('decimal', decimal)}" if decimal else "")
    if measure.option == "time_is":
        expected += ", or hours such as 1:30 or 1h 30m"
    for wrong, problem in (
        (parsed.unreadable.to_numpy(), f"is not {expected}."),
        (values < 0, "is negative."),
        (values > limits.MAX_AMOUNT, f"is over the limit of {limits.MAX_AMOUNT:g}."),
    ):
        if wrong.any():
            refuse_cell(table, measure.position, int(wrong.argmax()), f"{problem} Correct the cell.")
    return values


def running_totals(
    table: Table, measure: Measure, releases: Releases, decimal: DecimalMark | None
) -> dict[str, Floats]:
    values = read_amounts(table, measure, releases, decimal)
    for rows in releases.values():
        if (empty := rows[np.isnan(values[rows])]).size:
            fix = "the total so far" if measure.kind == "cumulative" else "0 for none"
            refuse_cell(table, measure.position, empty[0], f"is empty. Write {fix}, or remove the row.")
    _refuse_ambiguous(table, measure, values, releases)
    if measure.kind == "per-period":
        return {name: np.cumsum(values[rows]) for name, rows in releases.items()}
    for rows in releases.values():
        if (falls := np.flatnonzero(np.diff(values[rows]) < 0)).size:
            before, row = rows[falls[0] : falls[0] + 2]
            refuse_cell(
                table,
                measure.position,
                row,
                f"is less than {values[before]:.15g} in {table.row_name(before)}, but a cumulative value "
                "cannot fall. Correct it, or put the rows in order with the oldest first. If the values are "
                f"per period, set {table.setting(measure.option, 'per-period')}.",
            )
    return {name: values[rows] for name, rows in releases.items()}


def _refuse_ambiguous(table: Table, measure: Measure, values: Floats, releases: Releases) -> None:
    column = table.origin(measure.position).column
    cumulative, per_period = (table.setting(measure.option, kind) for kind in ("cumulative", "per-period"))
    if measure.kind is None:
        cause = "its name does not tell"
    elif not (measure.doubtful and _looks_cumulative(values, releases)):
        return
    elif measure.option == "time_is" or any(_slows_down(values[rows]) for rows in releases.values()):
        cause = "the name means per period, but the values keep rising like a running total"
    else:
        # Neither reading is a growth curve, so nothing speaks against the name.
        message = "%s keeps rising, and is read as counts per period. If it is a running total, set %s."
        log.warning(message, column, cumulative)
        return
    raise InputError(
        f"{column} could be cumulative or per period: {cause}. Set {cumulative} or {per_period}."
    )


def _slows_down(totals: Floats) -> bool:
    """Whether their last third rises clearly less than an earlier third, which allows for an S shape."""
    if len(totals) < 3:
        return False
    *earlier, last = (part.mean() for part in np.array_split(np.diff(totals), min(len(totals) - 1, 3)))
    return bool(last < 0.9 * max(earlier))


def _looks_cumulative(values: Floats, releases: Releases) -> bool:
    steps = _steps(values, releases)
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    # A long running total with one slip of the pen is still a running total.
    if steps.size < 3 or rises < 2 + 6 * falls:
        return False
    # Hours of 40, 40, 42, 42, 45 never fall either, but a total would have grown.
    doubled = any(values[rows[-1]] >= 2 * values[rows[0]] for rows in releases.values())
    return bool(doubled or rises > steps.size / 2)


def _steps(values: Floats, releases: Releases) -> Floats:
    return np.concatenate([np.diff(values[rows]) for rows in releases.values()])
