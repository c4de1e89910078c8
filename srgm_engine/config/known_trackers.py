"""What is known of each tracker's headings and words. The facts are in trackers/, a file for each."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

from srgm_engine.config.classify import word_key

Words = Mapping[str, list[str]]

# An export is taken for the first whose marks it has.
TRACKERS = ("bugzilla", "jira", "azure_devops", "gitlab", "github", "redmine", "mantis", "generic")
# The lists of a file that stand for several of `[classify]`.
_SHORTHAND = {
    "working_statuses": ("defect_statuses", "open_statuses"),
    "fixed_statuses": ("defect_statuses", "closed_statuses"),
    "done_resolutions": ("defect_resolutions", "done_resolutions"),
    "unfixed_resolutions": ("defect_resolutions", "unfixed_resolutions"),
}


@dataclass(frozen=True, eq=False)
class KnownTracker:
    key: str
    name: str
    # The rows at which it stops an export by default.
    caps: list[int]
    marks: list[list[str]] = field(default_factory=list)
    timezone: str | None = None
    # The roles that each row takes from its first filled column, and the words before an original's id.
    merged: list[str] = field(default_factory=list)
    duplicate_links: list[str] = field(default_factory=list)
    bug_types: list[str] = field(default_factory=list)
    other_types: list[str] = field(default_factory=list)
    # Kinds of work in a time log.
    testing: list[str] = field(default_factory=list)
    other_work: list[str] = field(default_factory=list)
    # By role: the headings that are read, the preferred first, and those that are only known.
    headings: Words = field(default_factory=dict)
    unread: Words = field(default_factory=dict)
    words: Words = field(default_factory=dict)
    severities: Words = field(default_factory=dict)

    @cached_property
    def levels(self) -> dict[str, int]:
        """The level of each severity, by `word_key`."""
        return {word_key(word): int(level) for level, words in self.severities.items() for word in words}

    def listed(self, name: str) -> list[str]:
        """The words of one list of `[classify]`."""
        return [word for key, own in self.words.items() if name in _SHORTHAND.get(key, [key]) for word in own]

    def known_headings(self, role: str) -> list[str]:
        return [*self.headings.get(role, ()), *self.unread.get(role, ())]


@cache
def known_tracker(key: str) -> KnownTracker:
    text = (files("srgm_engine.config") / "trackers" / f"{key}.toml").read_text(encoding="utf-8")
    return KnownTracker(key, **tomllib.loads(text))


@cache
def known_words(kind: str) -> frozenset[str]:
    """Every tracker's words of one kind, such as severity, status or bug_types, as their `word_key`."""

    def words(tracker: KnownTracker) -> Iterator[str]:
        if kind == "severity":
            lists = list(tracker.severities.values())
        elif kind in ("status", "resolution"):
            lists = [own for key, own in tracker.words.items() if kind in key]
        else:
            lists = [getattr(tracker, kind, None) or tracker.listed(kind)]
        return (word for own in lists for word in own)

    return frozenset(word_key(word) for key in TRACKERS for word in words(known_tracker(key))) - {""}


@cache
def tracker_words(key: str, *lists: str) -> frozenset[str]:
    """One tracker's words and the generic ones in these lists of `[classify]`, as their `word_key`."""
    trackers = (known_tracker("generic"), known_tracker(key))
    return frozenset(word_key(word) for each in trackers for name in lists for word in each.listed(name))


def is_testing(work: str) -> bool:
    """Whether a team, a role or a kind of work in a time log stands for testing."""
    return any(word_key(word) in known_words("testing") for word in (work, *work.split()))


def is_other_work(work: str) -> bool:
    kinds = ("other_work", "other_types", "bug_types")
    return any(word_key(work) in known_words(kind) for kind in kinds) and not is_testing(work)
