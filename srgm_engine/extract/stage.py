"""The extract stage: from the rows that were read to checked rows, with every row accounted for."""

import logging
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime

import numpy as np
import pandas as pd

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import ONLY_IF_NAMED, RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.extracted import Extracted, SourceFacts
from srgm_engine.extract.fix_versions import join_over_rows
from srgm_engine.extract.naming import NO_VERSION, name_releases
from srgm_engine.extract.overlaps import exclude_older_rows, rival_rows
from srgm_engine.extract.releases import check_releases
from srgm_engine.extract.repeats import exclude_repeats
from srgm_engine.extract.reports_once import reports_once
from srgm_engine.extract.rows import Rows, Tag
from srgm_engine.extract.tags import git_tags
from srgm_engine.extract.values import (
    Clock,
    check_flag,
    check_id,
    check_number,
    check_time,
    undo_running_total,
    whole_numbers_plain,
)
from srgm_engine.runtime.cores import in_threads, side_by_side
from srgm_engine.stats.arrays import Ints

log = logging.getLogger(__name__)

_NO_LINK = r"0+|-\d*|--+|\?|n/?a|none|null|nil|nan|no|false|\(none\)"
_MANY_LINKS = 20
_UNREADABLE = ("no_id", "bad_id", "no_date", "bad_date", "absurd_date")


def check_rows(
    rows_read: Mapping[SourceTable, Rows], settings: TrackerSettings, timezone: str, today: date
) -> Extracted:
    """`today` is the real date, and only tells absurd dates. To save memory, it empties `rows_read`."""
    reports, listed = rows_read.get(REPORTS), rows_read.get(RELEASES)
    if reports is None:
        raise InputError(f"the {settings.preset} preset has no reports; set query under [{REPORTS.section}]")
    projects = name_releases(reports, rows_read.get(TEST_HOURS), listed, settings)
    logs = rows_read.get(TEST_HOURS) or _no_logs(timezone)
    if settings.is_by_date:
        for rows in (reports, logs):
            is_ambiguous = rows.frame.index.isin(rows.take_back("ambiguous_release"))
            rows.frame["release_id"] = rows.frame["release_id"].mask(is_ambiguous)
    else:
        _require_versions(reports)
        logs.exclude(logs.frame["release_id"].isna(), "no_version", NO_VERSION)

    has_only_dates = "resolved_at" in reports.frame and not {"status", "resolution"} & set(reports.frame)
    clock = Clock(timezone, today)
    check_id(reports)
    ids = reports.frame["report_id"]
    _, has_unique_ids = side_by_side(lambda: _check_reports(reports, clock), lambda: ids.is_unique)
    _check_logs(logs, clock)
    versions = check_releases(listed, clock) if listed else None
    exclude_older_rows(reports, timezone)
    if not has_unique_ids:
        join_over_rows(reports)
    has_fix_versions = "fix_version" in reports.frame
    for column in ("fix_version", *ONLY_IF_NAMED):
        reports.frame[column] = reports.text(column)
    report_order = exclude_repeats(reports, "report_id", latest_by=["resolved_at", "triaged_at"])
    log_order = exclude_repeats(logs, "log_id", latest_by=["logged_at"])
    if logs.settings.hours_are == "cumulative":
        undo_running_total(logs)

    reports.frame.loc[reports.frame.index.isin(reports.excluded_for("absurd_date")), "reported_at"] = pd.NaT
    unreadable, ambiguous, rivals = (
        _named_rows(reports, positions)
        for positions in (
            reports.excluded_for(*_UNREADABLE),
            reports.excluded_for("ambiguous_release"),
            rival_rows(reports),
        )
    )
    source = SourceFacts(
        reports.vocabulary_under(settings.preset),
        reports.numbers_are_wood_scale,
        reports.read,
        _last_rows(reports),
        reports.ends_bare,
        _cap_warning(reports, settings.complete_through),
        has_fix_versions,
        has_only_closing_dates=has_only_dates and bool(reports.frame["resolved_at"].count()),
        has_inferred_ship_days=bool(listed and listed.has_inferred_ends),
    )
    issues = pd.concat([rows.issues() for rows in (listed, reports, logs) if rows], ignore_index=True)
    left_out = reports.left_out()
    return Extracted(
        *reports_once(_used(reports, report_order), has_unique_ids),
        test_hours=_used(logs, log_order),
        versions=versions,
        issues=issues,
        projects=projects,
        source=source,
        tags=_tags(listed, settings),
        unreadable=unreadable,
        ambiguous=ambiguous,
        rivals=rivals,
        left_out=left_out,
        has_unique_ids=has_unique_ids,
    )


def _require_versions(rows: Rows) -> None:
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


def _tags(listed: Rows | None, settings: TrackerSettings) -> Sequence[Tag]:
    own = settings.releases
    if own.enabled and own.git:
        return git_tags(own.git, own.tags, settings.timeout_seconds)
    return listed.tags if listed else ()


def _named_rows(reports: Rows, positions: Ints) -> pd.DataFrame:
    """A report without an id still needs a name, by which the next run can look for it."""
    rows = reports.frame[[*REPORTS.columns, "project"]].iloc[positions]
    names = "no id, filed " + rows["reported_at"].astype("str").fillna("on no date")
    return rows.assign(report_id=rows["report_id"].fillna(names))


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


def _no_logs(timezone: str) -> Rows:
    frame = pd.DataFrame(columns=["log_id", "release_id", "version", "project"], dtype="str")
    return Rows(TEST_HOURS, SourceSettings(), frame, {}, np.zeros(0, dtype=bool), timezone)


def _used(rows: Rows, order: Ints) -> pd.DataFrame:
    """Empties `rows` a column at a time, so that the two copies are never both in memory."""
    order = order[rows.kept[order]]
    names = [*rows.table.columns, "project"]
    columns = {name: rows.frame.pop(name).array for name in names}
    taken = in_threads(lambda name: columns.pop(name).take(order), names)
    return pd.DataFrame(dict(zip(names, taken, strict=True)), copy=False)
