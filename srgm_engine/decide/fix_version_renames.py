"""Notices that the tracker has renamed or deleted a fix version, which would free all of its open bugs.

A team that puts bugs off moves only open ones. A rename moves the fixed ones too, and leaves none behind.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.memory import Memory
from srgm_engine.group.fix_versions import FixVersions
from srgm_engine.group.must_fix import with_fix_versions
from srgm_engine.group.projects import Projects
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.decisions import FixVersionSample

# This many open and this many fixed reports are remembered, because some may leave the export or be reopened.
_SAMPLE_SIZE = 10
_NO_VERSION = "none"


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
    tracker = _Tonight(grouped.projects, timelines, settings)
    samples = {(each.release_id, each.report_id): each for each in tracker.samples(followed)}
    gaps = {}
    for earlier in memory.fix_versions:
        if earlier.release_id in followed and (sample := tracker.suspect(earlier)):
            samples[sample.release_id, sample.report_id] = sample
            if tracker.frees_open_reports(sample):
                gaps[sample.release_id] = _gap(sample)
    return FollowedFixVersions(list(samples.values()), gaps)


class _Tonight:
    """The fix versions of tonight's reports."""

    def __init__(self, projects: Projects, timelines: Sequence[Timeline], settings: Settings) -> None:
        self._projects, self._settings = projects, settings
        # Grouped cannot hold the grouping stage's own, because it is pickled for Dask workers.
        self._versions = FixVersions(timelines, projects, settings)
        self._reports = projects.classified.reports
        self._in_use = self._versions_of(self._reports)

    def samples(self, releases: Collection[str]) -> Iterator[FixVersionSample]:
        """The last fixed are the likeliest to stay in an export that drops old reports."""
        columns = ["release_id", "fix_version", "is_open", "report_id", "closed_at"]
        is_marked = self._reports["fix_version"].notna() & ~self._reports["is_unfixed"]
        marked = self._reports.loc[is_marked, columns].sort_values("closed_at", kind="stable")
        last = marked.groupby(["release_id", "fix_version", "is_open"]).tail(_SAMPLE_SIZE)
        for project, text, _, report_id, _ in last.itertuples(index=False):
            for name in sorted(self._versions.releases_meant(project, text).intersection(releases)):
                yield FixVersionSample(name, report_id, text, None)

    def suspect(self, sample: FixVersionSample) -> FixVersionSample | None:
        """The sample with its `renamed_to`, if it shows a rename. One that is missing may yet show one."""
        name, project = sample.release_id, self._projects.of_release(sample.release_id)

        def means_release(versions: Collection[str]) -> bool:
            return any(name in self._versions.releases_meant(project, each) for each in versions)

        before = self._versions.written_in(project, sample.fix_version)
        if not means_release([each for each in before if (project, each) not in self._in_use]):
            return None
        if sample.renamed_to:
            return None if means_release([sample.renamed_to]) else sample
        if (project, sample.report_id) not in self._by_id.index:
            return sample
        report = self._by_id.loc[[(project, sample.report_id)]].iloc[0]
        tonight = self._versions.written_in(project, report["fix_version"])
        gained = [each for each in tonight if each not in before]
        if report["is_open"] or report["is_unfixed"] or means_release(gained or tonight):
            return None
        return replace(sample, renamed_to=", ".join(gained) or _NO_VERSION)

    def frees_open_reports(self, sample: FixVersionSample) -> bool:
        """A rename does no harm until an open report has the new name. A deletion leaves no such trace."""
        project = self._projects.of_release(sample.release_id)
        new_names = self._versions.written_in(project, sample.renamed_to or "")
        return sample.renamed_to == _NO_VERSION or any(
            (owner, each) in self._of_open_reports for owner in (project, "") for each in new_names
        )

    @cached_property
    def _by_id(self) -> pd.DataFrame:
        rows = self._reports[["release_id", "report_id", "fix_version", "is_open", "is_unfixed"]]
        return rows.fillna({"fix_version": ""}).set_index(["release_id", "report_id"]).sort_index()

    @cached_property
    def _of_open_reports(self) -> set[tuple[str, str]]:
        marked = with_fix_versions(self._projects, self._settings)
        return self._versions_of(marked[~marked["is_closed"]])

    def _versions_of(self, reports: pd.DataFrame) -> set[tuple[str, str]]:
        """Each with its project."""
        cells = reports[["release_id", "fix_version"]].dropna().drop_duplicates().itertuples(index=False)
        return {
            (project, each) for project, text in cells for each in self._versions.written_in(project, text)
        }


def _gap(sample: FixVersionSample) -> DataGap:
    message = (
        f"No report has the fix version {sample.fix_version} any more. {sample.report_id} had it, and is "
        f"fixed with the fix version {sample.renamed_to}. If the tracker has renamed the release, rename it "
        "under [releases] too. If not, run once with --allow-shrink."
    )
    return DataGap("release_renamed", message, is_news=True, voids_forecast=True)
