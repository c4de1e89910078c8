"""The extract stage: from the configured sources to checked rows, with every row accounted for."""

import re
from collections.abc import Mapping
from datetime import date, datetime

import numpy as np
import pandas as pd

from srgm_engine.config.operations import RunSettings
from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.naming import name_releases
from srgm_engine.extract.overlaps import exclude_older_rows, rival_rows
from srgm_engine.extract.plausibility import undo_running_total
from srgm_engine.extract.releases import check_releases
from srgm_engine.extract.repeats import exclude_repeats
from srgm_engine.extract.rows import Reading, Rows
from srgm_engine.extract.sources import read_sources
from srgm_engine.extract.stray_dates import set_strays_aside
from srgm_engine.extract.tracker import Tracker
from srgm_engine.extract.values import (
    Clock,
    check_flag,
    check_id,
    check_number,
    check_time,
    whole_numbers_plain,
)
from srgm_engine.stats.arrays import Ints

_NO_LINK = r"0+|-\d*|--+|\?|n/?a|none|null|nil|nan|no|false|\(none\)"
_MANY_LINKS = 20
_UNREADABLE = ("no_id", "bad_id", "no_date", "bad_date", "absurd_date")
_SET_ASIDE = ("no_version", "ambiguous_release", "unknown_release", "stray_date")


def extract(settings: TrackerSettings, timezone: str, today: date, reading: Reading | None = None) -> Tracker:
    """All usable rows, in order of release and id. `today` is the real date, and only tells absurd dates."""
    read = read_sources(settings, timezone, reading or Reading.alone(RunSettings()))
    return check_rows(read, settings, timezone, today)


def check_rows(
    rows_read: Mapping[SourceTable, Rows | None], settings: TrackerSettings, timezone: str, today: date
) -> Tracker:
    """Checks the rows and builds the tracker. To save memory, it empties the frames in `rows_read`."""
    read = {table: rows_read.get(table) for table in (RELEASES, TEST_HOURS, REPORTS)}
    reports = read[REPORTS]
    if reports is None:
        raise InputError(f"the {settings.preset} preset has no reports; set query under [{REPORTS.section}]")
    projects = name_releases(reports, read[TEST_HOURS], read[RELEASES], settings)
    logs = read[TEST_HOURS] or _stand_in(TEST_HOURS, [], timezone)
    clock = Clock(timezone, today)
    _check_reports(reports, clock)
    _check_logs(logs, clock)

    listed = read[RELEASES] or _stand_in(
        RELEASES, list(reports.frame["release_id"][reports.kept].unique()), timezone
    )
    releases = check_releases(listed, clock)
    unknown = "is not among the releases" if read[RELEASES] else "has no reports, and releases are not listed"
    for rows in (reports, logs):
        ids = rows.frame["release_id"]
        rows.exclude(
            ~ids.isin(releases["release_id"]), "unknown_release", f"Its release, {{}}, {unknown}.", ids
        )
    exclude_older_rows(reports, projects, timezone)
    report_order = exclude_repeats(reports, "report_id", latest_by=["resolved_at", "triaged_at"])
    rivals = rival_rows(reports)
    log_order = exclude_repeats(logs, "log_id", latest_by=["logged_at"])
    undo_running_total(logs)

    releases = set_strays_aside([(reports, "reported_at"), (logs, "logged_at")], listed, releases)
    cap_warning = _cap_warning(reports, settings.complete_through)
    reports.frame.loc[reports.frame.index.isin(reports.excluded_for("absurd_date")), "reported_at"] = pd.NaT
    unreadable, set_aside, rival_reports = (
        reports.frame[REPORTS.columns].iloc[positions]
        for positions in (reports.excluded_for(*_UNREADABLE), reports.excluded_for(*_SET_ASIDE), rivals)
    )
    last_rows = _last_rows(reports)
    sources = (listed, reports, logs)
    return Tracker(
        issues=pd.concat([rows.issues() for rows in sources], ignore_index=True),
        rows_read={rows.table.name: rows.read for rows in sources},
        releases=releases,
        reports=_used(reports, report_order),
        test_hours=_used(logs, log_order),
        vocabulary=reports.vocabulary if settings.preset == "generic" else settings.preset,
        numbers_are_wood_scale=reports.numbers_are_wood_scale,
        unreadable=unreadable,
        set_aside=set_aside,
        rivals=rival_reports,
        last_rows=last_rows,
        ends_bare=reports.ends_bare,
        cap_warning=cap_warning,
        projects=projects,
    )


def _last_rows(rows: Rows) -> list[tuple[str, datetime]] | None:
    """The last row of each file that grows at its end. A cut in such a file can hide the newest reports."""
    if not rows.file_ends:
        return None
    ids, times, ends = rows.frame["report_id"].fillna(""), rows.frame["reported_at"], list(rows.file_ends)
    starts = [0, *(end + 1 for end in ends[:-1])]
    return [
        (ids.iloc[end], times.iloc[end])
        for start, end in zip(starts, ends, strict=True)
        if times.iloc[end] >= times.iloc[start]
    ]


def _cap_warning(rows: Rows, complete_through: date | None) -> str | None:
    if rows.truncated:
        return (
            f"{rows.truncated[0]} ends in the middle of a row, as a half-written file does. Export it again. "
            "If it is whole, end it with a line break."
        )
    if not rows.cut_short or not rows.kept.any():
        return None
    newest = rows.frame["reported_at"][rows.kept].max().date()
    if complete_through and complete_through >= newest:
        return None
    return (
        f"{rows.cut_short[0]}, which is where trackers cut an export off. Export the rest, and name all the "
        f"files under file. If nothing is missing, set complete_through = {newest} under [tracker]."
    )


def _check_reports(rows: Rows, clock: Clock) -> None:
    check_id(rows)
    for column in ("reported_at", "triaged_at", "resolved_at"):
        check_time(rows, column, clock)
    check_number(rows, "reopen_count")
    for column in ("severity", "duplicate_of"):
        rows.frame[column] = whole_numbers_plain(rows.text(column))
    _drop_placeholder_links(rows)
    for column in ("status", "resolution", "component"):
        rows.frame[column] = rows.text(column)


def _drop_placeholder_links(rows: Rows) -> None:
    """Taken for links, the ways of saying "no link" would make all reports one group of duplicates."""
    links, ids = rows.frame["duplicate_of"], rows.frame["report_id"]
    uses = links.value_counts()
    suspects = uses.index[
        uses.index.str.fullmatch(_NO_LINK, case=False) | (uses > max(len(ids) / 2, _MANY_LINKS))
    ]
    absent = [link for link in suspects if not (ids == link).any()]
    for link in absent:
        if not re.fullmatch(_NO_LINK, link, re.IGNORECASE):
            raise InputError(
                f"{uses[link]:,} of {len(ids):,} reports have {link!r} in duplicate_of, and no report has "
                "that id. If it means no link, leave it out by a query or a column mapping under "
                f"[{REPORTS.section}]."
            )
    if absent:
        rows.frame["duplicate_of"] = links.mask(links.isin(absent))


def _check_logs(rows: Rows, clock: Clock) -> None:
    check_id(rows)
    check_time(rows, "logged_at", clock)
    check_number(rows, "hours", is_hours=True)
    check_number(rows, "test_cases")
    check_flag(rows, "is_rerun")
    rows.frame["team"] = rows.text("team")


def _stand_in(wanted: SourceTable, release_ids: list[str], timezone: str) -> Rows:
    """The rows of a source that is not configured: no hours, or releases with no facts."""
    ids = pd.Series(release_ids, dtype="str")
    frame = pd.DataFrame({wanted.id_column: ids, "release_id": ids, "version": ids})
    return Rows(wanted, SourceSettings(), frame, {}, np.zeros(len(frame), dtype=bool), timezone)


def _used(rows: Rows, order: Ints) -> pd.DataFrame:
    """Empties `rows` a column at a time, so that the two copies are never both in memory."""
    order = order[rows.kept[order]]
    return pd.DataFrame(
        {column: rows.frame.pop(column).array.take(order) for column in rows.table.columns}, copy=False
    )
