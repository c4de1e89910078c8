"""Finds dates that are years from the rest of their release, which would stretch it by empty weeks."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_engine.assign.issues import issues_for, quoting
from srgm_engine.stats.arrays import Bools, Ints
from srgm_engine.tables.tracker import HoursLog, Report

Days = NDArray[np.datetime64]

_FAR_DAYS = 3 * 365
# Beyond such a gap, one row or this share of a release is a stray; more is a second period of testing.
_LARGEST_SHARE = 0.05
# With fewer rows than this for each doubtful one, there is no telling which of them are wrong.
_OUTNUMBERED = 3
# More days than there are from 1970 to any date that is not absurd.
_DAYS_PER_RELEASE = 1 << 20
_NO_DAY = np.datetime64("NaT", "D")


class Strays(NamedTuple):
    # With their starts corrected.
    releases: pd.DataFrame
    late_reports: Bools
    late_logs: Bools
    issues: list[pd.DataFrame]


def find_strays(releases: pd.DataFrame, reports: pd.DataFrame, logs: pd.DataFrame) -> Strays:
    """An early stray is often an old report moved to a new version, so it stays, before the start of testing.

    A late one has nowhere to stay, and is excluded.
    """
    if releases.empty:
        return Strays(releases, np.zeros(len(reports), dtype=bool), np.zeros(len(logs), dtype=bool), [])
    known, dated = (
        pd.Index(releases["release_id"]),
        [(Report.name, reports, "reported_at"), (HoursLog.name, logs, "logged_at")],
    )
    release_of = [_positions(rows["release_id"], known) for _, rows, _ in dated]
    days = [_days(rows[column]) for _, rows, column in dated]
    has_release = np.concatenate(release_of) >= 0
    earliest, first, last = _spans(
        np.concatenate(release_of)[has_release], np.concatenate(days)[has_release], len(known)
    )

    start, end = _days(releases["qa_start"]), _days(releases["qa_end"])
    too_early = start < earliest - np.timedelta64(_FAR_DAYS, "D")
    detail = "Its qa_start is years before its first report or log, and is ignored."
    issues, late = [issues_for("releases", releases[too_early], "stray_date", detail)], []
    start[too_early] = _NO_DAY
    # A release's own dates overrule: testing did start then, and what comes after its end is from the field.
    first = np.where(end < first, _NO_DAY, np.fmin(first, start))
    last[~np.isnat(end)] = _NO_DAY

    for (source, rows, column), release, day in zip(dated, release_of, days, strict=True):
        late.append((release >= 0) & (day > last[release]))
        for is_stray, where, excluded in (
            (
                (release >= 0) & (day < first[release]),
                "before the rest of its release, and counts as before testing",
                False,
            ),
            (late[-1], "after the rest of its release", True),
        ):
            if is_stray.any():
                details = quoting(f"Its {column}, {{}}, is years {where}.", rows[column][is_stray])
                issues.append(issues_for(source, rows[is_stray], "stray_date", details, excluded=excluded))
    start = np.where(np.isnat(start) & (earliest < first), first, start)
    return Strays(releases.assign(qa_start=start.astype("datetime64[us]")), late[0], late[1], issues)


def _days(times: pd.Series) -> Days:
    return times.to_numpy().astype("datetime64[D]")


def _positions(release_ids: pd.Series, known: pd.Index) -> Ints:
    codes, distinct = release_ids.factorize()
    positions: Ints = np.append(known.get_indexer(pd.Index(distinct)), -1)[codes]
    return positions


def _spans(release_of: Ints, days: Days, releases: int) -> tuple[Days, Days, Days]:
    """Each release's earliest day, and its first and last without the few rows beyond a long gap."""
    moments, counts = np.unique(release_of * _DAYS_PER_RELEASE + days.astype(np.int64), return_counts=True)
    release, day = np.divmod(moments, _DAYS_PER_RELEASE)
    stretches = (
        pd.DataFrame({"release": release, "day": day, "rows": counts})
        .groupby(np.cumsum(np.diff(moments, prepend=0) > _FAR_DAYS))
        .agg(release=("release", "first"), first=("day", "min"), last=("day", "max"), rows=("rows", "sum"))
    )
    every, size = stretches.groupby("release"), stretches["rows"]
    few = size <= np.maximum(1, _LARGEST_SHARE * every["rows"].transform("sum"))
    usual = stretches[~(few & (size * _OUTNUMBERED <= every["rows"].transform("max")))].groupby("release")

    def by_release(days: pd.Series) -> Days:
        found = np.full(releases, _NO_DAY)
        found[days.index.to_numpy()] = _days(days)
        return found

    return by_release(every["first"].min()), by_release(usual["first"].min()), by_release(usual["last"].max())
