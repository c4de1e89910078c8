"""Calendar dates as people write them, with the order of day and month decided for each column."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_engine.errors import InputError
from srgm_engine.files.months import month_numbers
from srgm_engine.files.origin import Origin
from srgm_engine.files.patterns import floats, groups

Times = NDArray[np.datetime64]

NO_TIME = np.datetime64("NaT", "us")

_YEAR = r"(?P<year>\d{4}|\d\d)"
# Arrow compiles a pattern on every call, and a bounded repeat of \pL would make that many times slower.
_NAME = r"(?P<month>\pL\pL+|\d\d?[月월])\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_UNAMBIGUOUS = (
    r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?|\pL\pL\pL+)[-/.] ?(?P<day>\d\d?)\.?",
    r"(?P<year>\d{4})[年년] ?(?P<month>\d\d?)[月월] ?(?P<day>\d\d?)[日일]",
    r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    rf"{_DAY}(?:[-/ ]| de )?{_NAME},?(?:[-/ ]| de )?{_YEAR}",
    rf"{_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}",
)
EITHER_ORDER = rf"(?P<day>\d\d?)[-/.] ?(?P<month>\d\d?)[-/.] ?{_YEAR}"


def read_dates(dates: pd.Series, cells: pd.Series, day_first: bool | None, origin: Origin) -> Times:
    """The midnight of each date, given in lower case. Messages quote the `cells` that the dates came from."""
    rows, distinct = dates.factorize()
    written = pd.Series(distinct)
    days = np.full(len(written), NO_TIME)
    for pattern in _UNAMBIGUOUS:
        days = np.where(np.isnat(days), _calendar(groups(written, pattern)), days)
    parts = groups(written, EITHER_ORDER)
    by_day = _calendar(parts)[rows]
    by_month = _calendar(parts.rename(columns={"day": "month", "month": "day"}))[rows]
    if day_first is None:
        day_first = _is_day_first(cells, by_day, by_month, origin)
        if day_first:
            by_year = _calendar(parts.rename(columns={"day": "year", "year": "day"}))[rows]
            _refuse_year_first(cells, by_day, by_year, origin)
    midnights: Times = np.where(np.isnat(days[rows]), by_day if day_first else by_month, days[rows])
    return midnights


def _calendar(parts: pd.DataFrame) -> Times:
    """The midnight of each year, month and day; none where there is no such date."""
    year, day = floats(parts["year"]), floats(parts["day"])
    month = parts["month"].map(month_numbers(parts["month"].dropna().unique())).to_numpy(dtype=np.float64)
    year = np.where(parts["year"].str.len() == 2, year + np.where(year < 69, 2000, 1900), year)
    known = (year >= 1) & (month >= 1) & (day >= 1)
    first = np.where(known, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = first + np.where(known, day - 1, 0).astype(np.int64).astype("timedelta64[D]")
    return np.where(known & (days.astype("datetime64[M]") == first), days, NO_TIME)


def _is_day_first(cells: pd.Series, by_day: Times, by_month: Times, origin: Origin) -> bool:
    fits_day, fits_month = ~np.isnat(by_day), ~np.isnat(by_month)
    only_day, only_month = fits_day & ~fits_month, fits_month & ~fits_day
    choose = f"Set {origin.setting('day_first', True)} or {origin.setting('day_first', False)}"
    if only_day.any() and only_month.any():
        raise InputError(
            f"{origin.column} mixes day-first dates, such as {origin.cell(cells, int(only_day.argmax()))}, "
            f"with month-first ones, such as {origin.cell(cells, int(only_month.argmax()))}. "
            f"Write them alike, or say which is right. {choose}."
        )
    doubtful = fits_day & fits_month & (by_day != by_month)
    if doubtful.any() and not (only_day | only_month).any():
        row = int(doubtful.argmax())
        raise InputError(
            f"{origin.column}: the dates fit both day-first and month-first order; {origin.cell(cells, row)} "
            f"could be {_in_words(by_day[row])} or {_in_words(by_month[row])}. {choose}."
        )
    return bool(only_day.any())


def _refuse_year_first(cells: pd.Series, by_day: Times, by_year: Times, origin: Origin) -> None:
    """Dates like 24/01/15 with the year first also read day-first, but then they scatter over many years."""
    rows = np.flatnonzero(~np.isnat(by_day))
    if not np.isnat(by_year[rows]).any() and np.ptp(by_year[rows]) < np.ptp(by_day[rows]):
        row = int(rows[0])
        raise InputError(
            f"{origin.column}: the dates seem to start with the year; {origin.cell(cells, row)} could be "
            f"{_in_words(by_year[row])} or {_in_words(by_day[row])}. Write the years with four digits, or, "
            f"if the day is first, set {origin.setting('day_first', True)}."
        )


def _in_words(day: np.datetime64) -> str:
    return f"{day.item():%d %B %Y}".lstrip("0")
