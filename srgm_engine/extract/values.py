"""Replaces a column's text with its values, and records the cells that are wrong.

A wrong value excludes its row when the column is required; otherwise the row stays without it.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.rows import LONGEST_ID, Rows
from srgm_engine.extract.times import EARLIEST, read_times
from srgm_engine.extract.unreadable import refuse_lost_rows
from srgm_engine.files.numbers import WorkWeek, parse_flags, parse_hours, parse_numbers
from srgm_engine.files.origin import Parsed
from srgm_engine.files.patterns import floats, matches

_LARGEST_NUMBER = 1e9
_PLAIN_NUMBER = r"\d{1,15}(?:\.\d+)?"
_PER_HOUR = {"milliseconds": 3_600_000, "seconds": 3600, "minutes": 60, "hours": 1}
# A value such as 1h 30m names its own unit.
WITHOUT_UNIT = r"[^a-z:]*"


@dataclass(frozen=True)
class Clock:
    timezone: str
    today: date

    def years_ahead(self, years: int) -> pd.Timestamp:
        return pd.Timestamp(self.today) + pd.DateOffset(years=years)


def check_id(rows: Rows) -> None:
    column = rows.table.id_column
    ids = rows.frame[column] = whole_numbers_plain(rows.frame[column])
    rows.exclude(ids.isna(), "no_id", f"It has no {column}.")
    rows.exclude(
        ids.str.len() > LONGEST_ID, "bad_id", f"Its {column} is longer than {LONGEST_ID} characters."
    )


def whole_numbers_plain(text: pd.Series) -> pd.Series:
    """A column of ids that a program wrote as 12.0, 13.0 becomes 12, 13."""
    first = text.first_valid_index()
    if first is None or not text.loc[first].endswith("0") or "." not in text.loc[first]:
        return text
    return (
        text.str.replace(r"\.0+$", "", regex=True) if text.dropna().str.fullmatch(r"\d+\.0+").all() else text
    )


def check_time(rows: Rows, column: str, clock: Clock) -> None:
    """When something happened."""
    text = _without_zero_dates(rows.text(column))
    _store_times(rows, column, text, read_times(rows, column, text, clock.timezone), clock.years_ahead(1))


def check_day(rows: Rows, column: str, clock: Clock) -> None:
    """A day of a release's schedule. Midnight is how a timestamp column holds a plain date."""
    text = _without_zero_dates(rows.text(column)).str.replace(r"[T ]00:00(:00(\.0+)?)?$", "", regex=True)
    times, unreadable = read_times(rows, column, text, clock.timezone)
    _store_times(rows, column, text, Parsed(times.dt.normalize(), unreadable), clock.years_ahead(20))


def check_number(rows: Rows, column: str, *, is_hours: bool = False, zero_is_unset: bool = False) -> None:
    text = rows.text(column)
    if not text.count():
        numbers = pd.Series(np.nan, text.index)
    elif is_hours:
        numbers = read_hours(rows, column)
    else:
        numbers = parse_numbers(text.where(rows.kept), rows.origins[column], rows.decimal, whole=True).values
    refuse_lost_rows(rows, column, text, numbers, "a number")
    rows.frame[column] = numbers
    if column in rows.table.required:
        rows.exclude(text.isna(), f"no_{column}", f"It has no {column}.")
    _reject(rows, column, text.notna() & numbers.isna(), "bad_number", "is not a number", text)
    _reject(rows, column, numbers < 0, "negative_number", "is negative", text)
    _reject(rows, column, numbers > _LARGEST_NUMBER, "bad_number", "is absurdly large", text)
    if zero_is_unset:
        # Trackers fill a field that nobody has set with 0.
        rows.frame[column] = rows.frame[column].mask(numbers == 0)


def read_hours(rows: Rows, column: str) -> pd.Series:
    text, settings = rows.text(column), rows.settings
    week = WorkWeek(settings.hours_per_day, settings.days_per_week)
    cells = text.where(rows.kept)
    # Most sources have only plain numbers, which need no search for durations and separators.
    if rows.decimal == "." and matches(cells, _PLAIN_NUMBER).sum() == cells.count():
        numbers = pd.Series(floats(cells), cells.index)
    else:
        numbers = parse_hours(cells, rows.origins[column], rows.decimal, week=week).values
    if not (unit := settings.hours_unit):
        return numbers
    hours = numbers * (settings.hours_per_day or 0) if unit == "days" else numbers / _PER_HOUR[unit]
    return numbers.mask(matches(text, WITHOUT_UNIT), hours)


def undo_running_total(rows: Rows) -> None:
    logs = rows.frame.loc[rows.kept, ["release_id", "team", "logged_at", "hours"]].sort_values("logged_at")
    steps = logs.groupby(["release_id", "team"], dropna=False)["hours"].diff()
    if (wrong := (steps < 0) | logs.duplicated(["release_id", "team", "logged_at"])).any():
        origin = rows.origins["hours"]
        raise InputError(
            f"{origin.column} is no single running total in {origin.row(wrong.idxmax())}. Correct it, "
            f"or, if each tester has one, name their column as team under [{rows.table.section}.columns]."
        )
    rows.frame.loc[logs.index, "hours"] = steps.fillna(logs["hours"])


def check_flag(rows: Rows, column: str) -> None:
    text = rows.text(column)
    flags, unreadable = parse_flags(text)
    rows.frame[column] = flags
    rows.note(unreadable, "bad_flag", f"Its {column}, {{}}, is neither yes nor no, and is taken as no.", text)


def _reject(rows: Rows, column: str, which: pd.Series, problem: str, fault: str, text: pd.Series) -> None:
    if column in rows.table.required:
        rows.exclude(which, problem, f"Its {column}, {{}}, {fault}.", text)
    elif which.any():
        rows.note(which, problem, f"Its {column}, {{}}, {fault}, and is ignored.", text)
        rows.frame[column] = rows.frame[column].mask(which)


def _without_zero_dates(text: pd.Series) -> pd.Series:
    """MySQL writes 0000-00-00 for a date that was never set."""
    zero = text.str.startswith("0000-00-00")
    return text.mask(zero) if zero.any() else text


def _store_times(rows: Rows, column: str, text: pd.Series, parsed: Parsed, latest: pd.Timestamp) -> None:
    times = parsed.values
    refuse_lost_rows(rows, column, text, times, "a date")
    rows.frame[column] = times
    if column in rows.table.required:
        rows.exclude(text.isna(), "no_date", f"It has no {column}.")
    _reject(rows, column, parsed.unreadable, "bad_date", "is not a date", text)
    _reject(rows, column, (times < EARLIEST) | (times > latest), "absurd_date", "cannot be true", text)
