"""Which release an iteration belongs to, and when that release ends."""

import re
from collections.abc import Iterator

from srgm_engine.extract.web.client import Json

# "Release 2", "v3", "4.1" and "Shop 4.1" are versions. "2026", "Sprint 4.1" and "V1 Team" are not.
_VERSION = re.compile(
    r"(?i)(?:release|version|rel)[\s._-]*\d.*|[rv][ -]?\d+\b(?!.*team).*|(?!.*(?:sprint|iteration|week|"
    r"\bpi\b))\D*\d+\.\d.*"
)
_NUMBER = re.compile(r"(?i)(.*?)[\s._-]*(\d+(?:\.\d+)*)")
_NO_NAMES = ("", "release", "version", "rel", "r", "v")


def is_version(name: str) -> bool:
    return bool(_VERSION.fullmatch(name))


def bare_version(name: str, project: str) -> str:
    """The same for "v4.1", "Release 4.1" and "Shop 4.1" in Shop. "Android 4.1" may be another product's."""
    words = "|".join(map(re.escape, filter(None, (project, *_NO_NAMES))))
    return re.sub(rf"(?i)^(?:(?:{words})[\s._-]*)+(?=\d)", "", name.strip()).casefold()


def versions_in(path: str) -> list[str]:
    r"""What an iteration's path may stand for, its release first.

    Shop\4.1\Sprint 12 gives 4.1, and Shop\Sprint 12 gives Sprint 12. Shop\4.1\2026.12 gives both, as either
    may be the sprint. The project's own root is where a bug is until someone plans it.
    """
    names, versions = path.split("\\")[1:], list[str]()
    for name in filter(is_version, names):
        if versions and _narrows(name, versions[-1]):
            versions.pop()
        versions.append(name)
    return versions or list(filter(None, ["\\".join(names)]))


def _narrows(inner: str, outer: str) -> bool:
    """As 4.1 does Release 4."""
    own, above = _NUMBER.match(inner), _NUMBER.match(outer)
    if not (own and above):
        return False
    return own[1].lower() in (*_NO_NAMES, above[1].lower()) and own[2].startswith(f"{above[2]}.")


def finish_dates(root: Json) -> dict[str, str | None]:
    """The last day of each release in the tree of iterations: its own, or that of its last sprint if later.

    Where some iterations are versions, the sprints outside of them are no releases.
    """
    days: dict[str, list[str]] = {}
    for path, node in _nodes(root, root["name"]):
        for release in versions_in(path)[:1]:
            # A mere folder of sprints is no release.
            if is_version(release) or not node.get("children"):
                day = ((node.get("attributes") or {}).get("finishDate") or "")[:10]
                days.setdefault(release, []).extend(filter(None, [day]))
    return {name: max(days[name], default=None) for name in sorted(filter(is_version, days)) or sorted(days)}


def _nodes(node: Json, path: str) -> Iterator[tuple[str, Json]]:
    """A node's own `path` has another form than that in a work item, so it is built from the names."""
    yield path, node
    for child in node.get("children") or ():
        yield from _nodes(child, f"{path}\\{child['name']}")
