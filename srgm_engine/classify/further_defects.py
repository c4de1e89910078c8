"""Finds the defects that a release ships with, although they are not among its own classified defects.

They count as open like any other, but are in no weekly series.
"""

import pandas as pd

from srgm_engine.classify.closure import gravity
from srgm_engine.classify.duplicates import duplicate_groups
from srgm_engine.classify.snapshot import Snapshot

# `release` is the release's position in the snapshot. The defect is open in it from `opened_at`.
COLUMNS = ["release", "report_id", "level", "reported_at", "opened_at", "closed_at"]


def outside_the_snapshot(rows: pd.DataFrame, snapshot: Snapshot, counts_later: bool) -> pd.DataFrame:
    """The open defects among the reports that the snapshot lacks, being unreadable or newer."""
    cutoff = pd.Timestamp(snapshot.cutoff)
    is_later, is_closed = rows["reported_at"] >= cutoff, rows["closed_at"] < cutoff
    is_open = (~is_later & ~is_closed) | (is_later & rows["closed_at"].isna() & counts_later)
    rows = rows.assign(opened_at=rows["reported_at"].fillna(cutoff))
    return rows.loc[is_open & rows["is_defect"] & (rows["release"] >= 0), COLUMNS]


def through_duplicates(reports: pd.DataFrame, snapshot: Snapshot) -> pd.DataFrame:
    """Each group of duplicates is open in a release that has one of them, for as long as its original is.

    Beside the columns for `duplicate_groups`, `reports` has the flags `is_defect` (it counts in its release),
    `is_original` (it would, had no link made it a duplicate) and `says_open` (its status is an open one).
    """
    rows = duplicate_groups(reports)
    never, cutoff = pd.Timestamp("9999"), pd.Timestamp(snapshot.cutoff)
    rows = rows.assign(
        until=rows["closed_at"].where(rows["closed_at"] < cutoff, never), rank=gravity(rows["level"])
    )
    # A link does not close a report: what it is linked to may be fixed, or less severe.
    originals = rows[rows["is_defect"] | (rows["is_original"] & (~rows["linked"] | rows["says_open"]))]
    originals = originals.sort_values(["until", "rank"]).drop_duplicates("group", keep="last")
    originals = originals.drop(columns="release").set_index("group")

    linked, key = rows[rows["linked"] & (rows["release"] >= 0)], ["group", "release"]
    shared = (
        linked.groupby(key, as_index=False)
        .agg(seen_at=("reported_at", "min"))
        .join(originals, "group", "inner")
    )
    # While the release counts an equally severe report of the group, the original would count twice.
    own = rows.loc[rows["is_defect"], [*key, "until", "rank"]].merge(shared[[*key, "rank"]], on=key)
    covered = own[own["rank_x"] >= own["rank_y"]].groupby(key)["until"].max().rename("covered_until")
    shared = shared.join(covered, key)
    shared["opened_at"] = shared[["seen_at", "reported_at", "covered_until"]].max(axis=1)
    return shared.loc[shared["opened_at"] < shared["until"], COLUMNS]
