"""Finds the reports that their fix version makes a must-fix of a release, or puts off."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from srgm_engine.classify.further_defects import OF_A_REPORT
from srgm_engine.classify.rules import CRITICAL, SMOKE
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.marks import is_recent
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Bools


def with_fix_versions(projects: Projects, settings: Settings) -> pd.DataFrame:
    """Every report that has a fix version, and is open or was closed lately, with its `project`."""
    classified = projects.classified
    reports, others, snapshot = classified.reports, classified.other_reports, classified.snapshot
    reports = _with_marks_of_duplicates(reports)
    reports = reports[reports["fix_version"].notna() & is_recent(reports, snapshot)]
    reports = reports[reports["is_open"] | ~reports["report_class"].isin(SMOKE)]
    # A past day ignores later reports, but nobody should ship today on one that was filed this morning.
    cutoff = pd.Timestamp(snapshot.cutoff)
    is_seen = ~(others["reported_at"] >= cutoff) | (snapshot.as_of >= settings.calendar.today())
    others = others[is_seen & others["fix_version"].notna() & ~others["is_smoke"]]
    others = others[others["closed_at"].isna()].assign(is_open=True)
    rows = pd.concat([each[["release_id", "is_open", *OF_A_REPORT]] for each in (reports, others)])
    return rows.assign(project=rows["release_id"], is_closed=~rows["is_open"])


def _with_marks_of_duplicates(reports: pd.DataFrame) -> pd.DataFrame:
    """Closing a must-fix as a duplicate fixes nothing, so an open original with no fix version takes its."""
    duplicates = reports[reports["duplicate_of"].notna()]
    marked = duplicates[duplicates["fix_version"].notna()]
    if marked.empty:
        return reports
    links = zip(_keys(duplicates), duplicates["duplicate_of"].tolist(), strict=True)
    original_of, marks = {key: (key[0], original) for key, original in links}, defaultdict(set)
    for key, text in zip(_keys(marked), marked["fix_version"].tolist(), strict=True):
        chain = [key]
        while (original := original_of.get(chain[-1])) and original not in chain:
            chain.append(original)
        marks[chain[-1]].add(text)
    heirs = reports[reports["is_open"] & reports["fix_version"].isna()]
    texts = [", ".join(sorted(marks[key])) or None for key in _keys(heirs)]
    return reports.assign(
        fix_version=reports["fix_version"].fillna(pd.Series(texts, heirs.index, dtype="str"))
    )


def _keys(reports: pd.DataFrame) -> list[tuple[str, str]]:
    """The project and the id of each."""
    return list(zip(reports["release_id"].tolist(), reports["report_id"].tolist(), strict=True))


def must_fix(
    marked: pd.DataFrame,
    is_active: Bools,
    versions: FixVersions,
    timelines: Sequence[Timeline],
) -> pd.DataFrame:
    if marked.empty:
        return marked
    numbers = {each.release_id: number for number, each in enumerate(timelines)}
    meant = pd.DataFrame(
        [
            (project, text, numbers[name])
            for project, text in set(zip(marked["project"], marked["fix_version"], strict=True))
            for name in versions.releases_meant(project, text)
        ],
        columns=["project", "fix_version", "release"],
    ).astype({"project": "str", "fix_version": "str", "release": "int64"})
    rows = marked.merge(meant)
    is_kept: Bools = ~rows["is_closed"].to_numpy(bool) | is_active[rows["release"].to_numpy()]
    return rows[is_kept]


def is_for_later(
    rows: pd.DataFrame,
    marked: pd.DataFrame,
    versions: FixVersions,
    timelines: Sequence[Timeline],
    projects: Projects,
) -> "pd.Series[bool]":
    """The original of a duplicate may be another project's, whose versions say nothing about this one's."""
    chosen = rows[rows["may_be_critical"] & ~rows["is_closed"] & rows["fix_version"].notna()]
    marked = marked[~marked["is_closed"] & ~(marked["level"] < CRITICAL)]
    known = set(
        zip(*(marked[name].tolist() for name in ("project", "report_id", "fix_version")), strict=True)
    )
    is_later = [
        (projects.of_release(name := timelines[release].release_id), report_id, text) in known
        and versions.is_later(name, text)
        for release, report_id, text in zip(
            *(chosen[column].tolist() for column in ("release", "report_id", "fix_version")), strict=True
        )
    ]
    return pd.Series(rows.index.isin(chosen.index[np.array(is_later, dtype=bool)]), rows.index)
