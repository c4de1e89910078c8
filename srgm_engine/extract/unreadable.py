"""Stops a run at values that are unreadable in a pattern, which would lose their rows."""

import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.rows import Rows

# With this many values and none readable, it is the wrong column rather than bad rows.
_ENOUGH_TO_JUDGE = 10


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
    if len(lost) == given.sum() and (len(lost) >= _ENOUGH_TO_JUDGE or rows.settings.skip_unreadable):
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
        # Without most of the rows, any figure would mislead.
        skip = f", or set {origin.setting('skip_unreadable', True)} to go on without those rows"
        raise InputError(
            f"{origin.column}: {len(attempts):,} of {given.sum():,} values are not {kind}, such as "
            f"{origin.cell(pattern, 0)} and {origin.cell(pattern, len(pattern) - 1)}. Write them like the "
            f"others{skip if len(lost) <= given.sum() / 2 else ''}."
        )


def _forms(text: pd.Series) -> pd.Series:
    return text.str.lower().str.replace(r"\d+", "9", regex=True).str.replace(r" ?[ap]m$", "", regex=True)
