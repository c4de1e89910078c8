"""Questions hours that cannot be right, and rows that are lost in a pattern."""

import re

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.rows import Rows
from srgm_engine.files.patterns import matches

_PER_HOUR = {"seconds": 3600, "minutes": 60, "hours": 1}
_UNIT_IN_HEADING = {"seconds": r"sec(?:ond)?s?|\(s\)", "minutes": r"min(?:ute)?s?", "days": r"days"}
_FEWEST_RISES = 5


def in_hours(rows: Rows, text: pd.Series, numbers: pd.Series) -> pd.Series:
    """A value such as 1h 30m names its own unit."""
    settings, is_bare = rows.settings, matches(text, r"[^a-z:]*")
    if settings.hours_unit == "days":
        return numbers.mask(is_bare, numbers * (settings.hours_per_day or 0))
    if settings.hours_unit:
        return numbers.mask(is_bare, numbers / _PER_HOUR[settings.hours_unit])
    bare, heading = numbers[is_bare & (numbers > 0)], rows.headings.get("hours", "").lower()
    units = [
        unit
        for unit, name in _UNIT_IN_HEADING.items()
        if re.search(rf"(?<![a-z])(?:{name})(?![a-z])", heading)
    ]
    if (
        len(bare)
        and bare.median() >= 900
        and ((bare % 60 == 0).mean() > 0.9 or (bare.median() > 1800 and len(bare) > 3 * _weeks(rows)))
    ):
        units.append("seconds")
    if units and len(bare):
        origin = rows.origins["hours"]
        raise InputError(
            f"{origin.column} may be in {units[0]}: a usual log is {bare.median():,.10g}. "
            f"Set {origin.setting('hours_unit', units[0])}, or {origin.setting('hours_unit', 'hours')}."
        )
    return numbers


def undo_running_total(rows: Rows) -> None:
    logs = rows.frame[rows.kept].sort_values(["logged_at", "hours"])
    if rows.settings.hours_are == "per-period" or logs.empty:
        return
    by_series = logs.groupby(["release_id", "team"], dropna=False)["hours"]
    steps, origin = by_series.diff(), rows.origins["hours"]
    if rows.settings.hours_are == "cumulative":
        if (steps < 0).any():
            raise InputError(
                f"{origin.column} falls in {origin.row(steps.idxmin())}, but is a running total. Correct it."
            )
        rows.frame.loc[logs.index, "hours"] = steps.fillna(logs["hours"])
        return
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    is_daily = not logs.duplicated(["release_id", "team", "logged_at"]).any()
    if (
        is_daily
        and rises >= _FEWEST_RISES + 20 * falls
        and rises > steps.count() / 2
        and (by_series.last() >= 3 * by_series.first()).any()
    ):
        raise InputError(
            f"{origin.column} keeps rising, like a running total. "
            f"Set {origin.setting('hours_are', 'cumulative')}, "
            f"or {origin.setting('hours_are', 'per-period')}."
        )


def refuse_lost_rows(rows: Rows, column: str, text: pd.Series, values: pd.Series, kind: str) -> None:
    """A slip of the pen is a data issue. Several values that fail alike are a form that is not understood."""
    given = text.notna().to_numpy() & rows.kept
    lost = text[given & values.isna().to_numpy()]
    if column not in rows.table.required or lost.empty:
        return
    origin = rows.origins[column]
    if len(lost) == given.sum() >= 10:
        raise InputError(
            f"{origin.column}: no value is {kind}, such as {origin.cell(lost, 0)}. "
            f"Correct them, or name the right column under [{rows.table.section}.columns]"
        )
    attempts = lost[lost.str.contains(r"\d")]
    forms = _forms(attempts)
    foreign = attempts[~forms.isin(_forms(text[given & values.notna().to_numpy()].drop_duplicates()))]
    alike = foreign.groupby(forms).transform("nunique")
    if attempts.nunique() >= 5 and len(attempts) >= 0.2 * given.sum():
        pattern = attempts
    else:
        pattern = foreign[(alike >= 3) | ((alike >= 2) & (len(foreign) >= 0.2 * given.sum()))]
    if len(pattern) >= max(0.01 * given.sum(), 1) and not rows.settings.skip_unreadable:
        raise InputError(
            f"{origin.column}: {len(attempts):,} of {given.sum():,} values are not {kind}, such as "
            f"{origin.cell(pattern, 0)} and {origin.cell(pattern, len(pattern) - 1)}. Write them like the "
            f"others, or set {origin.setting('skip_unreadable', True)} to go on without those rows."
        )


def _forms(text: pd.Series) -> pd.Series:
    return text.str.lower().str.replace(r"\d+", "9", regex=True).str.replace(r" ?[ap]m$", "", regex=True)


def _weeks(rows: Rows) -> int:
    days = rows.frame["logged_at"].dropna().to_numpy().astype("datetime64[W]")
    return len(np.unique(days)) * max(rows.frame["release_id"].nunique(), 1)
