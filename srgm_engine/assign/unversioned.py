"""Finds the reports that name no version, or only something that does not tell their release."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.assign.version_numbers import VersionNumber, fits_numbering
from srgm_engine.config.settings import Settings
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.naming import Projects

# A build is replaced within days, so a name with this many reports over this long is a release.
_FEWEST_REPORTS, _SHORTEST_LIFE = 5, pd.Timedelta(days=14)
# A day or a build counter after the first number, as in 1.0.20261230.3.
_SMALLEST_STAMP = 10_000
_COMMIT_HASH = re.compile(r"(?i)\b(?=\d*[a-f])[\da-f]{7,40}\b")


class _NumberedName(NamedTuple):
    release_id: str
    project: str | None
    version: str
    number: VersionNumber


def unversioned(
    extracted: Extracted, whole: Tracker, releases: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The `unversioned` of Assigned."""
    written = {*extracted.named["release_id"].dropna().unique(), *extracted.unreadable["release_id"].dropna()}
    has_dates = releases[["qa_start", "qa_end", "planned_end"]].notna().any(axis=1)
    dated = set(releases["release_id"][has_dates])
    no_versions = [*_words(written - dated, set(releases["release_id"]), extracted)]
    established = {*dated, *settings.releases}
    if doubtful := written - established:
        no_versions += _builds(written, established | _long_lived(doubtful, extracted), extracted.projects)

    def names_none(rows: pd.DataFrame) -> "pd.Series[bool]":
        return rows["release_id"].isna() | rows["release_id"].isin(no_versions)

    positions = extracted.named["report"][names_none(extracted.named)]
    sound = (
        whole.reports[["release_id", "report_id"]].iloc[positions].rename(columns={"release_id": "project"})
    )
    left_out = [extracted.unreadable[names_none(extracted.unreadable)], extracted.ambiguous]
    return pd.concat([sound, *(rows[sound.columns] for rows in left_out)]).drop_duplicates(ignore_index=True)


def _words(undated: set[str], releases: set[str], extracted: Extracted) -> set[str]:
    """A word such as "Unknown" is no version, unless most releases are words."""
    words = {x for x in undated | releases if not any(map(str.isdigit, extracted.projects.split(x)[1]))}
    return (undated & words) - (releases if 2 * len(words & releases) > len(releases) else set())


def _long_lived(versions: set[str], extracted: Extracted) -> set[str]:
    named = extracted.named[extracted.named["release_id"].isin(versions)]
    filed = extracted.reports["reported_at"].iloc[named["report"]].set_axis(named.index)
    lives = filed.groupby(named["release_id"]).agg(["size", "min", "max"])
    return set(
        lives.index[(lives["size"] >= _FEWEST_REPORTS) & (lives["max"] - lives["min"] >= _SHORTEST_LIFE)]
    )


def _builds(written: set[str], established: set[str], projects: Projects) -> list[str]:
    """The names that are numbered unlike their project's established releases, as 20261230.3 beside 4.1."""
    releases = defaultdict(list)
    for each in _numbered(established, projects):
        releases[each.project].append(each)
    return [
        each.release_id
        for each in _numbered(written - established, projects)
        if releases[each.project] and not _is_numbered_like(each, releases[each.project])
    ]


def _numbered(release_ids: Iterable[str], projects: Projects) -> Iterator[_NumberedName]:
    for release_id in release_ids:
        project, version = projects.split(release_id)
        if (number := VersionNumber.of(version, project)).numbers:
            yield _NumberedName(release_id, project, version, number)


def _is_numbered_like(name: _NumberedName, releases: Sequence[_NumberedName]) -> bool:
    number, has_dot = name.number, "." in name.version
    if has_dot and any(number.line.numbers == each.number.line.numbers for each in releases):
        return True
    if _COMMIT_HASH.search(name.version) or max(number.numbers[1:], default=0) >= _SMALLEST_STAMP:
        return False
    return any(fits_numbering(number, has_dot, each.number, "." in each.version) for each in releases)
