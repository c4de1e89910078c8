"""Reads from the names of versions their order, and which of them are one release."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_NUMBER = re.compile(
    r"(?P<name>\D*?)[ _-]?v?(?P<numbers>\d{1,9}(?:\.\d{1,9})*)(?P<rest>.*)", re.IGNORECASE | re.DOTALL
)
_PRERELEASE = re.compile(r"(?i)[\W_]*(?:rc|cr|alpha|beta|pre|dev|snapshot|nightly|milestone|eap?\b|[abm]\d)")
_FINAL = re.compile(r"[\W_]*(?:ga|final|release|rtm|x)\W*")
_BUILD = re.compile(r"[\W_]*build[\W_]*\d+\W*|\+.*|\s*\(\d+\)")
_PATCH = re.compile(r"[\W_]*(?:(?:sp|sr|hf|fp|[pu])[\W_]*\d|patch|hotfix|update|service)")
# A fourth number from here on counts builds, as in 6.0.0.412. A smaller one is a patch, as in 0.8.1.1.
_FIRST_BUILD = 10
# An unlisted version whose first number is further ahead than this is from another numbering, such as years.
_FURTHEST_MAJOR = 10
# What stands between several versions in one cell.
SEPARATOR = re.compile(r",\s+|[;|/\n]|(?<=\d)\s+(?=v?\d)")


class VersionNumber(NamedTuple):
    """Only those with the same `name`, such as "android" in "Android 2.1", can be put in order."""

    name: str
    # Without trailing zeros, so that 6.0 and 6.0.0 are the same.
    numbers: tuple[int, ...]
    is_final: bool
    rest: str

    @classmethod
    def of(cls, version: str, project: str | None = None) -> "VersionNumber":
        """A version may start with its project's name."""
        if project and version.casefold().startswith(project.casefold()):
            version = re.sub(rf"(?i)^{re.escape(project)}[ _-]+(?=\S)", "", version)
        if not (parts := _NUMBER.fullmatch(version)):
            return cls(version.casefold(), (), True, "")
        numbers = _without_trailing_zeros([int(part) for part in parts["numbers"].split(".")])
        name = re.sub(r"^(?:release|version)$", "", parts["name"].strip().casefold())
        return cls(name, numbers, not _PRERELEASE.match(parts["rest"]), parts["rest"].casefold())

    @property
    def is_patch(self) -> bool:
        return len(self.numbers) > 2

    @property
    def ends_in_build_number(self) -> bool:
        return self.numbers[3:] >= (_FIRST_BUILD,)

    @property
    def is_candidate(self) -> bool:
        """Whether it is a step towards a release, as 6.0-rc1 and 6.0.0.412 are."""
        return not self.is_final or bool(_BUILD.fullmatch(self.rest)) or self.ends_in_build_number

    @property
    def final(self) -> "VersionNumber":
        """The release that a name such as 6.0-rc1, 6.0.GA or "6.0 build 412" belongs to."""
        numbers = _without_trailing_zeros(self.numbers[:3]) if self.ends_in_build_number else self.numbers
        rest = "" if self.is_candidate or _FINAL.fullmatch(self.rest) else self.rest
        return VersionNumber(self.name, numbers, True, rest)

    @property
    def line(self) -> "VersionNumber":
        """The release that a patch such as 6.0.1 is for."""
        numbers = self.numbers[:2]
        return self._replace(numbers=numbers[:1] if numbers[1:] == (0,) else numbers)

    def is_below(self, other: "VersionNumber") -> bool:
        return self.name == other.name and bool(self.numbers) and self.numbers < other.numbers

    def may_be(self, other: "VersionNumber") -> bool:
        """Whether both may be one release. They may if one only adds words, as "Shop 6.0 LTS" does to 6.0."""
        one, another = self.final, other.final
        if one == another:
            return True
        if not one.numbers or one.numbers != another.numbers:
            return False
        if _PATCH.match(one.rest) or _PATCH.match(another.rest):
            return False
        words = ((one.name, another.name), (one.rest, another.rest))
        return all(own == others or not own or not others for own, others in words)


def fits_numbering(
    number: VersionNumber, has_dot: bool, release: VersionNumber, release_has_dot: bool
) -> bool:
    """Beside the release 6.0, the sprint 12 and the month 2025.04 do not. The dots are those in the names."""
    return (has_dot or not release_has_dot) and number.numbers[0] <= release.numbers[0] + _FURTHEST_MAJOR


def _without_trailing_zeros(numbers: Sequence[int]) -> tuple[int, ...]:
    while len(numbers) > 1 and not numbers[-1]:
        numbers = numbers[:-1]
    return tuple(numbers)
