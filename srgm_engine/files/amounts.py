"""Turns a series file's column of counts or of time into running totals, release by release."""

import numpy as np

from srgm_engine.files import limits
from srgm_engine.files.layouts import Measure
from srgm_engine.files.numbers import Plausible, parse_hours, parse_numbers
from srgm_engine.files.releases import Releases
from srgm_engine.files.table import Table, refuse_cell
from srgm_engine.stats.arrays import Floats


def read_amounts(
    table: Table, measure: Measure, releases: Releases, plausible: Plausible | None = None
) -> Floats:
    """One value for each row of the table, NaN where the cell is empty."""
    values = table.numbers(measure.position)
    if values is None:
        values = _parse(table, measure, releases, plausible)
    if (wrong := values < 0).any():
        refuse_cell(table, measure.position, int(wrong.argmax()), "is negative. Correct the cell.")
    if (wrong := values > limits.MAX_AMOUNT).any():
        problem = f"is over the limit of {limits.MAX_AMOUNT:g}. Correct the cell."
        refuse_cell(table, measure.position, int(wrong.argmax()), problem)
    return values


def _parse(table: Table, measure: Measure, releases: Releases, plausible: Plausible | None) -> Floats:
    def never_falls(values: Floats) -> bool:
        return not (releases.steps(values) < 0).any()

    text, origin, decimal = table.column(measure.position), table.origin(measure.position), measure.decimal
    plausible = plausible or (never_falls if measure.kind == "cumulative" else None)
    expected = "a number" + (f" with {origin.setting('decimal', decimal)}" if decimal else "")
    if measure.option == "time_is":
        parsed = parse_hours(text, origin, decimal, plausible=plausible, week=measure.week)
        expected += ", or hours such as 1:30 or 1h 30m"
    else:
        parsed = parse_numbers(text, origin, decimal, whole=True, plausible=plausible)
    if (wrong := parsed.unreadable.to_numpy()).any():
        refuse_cell(table, measure.position, int(wrong.argmax()), f"is not {expected}. Correct the cell.")
    return np.asarray(parsed.values)


def in_every_row(table: Table, measure: Measure, releases: Releases) -> Floats:
    """As `read_amounts`, where no cell of a release may be empty."""
    values = read_amounts(table, measure, releases)
    if (empty := np.isnan(values[releases.order])).any():
        fix = "the total so far" if measure.kind == "cumulative" else "0 for none"
        row = releases.order[empty.argmax()]
        refuse_cell(table, measure.position, row, f"is empty. Write {fix}, or remove the row.")
    return values


def running_totals(table: Table, measure: Measure, releases: Releases) -> Floats:
    """In the releases' `order`."""
    values = in_every_row(table, measure, releases)
    ordered = values[releases.order]
    if measure.kind == "per-period":
        return np.concatenate([each.cumsum() for each in releases.split(ordered)])
    if (falls := releases.steps(values) < 0).any():
        place = releases.followers[falls.argmax()]
        before, row = releases.order[place - 1 : place + 1]
        refuse_cell(
            table,
            measure.position,
            row,
            f"is less than {values[before]:.15g} in {table.row_name(before)}, but a cumulative value "
            "cannot fall. Correct it, or put the rows in order with the oldest first. If the values are "
            f"per period, set {table.setting(measure.option, 'per-period')}.",
        )
    return ordered
