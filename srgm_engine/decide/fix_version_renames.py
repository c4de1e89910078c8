"""Notices that the tracker has renamed or deleted a fix version, which would free all of its open bugs.

A team that puts bugs off moves only open ones. A rename moves the fixed ones too, and leaves none behind.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from srgm_engine.assign.version_numbers import SEPARATOR
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.memory import Memory
from srgm_engine.extract.rows import LONGEST_ID
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.decisions import FixVersionSample


class FollowedFixVersions(NamedTuple):
    # Those to remember. One that shows a rename is kept, so that the gap lasts.
    samples: list[FixVersionSample]
    # By release.
    gaps: dict[str, DataGap]


def follow_fix_versions(
    grouped: Grouped, timelines: Sequence[Timeline], memory: Memory, settings: Settings
) -> FollowedFixVersions:
    followed = {
        name
        for name in grouped.reports.active
        if settings.tracker.names_fix_version or settings.criteria_for(name).max_open_must_fix is not None
    }
    if not followed:
        return FollowedFixVersions([], {})
    projects = grouped.projects
    versions, reports = FixVersions(timelines, projects, settings), projects.classified.reports
    cells = reports[["release_id", "fix_version"]].dropna().drop_duplicates().itertuples(index=False)
    in_use = {(project, part) for project, text in cells for part in SEPARATOR.split(text)}
    samples = [each for each in _last_fixes(reports, versions) if each.release_id in followed]
    gaps = {}
    for sample in memory.fix_versions:
        name, project = sample.release_id, projects.of_release(sample.release_id)
        if name not in followed or (project, sample.fix_version) in in_use:
            continue
        rows = reports[(reports["release_id"] == project) & (reports["report_id"] == sample.report_id)]
        if rows.empty or name not in versions.releases_meant(project, sample.fix_version):
            continue
        if name not in versions.releases_meant(project, tonight := rows["fix_version"].fillna("").iloc[0]):
            samples.append(sample)
            gaps[name] = _gap(sample, tonight)
    return FollowedFixVersions(samples, gaps)


def _last_fixes(reports: pd.DataFrame, versions: FixVersions) -> Iterable[FixVersionSample]:
    """The last is the likeliest to stay in an export that drops old reports."""
    is_fixed = ~reports["is_open"] & ~reports["is_unfixed"] & reports["fix_version"].notna()
    fixed = reports.loc[is_fixed, ["release_id", "fix_version", "report_id", "closed_at"]]
    last = fixed.sort_values("closed_at").drop_duplicates(["release_id", "fix_version"], keep="last")
    return {
        (name, part): FixVersionSample(name, part, report_id)
        for project, text, report_id, _ in last.itertuples(index=False)
        for part in SEPARATOR.split(text)
        if len(part) <= LONGEST_ID
        for name in sorted(versions.releases_meant(project, part))
    }.values()


def _gap(sample: FixVersionSample, tonight: str) -> DataGap:
    message = (
        f"No report has the fix version {sample.fix_version} any more, and {sample.report_id}, which was "
        f"fixed in it, now has {tonight or 'none'}. If the tracker has renamed the release, rename it under "
        "[releases] too. If not, run once with --allow-shrink."
    )
    return DataGap("release_renamed", message, is_news=True, voids_forecast=True)
