"""Which releases a report's fix version stands for, and whether it is a later one.

Where it is in doubt, a report is a must-fix, and is not put off.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from srgm_engine.assign.version_numbers import SEPARATOR, VersionNumber, fits_numbering
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.naming import ALL_REPORTS, grouped_version
from srgm_engine.group.projects import Projects


class _Release(NamedTuple):
    release_id: str
    number: VersionNumber
    ship_day: date | None
    has_shipped: bool
    is_dotted: bool


class FixVersions:
    def __init__(self, timelines: Sequence[Timeline], projects: Projects, settings: Settings) -> None:
        self._projects, self._patterns = projects, settings.tracker.version_patterns
        self._unnamed = {*projects.assigned.unnamed_releases, ALL_REPORTS}
        self._releases: dict[str, _Release] = {}
        self._of_project: dict[str, list[_Release]] = defaultdict(list)
        for each in timelines:
            name, project = each.release_id, projects.of_release(each.release_id)
            version = projects.assigned.naming.split(name)[1]
            self._releases[name] = _Release(
                name, VersionNumber.of(version, project), each.ship_day, each.phase == "ended", "." in version
            )
            self._of_project[project].append(self._releases[name])
        self.releases_meant = cache(self._releases_meant)
        self.is_later = cache(self._is_later)
        self.written_in = cache(self._written_in)

    def _releases_meant(self, project: str, text: str) -> frozenset[str]:
        """A report without a project may be any project's, unless the tracker has one without a name."""
        is_any = not project and self._projects.assigned.is_no_project_any
        return frozenset(
            release.release_id
            for owner in (list(self._of_project) if is_any else [project])
            for version in self._versions(owner, text)
            for release in self._meant(self._of_project[owner], VersionNumber.of(version, owner))
        )

    def _meant(self, releases: Sequence[_Release], number: VersionNumber) -> list[_Release]:
        same = [each for each in releases if each.number == number]
        if not number.numbers:
            return same
        # "SDK 6.0" is the release 6.0, unless other releases are called SDK too.
        is_name_known = any(each.number.name == number.name for each in releases if each.number.numbers)
        named_alike = [each for each in releases if each.number.name == number.name or not is_name_known]
        akin = [each for each in named_alike if each.number.final.numbers == number.final.numbers]
        # What was meant for 6.0-rc1 is due in 6.0 at the latest.
        numbers = (number.numbers, number.final.numbers)
        meant = [
            each for each in akin if each in same or (not each.number.rest and each.number.numbers in numbers)
        ] or akin
        meant = meant or _successors_of_skipped(number, named_alike)
        # A release that nobody has named may turn out to be any version that is still to come.
        if not any(each.has_shipped and each.number.numbers >= number.numbers for each in named_alike):
            meant += [each for each in releases if each.release_id in self._unnamed]
        return meant

    def _is_later(self, release_id: str, text: str) -> bool:
        """Whether each of the versions in the text is later than the release."""
        project, own = self._projects.of_release(release_id), self._releases[release_id]
        listed, versions = {x.number: x for x in self._of_project[project]}, self._versions(project, text)
        return (
            bool(versions)
            and release_id not in self.releases_meant(project, text)
            and all(
                _comes_after(own, number := VersionNumber.of(each, project), "." in each, listed.get(number))
                for each in versions
            )
        )

    def _is_one_name(self, project: str, text: str) -> bool:
        """One version's name can hold a comma too."""
        return VersionNumber.of(text, project) in (each.number for each in self._of_project.get(project, ()))

    def _written_in(self, project: str, text: str) -> list[str]:
        """The versions of a cell, as the tracker spells them."""
        releases = self._of_project.get(project, ())
        if self._is_one_name(project, text):
            parts = [text]
        else:
            parts = [each for part in SEPARATOR.split(text) for each in _readings(part, releases)]
        return [each.strip() for each in parts if each.strip()]

    def _versions(self, project: str, text: str) -> list[str]:
        """Every version that the text may stand for."""
        versions = [grouped_version(each, self._patterns) for each in self.written_in(project, text)]
        if self._is_one_name(project, text):
            return versions
        # A version may follow another after a separator that nobody foresaw.
        rests = [VersionNumber.of(each, project).rest for each in versions]
        further = [each for rest in rests for each in re.findall(r"\d+(?:\.\d+)+", rest)]
        return [*versions, *(grouped_version(each, self._patterns) for each in further)]


def _successors_of_skipped(number: VersionNumber, releases: Sequence[_Release]) -> list[_Release]:
    """If 7.0 follows 5.9, then 6.0 was renamed or dropped, and what was meant for it is due in 7.0."""
    above = [each for each in releases if number.is_below(each.number)]
    is_a_version = not (number.is_patch or number.final.rest or number.rest == ".x")
    if not (is_a_version and any(each.number.is_below(number) for each in releases)):
        return []
    following = min((each.number.numbers for each in above), default=None)
    return [each for each in above if each.number.numbers == following and not each.has_shipped]


def _readings(part: str, releases: Sequence[_Release]) -> list[str]:
    """Where the decimal mark is a comma, a spreadsheet saves 3.1 and 3.10 as 3,1. But 12,13 may be a list."""
    pieces = part.split(",")
    if not re.fullmatch(r"\d+,\d+", part.strip()):
        return pieces
    decimal = part.strip().replace(",", ".")
    is_list = any(each.release_id.split()[-1].lstrip("vV") in pieces for each in releases)
    return [decimal, *[f"{decimal}0"] * (len(pieces[1].strip()) == 1), *pieces * is_list]


def _comes_after(own: _Release, number: VersionNumber, is_dotted: bool, listed: _Release | None) -> bool:
    if listed and listed.has_shipped and not own.has_shipped:
        return False
    days_later = (
        (listed.ship_day - own.ship_day).days if listed and listed.ship_day and own.ship_day else None
    )
    if not number.numbers:
        return days_later is not None and days_later > 0
    if not own.number.is_below(number) or (days_later or 0) < 0:
        return False
    # Beside 6.0, the sprint 12, "2016 Sprint 20" and 2025.04 have higher numbers, but are no later versions.
    return listed is not None or (
        number.final.rest in ("", own.number.rest)
        and fits_numbering(number, is_dotted, own.number, own.is_dotted)
    )
