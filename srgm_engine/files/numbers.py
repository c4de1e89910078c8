"""Numbers, hours and flags from text, with the decimal mark decided for each column from what it holds."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.files.origin import Origin, Parsed
from srgm_engine.files.patterns import floats, groups, matches, trimmed
from srgm_engine.stats.arrays import Bools, Floats

DecimalMark = Literal[".", ","]
# Whether a reading of the whole column could be right, such as one that never falls.
Plausible = Callable[[Floats], bool]

_SPACING = "[ '\u2019\u00a0\u2009\u202f]"
_INDIAN_GROUPS = r"|[1-9]\d?(?:,\d\d)+,\d{3}"
_AMOUNT = r"\d+(?:[.,]\d+)?"
_HOURS = r"(?:h|hrs?|hours?|std)\.?"
# Before a clock, as programs write them, days are of 24 hours.
_CLOCK = r"(?:(?P<days>\d+) days?,? )?(?P<h>\d+):(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:\.\d+)?))?(?: ?h)?"
# A spreadsheet gives 24 hours or more in a clock's format as a date in January 1900.
_PAST_MIDNIGHT = r"1900-01-(?P<days>\d\d)(?: (?P<h>\d\d):(?P<m>\d\d):(?P<s>\d\d(?:\.\d+)?))?"
_SECONDS = {"days": 86400, "h": 3600, "m": 60, "s": 1}
_UNITS = (
    rf"(?:(?P<w>{_AMOUNT})\s*(?:w|wks?|weeks?),?\s*)?(?:(?P<d>{_AMOUNT})\s*(?:d|days?),?\s*)?"
    rf"(?:(?P<h>{_AMOUNT})\s*{_HOURS},?\s*)?(?:(?P<m>{_AMOUNT})\s*(?:m|mins?|minutes?)\.?\s*)?"
    rf"(?:(?P<s>{_AMOUNT})\s*(?:s|secs?|seconds?))?"
)
_BARE_MINUTES = r"(?P<h>\d+) ?h ?(?P<m>[0-5]\d)"
_YES = r"-?1(?:[.,]0+)?|true|t|yes|y|x|on|checked|✓|✔|wahr|ja|vrai|oui|verdadero|s[ií]"
_NO = r"0(?:[.,]0+)?|false|f|no|n|off|-+|falsch|nein|faux|non|falso"


class WorkWeek(NamedTuple):
    """What a person's "1d" and "1w" are. Nothing in a file tells."""

    hours_per_day: float | None = None
    days_per_week: float | None = None


_UNKNOWN_WEEK = WorkWeek()


def parse_numbers(
    values: pd.Series,
    origin: Origin,
    decimal: DecimalMark | None = None,
    *,
    whole: bool = False,
    plausible: Plausible | None = None,
) -> Parsed:
    """Finite float64 values. `whole` (they are counts) and `plausible` only help to settle `1.234`."""
    text = trimmed(values)
    return _parsed(_numbers(text, origin, decimal, whole, plausible), text)


def parse_hours(
    values: pd.Series,
    origin: Origin,
    decimal: DecimalMark | None = None,
    *,
    plausible: Plausible | None = None,
    week: WorkWeek = _UNKNOWN_WEEK,
) -> Parsed:
    """Hours as float64, from numbers, `1:30`, `1w 2d 3h 30m` and a spreadsheet's durations."""
    text = trimmed(values)
    lettered = matches(text, r".*[:a-z].*|1900-.*")
    hours = np.full(len(text), np.nan)
    if lettered.any():
        text[lettered] = text[lettered].str.replace(rf"(?i)^([^:a-z]*\d)\s*{_HOURS}$", r"\1", regex=True)
        hours[lettered] = _durations(text[lettered], week, origin)

    def or_durations(numbers: Floats) -> Floats:
        return np.where(np.isnan(hours), numbers, hours)

    check = (lambda numbers: plausible(or_durations(numbers))) if plausible else None
    return _parsed(or_durations(_numbers(text, origin, decimal, False, check)), text)


def parse_flags(values: pd.Series) -> Parsed:
    """Plain bool values: an empty or unreadable cell is False."""
    text = trimmed(values)
    flags = pd.Series(matches(text, _YES), index=text.index)
    return Parsed(flags, text.notna() & ~flags & ~matches(text, _NO))


def _parsed(numbers: Floats, text: pd.Series) -> Parsed:
    values = pd.Series(np.where(np.isfinite(numbers), numbers, np.nan), index=text.index)
    return Parsed(values, values.isna() & text.notna())


def _durations(text: pd.Series, week: WorkWeek, origin: Origin) -> Floats:
    day = 3600 * (week.hours_per_day or 0)
    hours, seconds = np.full(len(text), np.nan), _SECONDS | {"d": day, "w": day * (week.days_per_week or 0)}
    for pattern in (_CLOCK, _PAST_MIDNIGHT, _UNITS, _BARE_MINUTES):
        left = np.isnan(hours)
        parts = groups(text[left], pattern)
        amounts = {unit: floats(parts[unit].str.replace(",", "."), 0) for unit in parts.columns}
        for unit, amount in amounts.items():
            if not seconds[unit] and (amount > 0).any():
                raise InputError(
                    f"{origin.column}: {origin.cell(text[left], int((amount > 0).argmax()))} is in days or "
                    "weeks, whose length the file does not tell. With Jira's usual ones, set "
                    f"{origin.setting('hours_per_day', 8)} and {origin.setting('days_per_week', 5)}."
                )
        hours[left] = np.sum([amount * seconds[unit] for unit, amount in amounts.items()], axis=0) / 3600
    return hours


def _numbers(
    text: pd.Series, origin: Origin, decimal: DecimalMark | None, whole: bool, plausible: Plausible | None
) -> Floats:
    certain = matches(text, r"\d+")
    if origin.number_cells is not None:
        certain |= origin.number_cells.loc[text.index].to_numpy()
    known = floats(text.where(certain))
    open_cells = ~certain & text.notna().to_numpy()
    if not open_cells.any():
        return known
    point, comma = known.copy(), known.copy()
    point[open_cells] = _read(text[open_cells], ".")
    comma[open_cells] = _read(text[open_cells], ",")
    decimal = decimal or _decimal_mark(text, origin, point, comma, whole, plausible)
    return point if decimal == "." else comma


def _read(text: pd.Series, decimal: DecimalMark) -> Floats:
    """Each cell under one convention; NaN where it does not fit."""
    thousands = "," if decimal == "." else "."
    gap = f"(?:[{thousands}]|{_SPACING})"
    grouped = rf"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+"
    if decimal == ".":
        grouped += _INDIAN_GROUPS
    text = text.str.replace("\u2212", "-")
    fits = matches(text, rf"[+-]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[+-]?\d+)?")
    return floats(text.where(fits).str.replace(gap, "", regex=True).str.replace(",", "."))


def _decimal_mark(
    text: pd.Series, origin: Origin, point: Floats, comma: Floats, whole: bool, plausible: Plausible | None
) -> DecimalMark:
    fits_point, fits_comma = ~np.isnan(point), ~np.isnan(comma)
    only_point, only_comma = fits_point & ~fits_comma, fits_comma & ~fits_point
    choose = f"Set {origin.setting('decimal', '.')} or {origin.setting('decimal', ',')}"
    if only_point.any() and only_comma.any():
        raise InputError(
            f"{origin.column} mixes decimal marks: {origin.cell(text, int(only_point.argmax()))} and "
            f"{origin.cell(text, int(only_comma.argmax()))}. "
            f"Write them alike, or say which is right. {choose}."
        )
    if only_comma.any():
        return ","
    doubtful = fits_point & fits_comma & (point != comma)
    if only_point.any() or not doubtful.any():
        return "."
    if mark := _from_context(text, doubtful, point, comma, origin.delimiter, whole, plausible):
        return mark
    first = int(doubtful.argmax())
    raise InputError(
        f"{origin.column}: {origin.cell(text, first)} could be {point[first]:.15g} or {comma[first]:.15g}, "
        f"and nothing else in the column shows its decimal mark. {choose}."
    )


def _from_context(
    text: pd.Series,
    doubtful: Bools,
    point: Floats,
    comma: Floats,
    delimiter: str | None,
    whole: bool,
    plausible: Plausible | None,
) -> DecimalMark | None:
    """The mark of a column in which every separator is followed by exactly three digits."""
    has_commas = bool(text[doubtful].str.contains(",", regex=False).any())
    if delimiter == "," and not has_commas:
        return "."
    if plausible and plausible(point) != plausible(comma):
        return "." if plausible(point) else ","
    as_thousands: DecimalMark = "." if has_commas else ","
    bare = point[~doubtful & ~np.isnan(point)]
    # A column of 16.000, 24.000 may be small counts shown with three decimals.
    if whole and (bare.size or not matches(text[doubtful], ".*000").all()):
        return as_thousands
    if delimiter == "," and bare.size and np.median(bare) >= 100:
        return as_thousands
    return None
