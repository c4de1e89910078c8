"""Turns each row's project and version into the id of the release that they name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from srgm_engine.config.tracker import TrackerSettings, VersionPattern
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS
from srgm_engine.extract.numeric_versions import restore_numeric_versions
from srgm_engine.extract.rows import LONGEST_ID, Rows
from srgm_engine.files.origin import listed
from srgm_engine.stats.arrays import Ints

# The one release of reports that have no version column.
ALL_REPORTS = "all"
# With a larger share of the reports than this in no project, the projects' counts would mislead.
MOST_WITHOUT_PROJECT = 0.1
NO_VERSION = "It names no version, so it belongs to no release."


@dataclass(frozen=True)
class Projects:
    """The tracker's projects, as it spells them. The empty name is the project of rows that name none."""

    names: Sequence[str] = ()
    by_release: Mapping[str, str] = field(default_factory=dict)
    # Whether a release's id starts with its project.
    are_in_ids: bool = False
    # Whether the list of releases says whose each one is.
    are_listed: bool = True

    def release_id(self, project: str, version: str) -> str:
        return f"{project} {version}" if project and self.are_in_ids else version

    def split(self, release_id: str) -> tuple[str | None, str]:
        """The project, if anything tells it, and the version."""
        if self.are_in_ids:
            for space in reversed(list(re.finditer(" ", release_id))):
                if release_id[: space.start()] in self.names:
                    return release_id[: space.start()], release_id[space.end() :]
        only = self.names[0] if len(self.names) == 1 else "" if "" in self.names else None
        return self.by_release.get(release_id, only), release_id


def name_releases(
    reports: Rows, logs: Rows | None, releases: Rows | None, settings: TrackerSettings
) -> Projects:
    """Fills `project`, and replaces `release_id` with the release's id. `version` keeps what it was."""
    sources = [rows for rows in (reports, releases, logs) if rows is not None]
    _check_projects(sources, settings.projects)
    for rows in sources if any(not each.release for each in settings.version_patterns) else ():
        if "release_id" in rows.frame:
            versions = rows.frame["release_id"]
            none = [x for x in versions.dropna().unique() if is_no_version(x, settings.version_patterns)]
            rows.frame["release_id"] = versions.mask(versions.isin(none))
    for rows in sources if settings.is_by_date else ():
        rows.frame["release_id"] = rows.text("release_id")
    restore_numeric_versions(
        reports, logs, releases, partial(grouped_version, patterns=settings.version_patterns)
    )
    versioned = [rows for rows in sources if "release_id" in rows.frame]
    namer = _Namer([rows for rows in versioned if rows.table is not TEST_HOURS], settings)
    has_projects = releases is not None and "project" in releases.frame
    for rows in versioned:
        # By date, the assign stage gives a list without projects to every project.
        is_shared = settings.is_by_date and rows is releases and not has_projects
        namer.rename(rows, finds_owners=not is_shared)
    if "release_id" not in reports.frame:
        _fill(reports, _only_release(releases) or ALL_REPORTS)
    if logs is not None and "release_id" not in logs.frame:
        only = _only_release(releases or reports)
        if only is None and reports.kept.any():
            name = next(iter(logs.settings.file), "the tracker")
            raise InputError(
                f"{name} does not say which release its hours are for; add a release "
                f'column, or name it: release_id = "..." under [{TEST_HOURS.section}.columns]'
            )
        _fill(logs, only or ALL_REPORTS)
    return _fill_projects(sources, namer, has_projects)


def _fill_projects(sources: Sequence[Rows], namer: "_Namer", has_projects: bool) -> Projects:
    """A row without a project has that of its release, or else the only one.

    `has_projects` says whether the list of releases names any.
    """
    by_release, reports = namer.projects_by_release, sources[0]
    releases = next((rows for rows in sources if rows.table is RELEASES), None)
    for rows in sources:
        projects = rows.text("project")
        if by_release and projects.hasnans:
            projects = projects.fillna(rows.frame["release_id"].map(by_release).astype("str"))
        rows.frame["project"] = projects.fillna("")
    projects = reports.frame["project"][reports.kept]
    names = {*projects.unique(), *by_release.values()} - {""}
    # A few reports without a project are slips. Many, or a listed release, make a project without a name.
    unowned = reports.frame["release_id"][reports.kept][projects == ""].dropna()
    is_listed = releases is not None and has_projects and unowned.isin(releases.frame["release_id"]).any()
    if not names or is_listed or len(unowned) > MOST_WITHOUT_PROJECT * len(projects):
        names.add("")
    if len(names) == 1 and "" not in names:
        for rows in sources:
            rows.frame["project"] = rows.frame["project"].replace("", next(iter(names)))
    return Projects(sorted(names), by_release, namer.is_qualified, has_projects)


class _Namer:
    def __init__(self, defining: Sequence[Rows], settings: TrackerSettings) -> None:
        self._patterns = settings.version_patterns
        with_projects = [rows for rows in defining if "project" in rows.frame]
        # The form of an id follows from the configuration, so a product that appears later changes none.
        self.is_qualified = bool(with_projects) and len(settings.projects) != 1
        self._chosen = {project.casefold(): project for project in settings.projects}
        pairs = [pair for rows in with_projects for pair in _pairs(rows)[1]]
        ours = [(project, version) for project, version in pairs if project and not self._is_foreign(project)]
        # The tracker's own spelling of each project, and the projects that have each version.
        self._projects = self._chosen | {name.casefold(): name for name in sorted(dict(ours), reverse=True)}
        self._owners: dict[str, set[str]] = defaultdict(set)
        for project, version in ours:
            if version:
                self._owners[grouped_version(version, self._patterns)].add(self._projects[project.casefold()])

    @property
    def projects_by_release(self) -> dict[str, str]:
        return {
            f"{project} {version}" if self.is_qualified else version: project
            for version, owners in self._owners.items()
            for project in owners
        }

    def rename(self, rows: Rows, *, finds_owners: bool) -> None:
        codes, pairs = _pairs(rows)
        find = self._candidates if finds_owners else self._as_written
        candidates = [find(project, version) if version else [] for project, version in pairs]
        ids = [
            found[0] if len(found) == 1 else pair[1] for found, pair in zip(candidates, pairs, strict=True)
        ]
        versions = rows.frame["release_id"]
        rows.frame["version"] = versions
        rows.frame["release_id"] = pd.array(ids, dtype="str").take(codes)
        projects = [project and self._projects.get(project.casefold(), project) for project, _ in pairs]
        rows.frame["project"] = pd.array(projects, dtype="str").take(codes)
        if rows.table is RELEASES:
            rows.exclude(versions.isna(), "no_version", NO_VERSION)
        rows.exclude(
            np.array([len(found) > 1 for found in candidates], dtype=bool)[codes],
            "ambiguous_release",
            "Several projects have version {}; write the project before it.",
            versions,
        )
        too_long = np.array([len(name or "") > LONGEST_ID for name in ids], dtype=bool)
        rows.exclude(too_long[codes], "bad_id", f"Its version is longer than {LONGEST_ID} characters.")

    def _as_written(self, project: str | None, version: str) -> list[str]:
        project, version = self._split(version)
        return self._candidates(project, version) if project else [grouped_version(version, self._patterns)]

    def _candidates(self, project: str | None, version: str) -> list[str]:
        if project is None and grouped_version(version, self._patterns) not in self._owners:
            project, version = self._split(version)
        name = grouped_version(version, self._patterns)
        if not (self.is_qualified or (project and self._is_foreign(project))):
            return [name]
        owners = [self._projects.get(project.casefold(), project)] if project else self._owners.get(name, ())
        return [f"{owner} {name}" for owner in owners] or [name]

    def _is_foreign(self, project: str) -> bool:
        return bool(self._chosen) and project.casefold() not in self._chosen

    def _split(self, version: str) -> tuple[str | None, str]:
        """A source without a project column may write the whole id, as in "CORE 1.0"."""
        for space in reversed(list(re.finditer(" +", version))):
            if version[: space.start()].casefold() in self._projects:
                return version[: space.start()], version[space.end() :]
        return None, version


def grouped_version(version: str, patterns: Iterable[VersionPattern]) -> str:
    for pattern in patterns:
        if found := re.fullmatch(pattern.match, version):
            return found.expand(pattern.release).strip() or version
    return version


def is_no_version(version: str, patterns: Iterable[VersionPattern]) -> bool:
    return next((not each.release for each in patterns if re.fullmatch(each.match, version)), False)


def _pairs(rows: Rows) -> tuple[Ints, list[tuple[str | None, str | None]]]:
    """The distinct (project, version) pairs, and which of them each row has."""
    project_of, projects = rows.text("project").factorize()
    version_of, versions = rows.frame["release_id"].factorize()
    width = len(versions) + 1
    codes, distinct = pd.factorize((project_of + 1) * width + version_of + 1)
    project_names, version_names = [None, *projects], [None, *versions]
    return codes, [(project_names[pair // width], version_names[pair % width]) for pair in distinct]


def _fill(rows: Rows, release_id: str) -> None:
    rows.frame["version"] = rows.frame["release_id"] = pd.Series(release_id, rows.frame.index, dtype="str")
    # One release cannot lie in several projects.
    rows.frame = rows.frame.drop(columns="project", errors="ignore")


def _only_release(rows: Rows | None) -> str | None:
    ids = [] if rows is None else list(rows.frame["release_id"][rows.kept].dropna().unique())
    return ids[0] if len(ids) == 1 else None


def _check_projects(sources: Sequence[Rows], projects: Sequence[str]) -> None:
    columns = [rows.frame["project"] for rows in sources if "project" in rows.frame]
    if projects and not columns:
        raise InputError(
            "projects is set under [tracker], but the reports have no project column; "
            f'remove it, or name the column: project = "..." under [{REPORTS.section}.columns]'
        )
    found = {name.lower() for column in columns for name in column.dropna().unique()} if projects else set()
    if unknown := [project for project in projects if project.lower() not in found]:
        raise InputError(
            f"the tracker has no report or version in project {listed(unknown)}; correct projects under "
            "[tracker], which takes Jira's keys, Bugzilla's product names and Redmine's identifiers"
        )
