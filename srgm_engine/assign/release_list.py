"""Puts the releases together from the source's list, the tags and the configuration."""

from collections.abc import Iterable, Iterator
from zoneinfo import ZoneInfo

import pandas as pd

from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import Projects, grouped_version
from srgm_engine.tables.tracker import TrackerRelease

_HOW_TO_JOIN = {
    "qa_start": "min",
    "qa_end": "max",
    "planned_hours": "sum",
    "planned_end": "max",
    "expected_defects": "sum",
}


def joined(versions: pd.DataFrame) -> pd.DataFrame:
    """A release of several versions has a fact only if all do: one version still in test keeps it in test."""
    groups = versions.groupby("release_id")
    complete = groups[list(_HOW_TO_JOIN)].count().eq(groups.size(), axis=0)
    return groups.agg(_HOW_TO_JOIN).where(complete).reset_index()[TrackerRelease.filled()]


def first_versions(versions: pd.DataFrame) -> pd.DataFrame:
    """A release of several versions has the facts of 6.0.0: neither a candidate's, nor a later patch's."""
    numbers = list(map(VersionNumber.of, versions["version"]))
    order = sorted(range(len(numbers)), key=lambda row: (not numbers[row].is_final, numbers[row]))
    first = versions.iloc[order].drop_duplicates("release_id")
    is_candidate = [
        not VersionNumber.of(version).is_final and not name.endswith(version)
        for name, version in zip(first["release_id"], first["version"], strict=True)
    ]
    first.loc[is_candidate, ["qa_end", "planned_end"]] = pd.NaT
    return first[TrackerRelease.filled()]


def in_every_project(releases: pd.DataFrame, projects: Projects) -> pd.DataFrame:
    """Gives each release that names no project to all of them."""
    ids = [list(_ids_in_projects(name, projects)) for name in releases["release_id"]]
    shared = releases.assign(release_id=pd.Series(ids, releases.index, dtype=object)).explode("release_id")
    return shared.astype({"release_id": "str"}).drop_duplicates("release_id", ignore_index=True)


def _ids_in_projects(release_id: str, projects: Projects) -> Iterator[str]:
    project, version = projects.split(release_id)
    if version == release_id and projects.are_in_ids and not projects.are_listed:
        project = None
    return (projects.release_id(each, version) for each in (projects.names if project is None else [project]))


def with_tags(releases: pd.DataFrame, extracted: Extracted, settings: Settings) -> pd.DataFrame:
    """A release's first tag is its `qa_end`. A tag such as 6.0.0 also dates the release 6.0."""
    projects, zone, days = extracted.projects, ZoneInfo(settings.calendar.timezone), dict[str, pd.Timestamp]()
    known = {identity(name, projects): name for name in releases["release_id"]}
    # By version, tags that nobody asked for only date the releases that are listed.
    tracker = settings.tracker
    are_asked_for = tracker.is_by_date or tracker.releases.git or tracker.releases.tags
    for tag in sorted(extracted.tags, key=lambda tag: tag.moment):
        version = grouped_version(tag.version, tracker.version_patterns)
        if version != tag.version and not VersionNumber.of(tag.version).is_final:
            continue
        for project in [tag.project] if tag.project else projects.names:
            name = projects.release_id(project, version)
            has_clear_owner = tracker.is_by_date or tag.project or len(projects.names) == 1
            if (are_asked_for and has_clear_owner) or identity(name, projects) in known:
                day = pd.Timestamp(tag.moment.astimezone(zone).date())
                days.setdefault(known.setdefault(identity(name, projects), name), day)
    if not days:
        return releases
    releases = with_names(releases, days)
    tagged = releases["release_id"].map(days).astype("datetime64[us]")
    # A start after the tag would make the release fail.
    start = releases["qa_start"].mask(releases["qa_start"] > tagged)
    return releases.assign(qa_start=start, qa_end=tagged.fillna(releases["qa_end"]))


def with_configured(releases: pd.DataFrame, names: Iterable[str], projects: Projects) -> pd.DataFrame:
    """Adds the configured releases that are not there yet under any spelling."""
    known = {identity(name, projects) for name in releases["release_id"]}
    # A name that lacks its project is a slip, which `srgm check` points out.
    known |= {(None, version) for _, version in known}
    return with_names(releases, [name for name in names if identity(name, projects) not in known])


def unlisted_sections(extracted: Extracted, settings: Settings) -> set[str]:
    """The sections under [releases] that have the name of none of the tracker's own releases."""
    if not settings.releases:
        return set()
    names = set() if extracted.versions is None else set(extracted.versions["release_id"])
    if settings.tracker.is_by_date:
        names = {each for name in names for each in _ids_in_projects(name, extracted.projects)}
    else:
        names.update(extracted.named["release_id"].dropna().unique())
    return settings.releases.keys() - names


def with_names(releases: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """Adds the releases that are not there yet, with no facts."""
    if not (new := set(names) - set(releases["release_id"])):
        return releases
    added = TrackerRelease.frame(TrackerRelease.blank(release_id=name) for name in new)
    return pd.concat([releases, added]).sort_values("release_id", ignore_index=True)


def identity(release_id: str, projects: Projects) -> tuple[str | None, VersionNumber]:
    """The same for two spellings of one release, such as v6.0 and 6.0.0."""
    project, version = projects.split(release_id)
    return project, VersionNumber.of(version, project)
