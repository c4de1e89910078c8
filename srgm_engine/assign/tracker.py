"""What the assign stage hands on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from srgm_engine.extract.extracted import SourceFacts
from srgm_engine.extract.naming import Projects
from srgm_engine.tables.runs import DataIssue
from srgm_engine.tables.tracker import HoursLog, Report, TrackerRelease

_NO_OTHER_NAMES = pd.DataFrame(columns=["project", "report_id", "written", "release_id"], dtype="str")


@dataclass(frozen=True)
class Tracker:
    """The usable rows. A report has one for each of its `releases`, and every log belongs to one."""

    releases: pd.DataFrame
    reports: pd.DataFrame
    test_hours: pd.DataFrame
    source: SourceFacts
    issues: pd.DataFrame = field(default_factory=DataIssue.frame)
    # The reports that are left out for their id or date.
    unreadable: pd.DataFrame = field(default_factory=Report.frame)
    # The sound reports that belong to no release, or whose date is years after the rest of theirs.
    set_aside: pd.DataFrame = field(default_factory=Report.frame)
    # Rows that differ from the one in `reports` with their id, and may be the newer of the two.
    rivals: pd.DataFrame = field(default_factory=Report.frame)
    # By release. Those that have none are taken for one project.
    projects: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        TrackerRelease.checked(self.releases)
        Report.checked(self.reports)
        HoursLog.checked(self.test_hours)
        DataIssue.checked(self.issues)

    @property
    def rows_read(self) -> dict[str, int]:
        """By source: the rows used plus those left out, each of which has exactly one `excluded` issue."""
        excluded = self.issues.loc[self.issues["excluded"], "source"].value_counts()
        used = {TrackerRelease.name: self.releases, Report.name: self.reports, HoursLog.name: self.test_hours}
        return {name: len(rows) + int(excluded.get(name, 0)) for name, rows in used.items()}


@dataclass(frozen=True)
class Assigned:
    by_release: Tracker
    # Every report once, with each project in the place of a release, so that the same rules classify both.
    by_project: Tracker
    # The project and report_id of each report that names no version, or a word such as "Unknown".
    unversioned: pd.DataFrame
    # How projects and versions make the ids of releases.
    naming: Projects
    # Whether reports without a project may be any project's, because no release is without one.
    is_no_project_any: bool = False
    # By version: the project, report_id and release_id of the reports that name a release by another
    # spelling or by one of its candidates, which is `written`.
    under_other_names: pd.DataFrame = field(default_factory=lambda: _NO_OTHER_NAMES)
    # By date: the project, report_id and release_id of the reports that name a release after it shipped.
    from_the_field: pd.DataFrame | None = None
    # By date: the releases that no other is compared with, and those that stand in for an unnamed next one.
    side_releases: Collection[str] = ()
    unnamed_releases: Collection[str] = ()
    # By date: the releases that are only taken to have shipped, and those with a version such as 6.0.1.
    unmarked_releases: Collection[str] = ()
    patch_releases: Collection[str] = ()
    # By date: the configured releases that name none of several projects, so that theirs is a guess.
    unowned_releases: Collection[str] = ()
    # The sections under [releases] whose names the tracker does not have.
    unlisted_sections: Collection[str] = ()

    @cached_property
    def other_names(self) -> dict[str, list[str]]:
        """By release, the versions that are `written` for it in `under_other_names`."""
        pairs = self.under_other_names[["release_id", "written"]].drop_duplicates()
        return {str(name): sorted(own) for name, own in pairs.groupby("release_id")["written"]}
