"""Checks the releases. A wrong fact is dropped, and the release stays, so that its reports are not lost."""

import pandas as pd

from srgm_engine.extract.columns import RELEASES
from srgm_engine.extract.repeats import exclude_repeats
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.values import Clock, check_day, check_number


def check_releases(rows: Rows, clock: Clock) -> pd.DataFrame:
    """One row for each version, in order of release."""
    for column in ("qa_start", "qa_end", "planned_end"):
        check_day(rows, column, clock)
    check_number(rows, "planned_hours", is_hours=True, zero_is_unset=True)
    check_number(rows, "expected_defects", zero_is_unset=True)

    frame = rows.frame
    backwards = frame["qa_end"] < frame["qa_start"]
    rows.note(backwards, "ends_before_start", "Its qa_end is before its qa_start; both are ignored.")
    frame.loc[backwards, ["qa_start", "qa_end"]] = pd.NaT
    backwards = frame["planned_end"] < frame["qa_start"]
    rows.note(backwards, "ends_before_start", "Its planned_end is before its qa_start, and is ignored.")
    frame.loc[backwards, "planned_end"] = pd.NaT

    versions = frame.iloc[exclude_repeats(rows, "version", latest_by=["qa_end"])]
    further = versions.index[versions.duplicated("release_id")]
    detail = "Its version {} is joined with others into one release."
    rows.exclude(frame.index.isin(further), "same_release", detail, frame["version"])
    return versions[[*RELEASES.columns, "version"]].reset_index(drop=True)
