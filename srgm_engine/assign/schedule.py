"""By date: which releases there are, and the days that each one has."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import pandas as pd

from srgm_engine.assign.issues import in_order, issues_for
from srgm_engine.assign.release_list import (
    first_versions,
    in_every_project,
    with_configured,
    with_names,
    with_tags,
)
from srgm_engine.assign.stretches import Listed, Stretch, stretches
from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.config.settings import Settings
from srgm_engine.config.weeks import MAX_WEEKS
from srgm_engine.extract.extracted import Extracted
from srgm_engine.tables.tracker import TrackerRelease

# The version of the release in test, where the tracker names none.
UNNAMED = "next"
_NO_SHIP_DAY = (
    "It has no qa_end or planned_end, and is not the next release, so no reports are assigned to it."
)
_NOT_MARKED = "It has no qa_end, but a later release has shipped, so it is taken to have shipped as planned."


@dataclass(frozen=True)
class Schedule:
    """The releases, with the first and last days of their stretches as `qa_start` and `qa_end`."""

    releases: pd.DataFrame
    projects: Mapping[str, str]
    stretches: Mapping[str, Stretch]
    unnamed: list[str]
    unmarked: set[str]
    issues: list[pd.DataFrame]


def with_owners(extracted: Extracted, unowned: list[str]) -> Extracted:
    """Gives configured releases that name no project to the oldest, so that a new one stops no run."""
    projects = extracted.projects
    if not unowned:
        return extracted
    first_reports = extracted.reports.groupby("project")["reported_at"].min().reindex(list(projects.names))
    oldest = str(first_reports.sort_values(kind="stable").index[0])
    detail = f"Its name does not start with a project, so it is taken for a release of {oldest}."
    issues = issues_for("configuration", pd.DataFrame({"release_id": unowned}), "no_project", detail)
    return replace(
        extracted,
        projects=replace(projects, by_release={**projects.by_release, **dict.fromkeys(unowned, oldest)}),
        issues=in_order([extracted.issues, issues]),
    )


def schedule_of(extracted: Extracted, settings: Settings, as_of: date) -> Schedule:
    projects, releases = extracted.projects, _listed(extracted, settings)
    members, project_of = defaultdict(list), {}
    for name, qa_end, planned_end in releases[["release_id", "qa_end", "planned_end"]].itertuples(
        index=False
    ):
        project, version = projects.split(name)
        assert project is not None
        project_of[name] = project
        members[project].append(Listed(name, VersionNumber.of(version), _day(qa_end), _day(planned_end)))
    found, unnamed = dict[str, Stretch](), []
    for project in projects.names:
        own = stretches(members[project], as_of)
        if all(each.shipped_on for each in own.values()):
            # Listed or not, some release is being worked on, and today's reports are its own.
            unnamed.append(name := projects.release_id(project, UNNAMED))
            last = max(
                (each.shipped_on for each in own.values() if each.shipped_on and not each.is_side),
                default=None,
            )
            own[name], project_of[name] = Stretch(last and last + timedelta(days=1)), project
        found |= own
    releases = with_names(releases, unnamed)
    has_stretch = releases["release_id"].isin(list(found))
    undated, releases = releases[~has_stretch], releases[has_stretch].reset_index(drop=True)
    first_days, shipped_on = (
        pd.Series([found[name][part] for name in releases["release_id"]], dtype="datetime64[us]")
        for part in (0, 1)
    )
    unmarked = releases[shipped_on.notna() & releases["qa_end"].isna()]
    issues = [
        issues_for("releases", undated, "no_ship_day", _NO_SHIP_DAY, excluded=True),
        issues_for("releases", unmarked, "not_marked_shipped", _NOT_MARKED),
    ]
    qa_end = releases["qa_end"].fillna(shipped_on)
    first_reports = extracted.reports.groupby("project")["reported_at"].min().dt.normalize()
    began = first_reports.reindex(releases["release_id"].map(project_of)).set_axis(releases.index)
    earliest = qa_end.where(qa_end < pd.Timestamp(as_of), pd.Timestamp(as_of)) - pd.Timedelta(
        weeks=MAX_WEEKS - 2
    )
    # The days before a project's first report are not known to have been quiet.
    qa_start = pd.concat([first_days, began, releases["qa_start"]], axis=1).max(axis=1).clip(lower=earliest)
    releases = releases.assign(
        qa_start=qa_start.mask(qa_start > qa_end).astype("datetime64[us]"), qa_end=qa_end
    )
    return Schedule(
        releases,
        {name: project_of[name] for name in found},
        found,
        unnamed,
        set(unmarked["release_id"]),
        issues,
    )


def _listed(extracted: Extracted, settings: Settings) -> pd.DataFrame:
    releases = TrackerRelease.frame()
    if extracted.versions is not None:
        releases = in_every_project(first_versions(extracted.versions), extracted.projects)
    # A tag takes the spelling of a configured release, so that the release's section applies.
    releases = with_tags(
        with_configured(releases, settings.releases, extracted.projects), extracted, settings
    )
    for column in ("qa_start", "qa_end", "planned_end"):
        days = [getattr(settings.releases.get(name), column, None) for name in releases["release_id"]]
        releases[column] = pd.Series(days, releases.index, dtype="datetime64[us]").fillna(releases[column])
    return releases


def _day(moment: pd.Timestamp) -> date | None:
    return None if pd.isna(moment) else moment.date()
