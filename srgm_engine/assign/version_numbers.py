"""Reads the order of versions from their names."""

import re
from typing import NamedTuple

_NUMBER = re.compile(
    r"(?P<name>\D*?)[ _-]?v?(?P<numbers>\d{1,9}(?:\.\d{1,9})*)(?P<rest>.*)", re.IGNORECASE | re.DOTALL
)
_PRERELEASE = re.compile(r"(?i)[\W_]*(?:rc|cr|alpha|beta|pre|dev|snapshot|nightly|[abm]\d)")
_SAME_RELEASE = re.compile(r"[\W_]*(?:ga|final|release|rtm|x|build[\W_]*\d+)\W*|\+.*")


class VersionNumber(NamedTuple):
    """Only those with the same `name`, such as "android" in "Android 2.1", can be put in order."""

    name: str
    # Without trailing zeros, so that 6.0 and 6.0.0 are the same.
    numbers: tuple[int, ...]
    is_final: bool
    rest: str

    @classmethod
    def of(cls, version: str) -> "VersionNumber":
        if not (parts := _NUMBER.fullmatch(version)):
            return cls(version.casefold(), (), True, "")
        numbers = [int(part) for part in parts["numbers"].split(".")]
        while len(numbers) > 1 and not numbers[-1]:
            numbers.pop()
        name = re.sub(r"^(?:release|version)$", "", parts["name"].strip().casefold())
        return cls(name, tuple(numbers), not _PRERELEASE.match(parts["rest"]), parts["rest"].casefold())

    @property
    def is_patch(self) -> bool:
        return len(self.numbers) > 2

    @property
    def final(self) -> "VersionNumber":
        """The release that a name such as 6.0-rc1, 6.0.GA or "6.0 build 412" belongs to."""
        is_other = self.is_final and not _SAME_RELEASE.fullmatch(self.rest)
        return self if is_other else self._replace(is_final=True, rest="")

    @property
    def line(self) -> "VersionNumber":
        """The release that a patch such as 6.0.1 is for."""
        numbers = self.numbers[:2]
        return self._replace(numbers=numbers[:1] if numbers[1:] == (0,) else numbers)

    def is_below(self, other: "VersionNumber") -> bool:
        return self.name == other.name and bool(self.numbers) and self.numbers < other.numbers
