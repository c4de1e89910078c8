"""By version: finds the reports that name a release in another way, as 6.0.0 and 6.0-rc1 name 6.0."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import pandas as pd

from srgm_engine.assign.release_list import identity
from srgm_engine.assign.tracker import Tracker
from srgm_engine.assign.version_numbers import SEPARATOR, VersionNumber
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import Projects, grouped_version


def under_other_names(
    extracted: Extracted, whole: Tracker, releases: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The `under_other_names` of Assigned. `whole` is the tracker by project."""
    named, unreadable = extracted.named, extracted.unreadable
    versions = {*named["release_id"].dropna().unique(), *unreadable["release_id"].dropna().unique()}
    pairs = list(_pairs(sorted(versions), releases, extracted.projects, settings))
    names = pd.DataFrame(pairs, columns=["written", "release_id"], dtype="str")
    named = named[named["release_id"].isin(names["written"])]
    reports = whole.reports[["release_id", "report_id", "duplicate_of"]].rename(
        columns={"release_id": "project"}
    )
    sound = reports.iloc[named["report"]].assign(written=named["release_id"].array)
    rows = pd.concat([sound, unreadable.assign(written=unreadable["release_id"])[sound.columns]])
    return _with_originals(rows.merge(names), reports).drop(columns="duplicate_of")


def _pairs(
    versions: Sequence[str], releases: pd.DataFrame, projects: Projects, settings: Settings
) -> Iterator[tuple[str, str]]:
    """Each version as it is written, with each other release that it names or may name."""
    dated = {*releases.loc[releases["qa_end"].notna() | releases["planned_end"].notna(), "release_id"]}
    dated |= {name for name, own in settings.releases.items() if own.qa_end or own.planned_end}
    with_numbers = defaultdict(list)
    for name in releases["release_id"]:
        project, number = identity(name, projects)
        with_numbers[project, number.final.numbers].append((name, number))
    for written in versions:
        project, version = projects.split(written)
        names = {
            name
            for number, may_lack_words in _numbers_in(version, project, settings)
            for name, own in with_numbers[project, number.final.numbers]
            # "App 6.0" and 6.0 are known to be two releases only if each has a ship day.
            if own.final == number.final
            or (may_lack_words and own.may_be(number) and not {written, name} <= dated)
        }
        yield from ((written, name) for name in sorted(names - {written}))


def _numbers_in(
    version: str, project: str | None, settings: Settings
) -> Iterator[tuple[VersionNumber, bool]]:
    """A cell may hold several versions, as "5.5, 6.0" does.

    Each comes with whether it may stand for a longer name. The 2025 of 2025/03 does not stand for 2025/04.
    """
    whole = VersionNumber.of(version, project)
    yield whole, True
    if whole.rest:
        for part in (
            *SEPARATOR.split(version),
            *re.findall(r"(?:,|&|\band)\s*(v?\d+(?:\.\d+)+)", whole.rest),
        ):
            grouped = grouped_version(part.strip(), settings.tracker.version_patterns)
            yield VersionNumber.of(grouped, project), "." in part


def _with_originals(rows: pd.DataFrame, reports: pd.DataFrame) -> pd.DataFrame:
    """A release ships with the original of each of its duplicates, however long the chain."""
    rows, known = rows.drop_duplicates(), 0
    while len(rows) > known and rows["duplicate_of"].notna().any():
        links = rows.drop(columns="report_id").rename(columns={"duplicate_of": "report_id"})
        known, rows = len(rows), pd.concat([rows, links.merge(reports)]).drop_duplicates()
    return rows
