"""Finds the reports that their fix version makes a must-fix of a release, or puts off."""

from collections.abc import Sequence
from itertools import count

import numpy as np
import pandas as pd

from srgm_engine.classify.further_defects import OF_A_REPORT
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.marks import KEY, is_recent
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Bools


def with_fix_versions(projects: Projects, settings: Settings) -> pd.DataFrame:
    """Every report that has a fix version, and is open or was closed lately, with its `project`.

    `own_version` differs from `fix_version` where a row has that from a duplicate.
    """
    classified = projects.classified
    reports, others, snapshot = classified.reports, classified.other_reports, classified.snapshot
    originals = _originals_of_marked_duplicates(reports)
    reports = reports[reports["fix_version"].notna() & is_recent(reports, snapshot)]
    reports = reports[reports["is_open"] | ~reports["report_class"].isin(SMOKE)]
    # A past day ignores later reports, but nobody should ship today on one that was filed this morning.
    cutoff = pd.Timestamp(snapshot.cutoff)
    is_seen = ~(others["reported_at"] >= cutoff) | (snapshot.as_of >= settings.calendar.today())
    others = others[is_seen & others["fix_version"].notna() & ~others["is_smoke"]]
    others = others[others["closed_at"].isna()].assign(is_open=True)
    rows = pd.concat([each[["release_id", "is_open", *OF_A_REPORT]] for each in (reports, others)])
    rows = pd.concat(
        [rows.assign(own_version=rows["fix_version"]), originals[[*rows.columns, "own_version"]]]
    )
    return rows.assign(project=rows["release_id"], is_closed=~rows["is_open"])


def _originals_of_marked_duplicates(reports: pd.DataFrame) -> pd.DataFrame:
    """Closing a must-fix as a duplicate fixes nothing, so its open original takes its mark."""
    is_duplicate = reports["duplicate_of"].notna()
    marked = reports[is_duplicate & reports["fix_version"].notna()]
    if marked.empty:
        return marked.assign(own_version=marked["fix_version"])
    involved = reports[is_duplicate | reports["report_id"].isin(reports["duplicate_of"][is_duplicate])]
    projects, ids, links = (involved[name].tolist() for name in ("release_id", "report_id", "duplicate_of"))
    # A link stays in its project, unless only another has that id.
    anywhere, at_home = dict(zip(ids, count())), dict(zip(zip(projects, ids, strict=True), count()))
    # A row with no known original leads to itself.
    following = [
        at_home.get((project, link), anywhere.get(link, position))
        for position, (project, link) in enumerate(zip(projects, links, strict=True))
    ]
    ends = []
    for position in involved.index.get_indexer(marked.index).tolist():
        chain = [position]
        while following[chain[-1]] not in chain:
            chain.append(following[chain[-1]])
        ends.append(chain[-1])
    originals = involved.iloc[ends].set_axis(marked.index)
    return originals.assign(
        own_version=originals["fix_version"].where(originals["release_id"] == marked["release_id"]),
        release_id=marked["release_id"],
        fix_version=marked["fix_version"],
    )[originals["is_open"]]


def with_releases_meant(
    rows: pd.DataFrame, versions: FixVersions, timelines: Sequence[Timeline]
) -> pd.DataFrame:
    """Each row once for every `release` that its fix version stands for."""
    numbers = {each.release_id: number for number, each in enumerate(timelines)}
    meant = pd.DataFrame(
        [
            (project, text, numbers[name])
            for project, text in set(zip(rows["project"], rows["fix_version"], strict=True))
            for name in versions.releases_meant(project, text)
        ],
        columns=["project", "fix_version", "release"],
    ).astype({"project": "str", "fix_version": "str", "release": "int64"})
    return rows.merge(meant)


def must_fix(
    marked: pd.DataFrame, is_active: Bools, versions: FixVersions, timelines: Sequence[Timeline]
) -> pd.DataFrame:
    if marked.empty:
        return marked
    rows = with_releases_meant(marked, versions, timelines)
    is_kept: Bools = ~rows["is_closed"].to_numpy(bool) | is_active[rows["release"].to_numpy()]
    # The original's own later version is the team's word against a duplicate's.
    for position in np.flatnonzero(
        rows["own_version"].notna() & (rows["own_version"] != rows["fix_version"])
    ):
        name = timelines[rows["release"].iloc[position]].release_id
        is_kept[position] &= not versions.is_later(name, rows["own_version"].iloc[position])
    return rows[is_kept].drop_duplicates(KEY)


def is_for_later(
    rows: pd.DataFrame,
    marked: pd.DataFrame,
    versions: FixVersions,
    timelines: Sequence[Timeline],
    projects: Projects,
) -> "pd.Series[bool]":
    """The original of a duplicate may be another project's, whose versions say nothing about this one's."""
    chosen = rows[rows["may_be_critical"] & ~rows["is_closed"] & rows["fix_version"].notna()]
    marked = marked[~marked["is_closed"] & ~(marked["level"] < CRITICAL) & marked["own_version"].notna()]
    known = set(
        zip(*(marked[name].tolist() for name in ("project", "report_id", "own_version")), strict=True)
    )
    is_later = [
        (projects.of_release(name := timelines[release].release_id), report_id, text) in known
        and versions.is_later(name, text)
        for release, report_id, text in zip(
            *(chosen[column].tolist() for column in ("release", "report_id", "fix_version")), strict=True
        )
    ]
    return pd.Series(rows.index.isin(chosen.index[np.array(is_later, dtype=bool)]), rows.index)
