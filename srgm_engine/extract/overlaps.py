"""Tells which of two rows about one report is the newer, where exports overlap."""

from contextlib import suppress

import numpy as np
import pandas as pd

from srgm_engine.errors import InputError
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.times import read_times
from srgm_engine.stats.arrays import Ints

_TIMES = ["reported_at", "triaged_at", "resolved_at"]


def read_update_times(rows: Rows, timezone: str) -> None:
    """Nobody asked for this column, so a fault in it stops nothing."""
    text, rows.frame["updated_at"] = rows.text("updated_at"), pd.NaT
    if text.count():
        with suppress(InputError):
            rows.frame["updated_at"] = read_times(rows, "updated_at", text, timezone).values


def rival_rows(rows: Rows) -> Ints:
    """The rows that lost to another with their id, although nothing shows that they are older."""
    lost, frame, key = rows.excluded_for("conflicting_id"), rows.frame, ["release_id", "report_id"]
    if not lost.size:
        return lost
    kept = np.flatnonzero(rows.kept)
    place = pd.MultiIndex.from_frame(frame[key].iloc[kept]).get_indexer(
        pd.MultiIndex.from_frame(frame[key].iloc[lost])
    )
    lost, won = lost[place >= 0], kept[place[place >= 0]]
    updated = frame["updated_at"].to_numpy("datetime64[us]")
    is_older = updated[lost] < updated[won]

    # Without those times, a report that was closed after an earlier copy of the export ended is closed.
    file_of = np.searchsorted(rows.file_ends, np.arange(len(frame)))
    is_reopened = frame["status"].iloc[lost].str.contains("reopen", case=False).to_numpy()
    resolved = frame["resolved_at"].to_numpy("datetime64[us]")[won]
    for older, newer in set(zip(file_of[lost], file_of[won], strict=True)):
        if end := _end_of_earlier_copy(frame[file_of == older], frame[file_of == newer]):
            is_pair = (file_of[lost] == older) & (file_of[won] == newer)
            is_older |= is_pair & (resolved > end) & ~is_reopened & np.isnat(updated[lost])
    return lost[~is_older]


def _end_of_earlier_copy(older: pd.DataFrame, newer: pd.DataFrame) -> pd.Timestamp | None:
    """The last time in `older`, if it has most reports of `newer`, and lacks just those filed since."""
    end: pd.Timestamp = older[_TIMES].max().max()
    is_lacking = ~newer["report_id"].isin(older["report_id"])
    is_copy = 0 < is_lacking.mean() < 0.5 and (newer["reported_at"][is_lacking] >= end).all()
    return end if is_copy else None
