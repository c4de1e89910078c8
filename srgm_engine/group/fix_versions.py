"""Which releases a report's fix version stands for, and whether it is a later one.

Where it is in doubt, a report is a must-fix, and is not put off.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.naming import ALL_REPORTS, grouped_version
from srgm_engine.group.projects import Projects

_SEPARATOR = re.compile(r",\s+|[;|/\n]|(?<=\d)\s+(?=v?\d)")


class _Release(NamedTuple):
    release_id: str
    number: VersionNumber
    ship_day: date | None
    has_shipped: bool


class FixVersions:
    def __init__(self, timelines: Sequence[Timeline], projects: Projects, settings: Settings) -> None:
        self._projects, self._patterns = projects, settings.tracker.version_patterns
        self._unnamed = {*projects.assigned.unnamed_releases, ALL_REPORTS}
        self._releases: dict[str, _Release] = {}
        self._of_project: dict[str, list[_Release]] = defaultdict(list)
        for each in timelines:
            name, project = each.release_id, projects.of_release(each.release_id)
            number = _number(project, projects.assigned.naming.split(name)[1])
            self._releases[name] = _Release(name, number, each.ship_day, each.phase == "ended")
            self._of_project[project].append(self._releases[name])
        self.releases_meant = cache(self._releases_meant)
        self.is_later = cache(self._is_later)

    def _releases_meant(self, project: str, text: str) -> frozenset[str]:
        """A report without a project may be any project's, unless the tracker has one without a name."""
        is_any = not project and self._projects.assigned.is_no_project_any
        return frozenset(
            release.release_id
            for owner in (list(self._of_project) if is_any else [project])
            for number in self._numbers(owner, text)
            for release in self._meant(self._of_project[owner], number)
        )

    def _meant(self, releases: Sequence[_Release], number: VersionNumber) -> list[_Release]:
        same = [each for each in releases if each.number == number]
        if not number.numbers:
            return same
        # "SDK 6.0" is the release 6.0, unless other releases are called SDK too.
        is_name_known = any(each.number.name == number.name for each in releases if each.number.numbers)
        named_alike = [each for each in releases if each.number.name == number.name or not is_name_known]
        akin = [each for each in named_alike if each.number.numbers == number.numbers]
        # What was meant for 6.0-rc1 is due in 6.0 at the latest.
        meant = [each for each in akin if each in same or not each.number.rest] or akin
        # A release that nobody has named may turn out to be any version that is still to come.
        if not any(each.has_shipped and each.number.numbers >= number.numbers for each in named_alike):
            meant += [each for each in releases if each.release_id in self._unnamed]
        return meant

    def _is_later(self, release_id: str, text: str) -> bool:
        """Whether each of the versions in the text is later than the release."""
        project, own = self._projects.of_release(release_id), self._releases[release_id]
        listed, numbers = (
            {each.number: each for each in self._of_project[project]},
            self._numbers(project, text),
        )
        return (
            bool(numbers)
            and release_id not in self.releases_meant(project, text)
            and all(_comes_after(own, number, listed.get(number)) for number in numbers)
        )

    def _numbers(self, project: str, text: str) -> list[VersionNumber]:
        """Every version that the text may stand for."""
        releases = self._of_project[project]
        # One version's name can hold a comma too.
        is_one = any(each.number == _number(project, text) for each in releases)
        parts = (
            [text] if is_one else [x for part in _SEPARATOR.split(text) for x in _readings(part, releases)]
        )
        numbers = [_number(project, grouped_version(x.strip(), self._patterns)) for x in parts if x.strip()]
        # A version may follow another after a separator that nobody foresaw.
        further = [] if is_one else [x for each in numbers for x in re.findall(r"\d+(?:\.\d+)+", each.rest)]
        return [*numbers, *(_number(project, grouped_version(each, self._patterns)) for each in further)]


def _readings(part: str, releases: Sequence[_Release]) -> list[str]:
    """Where the decimal mark is a comma, a spreadsheet saves 3.1 and 3.10 as 3,1. But 12,13 may be a list."""
    pieces = part.split(",")
    if not re.fullmatch(r"\d+,\d+", part.strip()):
        return pieces
    decimal = part.strip().replace(",", ".")
    is_list = any(each.release_id.split()[-1].lstrip("vV") in pieces for each in releases)
    return [decimal, *[f"{decimal}0"] * (len(pieces[1].strip()) == 1), *pieces * is_list]


def _number(project: str, version: str) -> VersionNumber:
    """A version may start with its project's name."""
    return VersionNumber.of(re.sub(rf"(?i)^{re.escape(project)}[ _-]+(?=\S)", "", version))


def _comes_after(own: _Release, number: VersionNumber, listed: _Release | None) -> bool:
    if listed and listed.has_shipped and not own.has_shipped:
        return False
    days_later = (
        (listed.ship_day - own.ship_day).days if listed and listed.ship_day and own.ship_day else None
    )
    if not number.numbers:
        return days_later is not None and days_later > 0
    # "2016 Sprint 20" has a higher number, but is no version.
    is_version = listed is not None or number.rest in ("", ".x") or not number.is_final
    return is_version and own.number.is_below(number) and (days_later or 0) >= 0
