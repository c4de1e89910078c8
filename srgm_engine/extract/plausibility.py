"""Questions hours that cannot be right, and rows that are lost in a pattern."""

import logging
import re

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.rows import Rows
from srgm_engine.files.patterns import matches

log = logging.getLogger(__name__)

_PER_HOUR = {"milliseconds": 3_600_000, "seconds": 3600, "minutes": 60, "hours": 1}
_UNIT_IN_HEADING = {
    "milliseconds": "ms|milli.*",
    "seconds": "secs?|se[ckg][ou]nd.*",
    "minutes": "mins?|minut.*",
    "days": "[pm]d|(?:man|person)?days|tage|jours",
}
_FEWEST_RISES = 5
# With this many values and none readable, it is the wrong column rather than bad rows.
_ENOUGH_TO_JUDGE = 10


def in_hours(rows: Rows, text: pd.Series, numbers: pd.Series) -> pd.Series:
    """A value such as 1h 30m names its own unit."""
    settings, is_bare = rows.settings, matches(text, r"[^a-z:]*")
    if settings.hours_unit == "days":
        return numbers.mask(is_bare, numbers * (settings.hours_per_day or 0))
    if settings.hours_unit:
        return numbers.mask(is_bare, numbers / _PER_HOUR[settings.hours_unit])
    bare = numbers[is_bare & (numbers > 0)]
    if len(bare) and (unit := _other_unit(rows, bare)):
        origin = rows.origins["hours"]
        day = f" with {origin.setting('hours_per_day', 8)}" if unit == "days" else ""
        raise InputError(
            f"{origin.column} may be in {unit}: a usual log is {bare.median():,.10g}. "
            f"Set {origin.setting('hours_unit', unit)}{day}, or {origin.setting('hours_unit', 'hours')}."
        )
    return numbers


def _other_unit(rows: Rows, bare: pd.Series) -> str | None:
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", rows.headings.get("hours", ""))
    for unit, name in _UNIT_IN_HEADING.items():
        if any(re.fullmatch(name, word.lower()) for word in words):
            return unit
    # A large team may log 2,000 hours for a week, but not for a day.
    usual, are_daily = bare.median(), len(bare) > 2.5 * _weeks(rows)
    if usual >= 900 and ((bare % 60 == 0).mean() > 0.9 or (usual > 1800 and are_daily)):
        return "milliseconds" if usual >= 900_000 else "seconds"
    is_unnamed = not any(word.lower() in ("hours", "hrs", "h") for word in words)
    return "minutes" if is_unnamed and usual >= 45 and (bare % 15 == 0).all() else None


def undo_running_total(rows: Rows) -> None:
    logs = rows.frame.loc[rows.kept, ["release_id", "team", "logged_at", "hours"]].sort_values("logged_at")
    if rows.settings.hours_are == "per-period" or logs.empty:
        return
    origin, series = rows.origins["hours"], ["release_id", "team"]
    if rows.settings.hours_are == "cumulative":
        steps = logs.groupby(series, dropna=False)["hours"].diff()
        if (wrong := (steps < 0) | logs.duplicated([*series, "logged_at"])).any():
            raise InputError(
                f"{origin.column} is no single running total in {origin.row(wrong.idxmax())}. Correct it, "
                f"or, if each tester has one, name their column as team under [{rows.table.section}.columns]."
            )
        rows.frame.loc[logs.index, "hours"] = steps.fillna(logs["hours"])
        return
    totals = logs.groupby([*series, "logged_at"], dropna=False)["hours"].sum().groupby(series, dropna=False)
    steps = totals.diff()
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    has_grown = rises > steps.count() / 2 and (totals.last() >= 3 * totals.first()).any()
    is_named_so = re.search("(?i)cum|kum|running|to date", rows.headings.get("hours", ""))
    if is_named_so or (has_grown and rises >= _FEWEST_RISES + 20 * falls):
        raise InputError(
            f"{origin.column} looks like a running total. Set {origin.setting('hours_are', 'cumulative')}, "
            f"or {origin.setting('hours_are', 'per-period')}."
        )


def refuse_lost_rows(rows: Rows, column: str, text: pd.Series, values: pd.Series, kind: str) -> None:
    """A slip of the pen is a data issue. Several values that fail alike are a form that is not understood."""
    if column not in rows.table.required:
        return
    given = text.notna().to_numpy() & rows.kept
    if rows.table is REPORTS and (names_one := rows.text("release_id").notna().to_numpy()).any():
        # A report without a version never stops a run: earlier releases of this program did not read it.
        given = given & names_one
    lost = text[given & values.isna().to_numpy()]
    if lost.empty:
        return
    origin = rows.origins[column]
    if len(lost) == given.sum() >= _ENOUGH_TO_JUDGE:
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


def check_versions(rows: Rows) -> None:
    """For reports that are to be assigned by version."""
    names = rows.frame["release_id"][rows.kept]
    if not (missing := int(names.isna().sum())):
        return
    total = int((rows.kept & rows.is_first).sum())
    problem = (
        f"{missing:,} of {total:,} reports name no version, and so count in no release. "
        'Set assign_by = "date" under [tracker], '
        f'or count all as one release with release_id = "" under [{REPORTS.section}.columns].'
    )
    if missing == len(names) >= 10:
        raise InputError(problem)
    if missing > total / 2:
        log.warning(problem)
