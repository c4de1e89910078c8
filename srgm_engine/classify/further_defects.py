"""Finds the defects that a release ships with, although they are not among its own classified defects.

They count as open like any other, but are in no weekly series.
"""

import numpy as np
import pandas as pd

from srgm_engine.classify.closure import gravity
from srgm_engine.classify.duplicates import duplicate_groups
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.stats.arrays import Bools

# What every list of reports shows, and every count goes by.
OF_A_REPORT = [
    *("report_id", "level", "reported_at", "closed_at", "resolved_at", "is_unfixed"),
    *("severity", "component", "fix_version", "title"),
]
# `release` is the release's position in the snapshot. The defect is open in it from `opened_at`.
COLUMNS = ["release", "opened_at", *OF_A_REPORT]
_FOR_LINKS = ["release", "duplicate_of", "status", *OF_A_REPORT]


def further_defects(
    reports: pd.DataFrame,
    is_original: Bools,
    groups: pd.DataFrame,
    others: pd.DataFrame,
    snapshot: Snapshot,
    is_today: bool,
) -> pd.DataFrame:
    """`reports` are classified, and `is_original` marks those that their own words make no smoke.

    `groups` are their `duplicate_groups`, and `others` the tracker's reports that the snapshot lacks.
    """
    # A past day ignores later reports, but nobody should ship today on a defect that was filed this morning.
    others = others[is_today | ~(others["reported_at"] >= pd.Timestamp(snapshot.cutoff))]
    found = [_outside_the_snapshot(others, snapshot)]
    if len(groups) or others["duplicate_of"].notna().any():
        found.append(_through_duplicates(_linked_reports(reports, is_original, groups, others), snapshot))
    return pd.concat(found, ignore_index=True)


def _linked_reports(
    reports: pd.DataFrame, is_original: Bools, groups: pd.DataFrame, others: pd.DataFrame
) -> pd.DataFrame:
    """The groups again, with the flags `is_defect` (it counts in its release) and `is_original`."""
    is_linked, is_involved = np.zeros((2, len(reports)), dtype=bool)
    is_linked[groups["row"]], is_involved[groups["row"]] = groups["linked"], True
    rows = np.flatnonzero(is_involved | reports["report_id"].isin(others["duplicate_of"].dropna()))
    own = reports[[*_FOR_LINKS, "modelled", "period", "report_class"]].iloc[rows].reset_index(drop=True)
    can_be_open = own["modelled"] | (own["level"] == CRITICAL)
    own = own[_FOR_LINKS].assign(
        linked=is_linked[rows],
        countable=own["modelled"] & (own["period"] != "before_test"),
        is_defect=can_be_open & ~own["report_class"].isin(SMOKE),
        is_original=can_be_open & is_original[rows],
    )
    if others.empty:
        return own.assign(group=groups["group"].to_numpy())
    # A chain may pass through a report that is in no release.
    others = others.assign(
        linked=others["duplicate_of"].notna(), countable=False, is_original=others["is_defect"]
    )
    # Rows that were left out can repeat an id. The open and more severe one is kept.
    others = others.assign(
        is_open=others["is_defect"] & others["closed_at"].isna(), rank=gravity(others["level"])
    )
    every = pd.concat([own, others.sort_values(["is_open", "rank"], ascending=False)[own.columns]])
    return duplicate_groups(every.drop_duplicates(["release", "report_id"], ignore_index=True))


def _outside_the_snapshot(rows: pd.DataFrame, snapshot: Snapshot) -> pd.DataFrame:
    """The open defects among the reports that the snapshot lacks, being unreadable or newer."""
    cutoff = pd.Timestamp(snapshot.cutoff)
    is_open = rows["closed_at"].isna() | ((rows["closed_at"] >= cutoff) & ~(rows["reported_at"] >= cutoff))
    rows = rows.assign(opened_at=rows["reported_at"].fillna(cutoff))
    return rows.loc[is_open & rows["is_defect"] & (rows["release"] >= 0), COLUMNS]


def _through_duplicates(rows: pd.DataFrame, snapshot: Snapshot) -> pd.DataFrame:
    """A group of duplicates is open in each release that has one of them, for as long as its original is."""
    # A link does not close a report: what it is linked to may be fixed, or less severe.
    says_open = rows["status"].notna() & rows["closed_at"].isna()
    is_hidden = rows["is_original"] & ~rows["is_defect"] & (~rows["linked"] | says_open)
    # Most groups lie within one release and hide no defect, so they add nothing.
    is_shared = rows.groupby("group")["release"].transform("max") > rows["release"]
    rows = rows.assign(is_hidden=is_hidden)[rows["group"].isin(rows.loc[is_hidden | is_shared, "group"])]

    never, cutoff = pd.Timestamp("9999"), pd.Timestamp(snapshot.cutoff)
    rows = rows.assign(
        until=rows["closed_at"].where(rows["closed_at"] < cutoff, never), rank=gravity(rows["level"])
    )
    originals = rows[rows["is_defect"] | rows["is_hidden"]]
    originals = originals.sort_values(["until", "rank"]).drop_duplicates("group", keep="last")
    originals = originals.drop(columns="release")

    linked, key = rows[rows["linked"] & (rows["release"] >= 0)], ["group", "release"]
    shared = (
        linked.groupby(key, as_index=False).agg(seen_at=("reported_at", "min")).merge(originals, on="group")
    )
    # While the release counts an equally severe report of the group, the original would count twice.
    own = rows.loc[rows["is_defect"], [*key, "until", "rank"]].merge(shared[[*key, "rank"]], on=key)
    covered = own[own["rank_x"] >= own["rank_y"]].groupby(key)["until"].max().rename("covered_until")
    shared = shared.join(covered, key)
    shared["opened_at"] = shared[["seen_at", "reported_at", "covered_until"]].max(axis=1)
    return shared.loc[shared["opened_at"] < shared["until"], COLUMNS]
