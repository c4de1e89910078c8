"""Tells which of two rows about one report is the newer, where exports overlap."""

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.times import read_times
from srgm_engine.stats.arrays import Ints

_TIMES = ["reported_at", "triaged_at", "resolved_at"]
_ALMOST_A_DAY = pd.Timedelta(days=1, microseconds=-1)


def exclude_older_rows(rows: Rows, timezone: str) -> None:
    """Leaves out the rows that the time of a report's last change shows to be older."""
    text = rows.text("updated_at")
    if not text.count():
        return
    try:
        updated = read_times(rows, "updated_at", text, timezone).values
    except InputError:
        # Nobody asked for this column, so a fault in it stops nothing.
        return
    frame = rows.frame[["project", "report_id", "reported_at"]].assign(
        release_id=rows.scope,
        updated=updated.where(rows.kept),
        file=np.searchsorted(rows.file_ends, np.arange(len(text))),
    )
    # A date without a time may be any moment of its day.
    at_the_latest = updated.where(updated != updated.dt.normalize(), updated + _ALMOST_A_DAY)
    is_older = at_the_latest < frame.groupby(["release_id", "report_id"])["updated"].transform("max")
    # A report's version may have changed between two files. Within one, an id may repeat between releases.
    in_order = frame.dropna(subset="updated").sort_values("updated")
    same_report = in_order.groupby(["project", "report_id", "reported_at"])[["updated", "file"]]
    newest = same_report.transform("last").reindex(frame.index)
    is_older |= (at_the_latest < newest["updated"]) & (newest["file"] != frame["file"])
    rows.exclude(
        is_older, "older_row", "Another row has the same id and was updated later, and is used instead."
    )


def rival_rows(rows: Rows) -> Ints:
    """The rows that lost to another with their id, although nothing shows that they are older."""
    if not (lost := rows.excluded_for("conflicting_id")).size:
        return lost
    frame, key = rows.frame.assign(release_id=rows.scope), ["release_id", "report_id"]
    kept = np.flatnonzero(rows.kept)
    place = pd.MultiIndex.from_frame(frame[key].iloc[kept]).get_indexer(
        pd.MultiIndex.from_frame(frame[key].iloc[lost])
    )
    lost, won = lost[place >= 0], kept[place[place >= 0]]

    # A report that was closed after the end of an earlier copy of the export is closed.
    file_of = np.searchsorted(rows.file_ends, np.arange(len(frame)))
    resolved, is_older = frame["resolved_at"].to_numpy("datetime64[us]")[won], np.zeros(len(lost), dtype=bool)
    for older, newer in set(zip(file_of[lost], file_of[won], strict=True)):
        end, releases = _end_of_earlier_copy(frame[file_of == older], frame[file_of == newer])
        is_pair = (file_of[lost] == older) & (file_of[won] == newer)
        is_older |= is_pair & (resolved > end) & frame["release_id"].iloc[lost].isin(releases).to_numpy()
    is_reopened = frame["status"].iloc[lost].str.contains("reopen", case=False).to_numpy()
    return lost[~is_older | is_reopened | rows.text("updated_at").iloc[lost].notna().to_numpy()]


def _end_of_earlier_copy(older: pd.DataFrame, newer: pd.DataFrame) -> tuple[pd.Timestamp, set[str]]:
    """The last time in `older`, and the releases for which it is an earlier copy of `newer`.

    It must have most of the reports, and lack just those filed since, among them one of the release.
    """
    end: pd.Timestamp = older[_TIMES].max().max()
    lacking = newer[~newer["report_id"].isin(older["report_id"])]
    is_copy = 2 * len(lacking) < len(newer) and (lacking["reported_at"] >= end).all()
    return end, set(lacking["release_id"]) if is_copy else set()
