"""Turns a series file's column of counts or of time into running totals, release by release."""

import logging

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.layouts import Measure
from srgm_engine.files.numbers import DecimalMark, Plausible, parse_hours, parse_numbers
from srgm_engine.files.releases import Releases
from srgm_engine.files.table import Table, refuse_cell
from srgm_engine.stats.arrays import Floats

log = logging.getLogger(__name__)


def read_amounts(
    table: Table,
    measure: Measure,
    releases: Releases,
    decimal: DecimalMark | None,
    plausible: Plausible | None = None,
) -> Floats:
    """One value for each row of the table, NaN where the cell is empty."""
    values = table.numbers(measure.position)
    if values is None:
        values = _parse(table, measure, releases, decimal, plausible)
    if (wrong := values < 0).any():
        refuse_cell(table, measure.position, int(wrong.argmax()), "is negative. Correct the cell.")
    if (wrong := values > limits.MAX_AMOUNT).any():
        problem = f"is over the limit of {limits.MAX_AMOUNT:g}. Correct the cell."
        refuse_cell(table, measure.position, int(wrong.argmax()), problem)
    return values


def _parse(
    table: Table,
    measure: Measure,
    releases: Releases,
    decimal: DecimalMark | None,
    plausible: Plausible | None,
) -> Floats:
    def never_falls(values: Floats) -> bool:
        return not (releases.steps(values) < 0).any()

    text, origin = table.column(measure.position), table.origin(measure.position)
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


def running_totals(table: Table, measure: Measure, releases: Releases, decimal: DecimalMark | None) -> Floats:
    """In the releases' `order`."""
    values = read_amounts(table, measure, releases, decimal)
    ordered = values[releases.order]
    if (empty := np.isnan(ordered)).any():
        fix = "the total so far" if measure.kind == "cumulative" else "0 for none"
        row = releases.order[empty.argmax()]
        refuse_cell(table, measure.position, row, f"is empty. Write {fix}, or remove the row.")
    _refuse_ambiguous(table, measure, values, releases)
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


def _refuse_ambiguous(table: Table, measure: Measure, values: Floats, releases: Releases) -> None:
    if measure.kind and not (measure.doubtful and _looks_cumulative(values, releases)):
        return
    column = table.origin(measure.position).column
    cumulative, per_period = (table.setting(measure.option, kind) for kind in ("cumulative", "per-period"))
    if measure.kind is None:
        cause = "its name does not tell"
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
    steps = releases.steps(values)
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    # A long running total with one slip of the pen is still a running total.
    if steps.size < 3 or rises < 2 + 6 * falls:
        return False
    # Hours of 40, 40, 42, 42, 45 never fall either, but a total would have grown.
    doubled = any(values[rows[-1]] >= 2 * values[rows[0]] for rows in releases.values())
    return bool(doubled or rises > steps.size / 2)
