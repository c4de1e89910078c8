"""A source's timestamps as wall-clock times in the calendar's zone."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_engine.errors import InputError
from srgm_engine.extract.rows import Rows
from srgm_engine.files.origin import Parsed
from srgm_engine.files.times import parse_times

# Just after the Unix epoch, which programs write for "no date", in any zone.
EARLIEST = pd.Timestamp("1970-01-03")
# Zone rules overflow in far years. Such a date is a typing error, whose hour does not matter.
_LAST_SHIFTED = pd.Timestamp("2200")


def read_times(rows: Rows, column: str, text: pd.Series, timezone: str) -> Parsed:
    if (times := _all_iso(text, None)) is not None:
        times = _from_source_zone(times, text, rows.timezone, timezone)
    elif (times := _all_iso(text, "UTC")) is not None:
        times = _moved(times, "UTC", timezone)
    else:
        times = _mixed(rows, column, text, timezone)
    return Parsed(times, times.isna() & text.notna())


def _all_iso(text: pd.Series, zone: str | None) -> pd.Series | None:
    """The fast path, for a column that is ISO 8601 throughout: either all without a zone, or all with one."""
    cells, kind = pa.array(text), pa.timestamp("us", zone)
    first = text.first_valid_index()
    with suppress(pa.ArrowInvalid):
        # A cast that fails is slow, so one value is tried first.
        pc.cast(cells.slice(first or 0, 1), kind)
        return pd.Series(np.asarray(pc.cast(cells, kind)), text.index, dtype="datetime64[us]")
    return None


def _mixed(rows: Rows, column: str, text: pd.Series, timezone: str) -> pd.Series:
    as_written = _parse(rows, column, text, rows.timezone)
    if rows.timezone == timezone:
        return as_written
    # Only a value that names its own zone reads differently in the two zones.
    in_calendar = _parse(rows, column, text, timezone)
    zoned = in_calendar.notna() & (in_calendar != as_written)
    return _from_source_zone(as_written, text, rows.timezone, timezone).mask(zoned, in_calendar)


def _from_source_zone(times: pd.Series, text: pd.Series, source: str, target: str) -> pd.Series:
    if source == target:
        return times
    plain_date = times == times.dt.normalize()
    plain_date &= ~text.where(plain_date).str.contains(r":|[aA][mM]$")
    return _moved(times, source, target).mask(plain_date, times)


def _moved(times: pd.Series, source: str, target: str) -> pd.Series:
    """An hour that the clocks showed twice is taken as the first; one they skipped, as the moment after."""
    if source == target:
        return times
    usual = times.between(EARLIEST, _LAST_SHIFTED)
    summer = np.ones(len(times), dtype=bool)
    placed = times.where(usual).dt.tz_localize(source, ambiguous=summer, nonexistent="shift_forward")
    moved: pd.Series = placed.dt.tz_convert(target).dt.tz_localize(None)
    return moved.where(usual, times)


def _parse(rows: Rows, column: str, text: pd.Series, timezone: str) -> pd.Series:
    origin = rows.origins[column]
    try:
        return parse_times(text, timezone, rows.settings.day_first, origin).values
    except InputError:
        if not rows.may_mix_date_styles:
            raise
        # In a database, a few dates like 01/02/2024 among proper ones are bad rows, which stop nothing.
        year_last = text.str.match(r"\d\d?\D")
        if year_last.sum() * 2 > text.count():
            raise
        return parse_times(text.mask(year_last), timezone, None, origin).values
