"""Asks whether a series' column is per period or cumulative, where its name does not settle that."""

import logging

import numpy as np

from srgm_engine.errors import InputError
from srgm_engine.files.amounts import read_amounts
from srgm_engine.files.layouts import Measure, SeriesLayout
from srgm_engine.files.releases import Releases
from srgm_engine.files.table import Table
from srgm_engine.stats.arrays import Floats

log = logging.getLogger(__name__)

# Counts per period hardly ever rise for this many rows, but the times of failures always do.
_MANY_RISES = 8


def ask_if_cumulative(table: Table, layout: SeriesLayout, releases: Releases) -> None:
    for measure in (layout.time, layout.defects):
        numbers_the_failures = layout.exact and measure is layout.defects
        if measure and (measure.doubtful or not measure.kind) and not numbers_the_failures:
            _ask(table, layout, measure, read_amounts(table, measure, releases), releases)


def _ask(table: Table, layout: SeriesLayout, measure: Measure, values: Floats, releases: Releases) -> None:
    column = table.origin(measure.position).column
    cumulative, per_period = (table.setting(measure.option, kind) for kind in ("cumulative", "per-period"))
    is_rising, has_fractions = _looks_cumulative(values, releases), np.mean(values % 1 > 0) > 0.5
    # Without a column of time or of periods, each row may be one failure.
    may_be_times = measure is layout.defects and not layout.time and (has_fractions or not layout.counters)
    or_times = " If it has the time of each failure, change its heading to failure_time." * bool(may_be_times)
    if measure.kind is None:
        cause = "its name does not tell"
    elif not is_rising:
        if may_be_times and has_fractions:
            log.warning("%s is read as counts. If it has the times between failures, head it IF.", column)
        return
    elif (
        measure.option == "time_is"
        or (may_be_times and (has_fractions or len(values) >= _MANY_RISES))
        or any(_slows_down(values[rows]) for rows in releases.values())
    ):
        cause = "the name means per period, but the values keep rising like a running total"
    else:
        # Neither reading is a growth curve, so nothing speaks against the name.
        message = "%s keeps rising, and is read as counts per period. If it is a running total, set %s.%s"
        log.warning(message, column, cumulative, or_times)
        return
    counts = f"{or_times} For counts, set" if or_times else " Set"
    raise InputError(
        f"{column} could be cumulative or per period: {cause}.{counts} {cumulative} or {per_period}."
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
