"""Which release an iteration belongs to, and when that release ends."""

import re
from collections.abc import Iterator

from srgm_engine.extract.web.client import Json

# "Release 2", "v3", "4.1" and "Shop 4.1" are versions. "2026", "Sprint 12" and "Sprint 4.1" are not.
_VERSION = re.compile(
    r"(?i)(?:release|version|rel|[rv])[\s._-]*\d.*|(?!.*(?:sprint|iteration|week|\bpi\b))\D*\d+\.\d.*"
)


def is_version(name: str) -> bool:
    return bool(_VERSION.fullmatch(name))


def release_of(path: str) -> str | None:
    r"""The innermost version in the path: Shop\4.1\Sprint 12 gives 4.1, and Shop\Sprint 12 gives Sprint 12.

    The project's own root is where a bug is until someone plans it.
    """
    names = path.split("\\")[1:]
    return next(filter(is_version, reversed(names)), "\\".join(names) or None)


def finish_dates(root: Json) -> dict[str, str | None]:
    """The last day of each release in the tree of iterations.

    Where some iterations are versions, the sprints outside of them are no releases.
    """
    own_days: dict[str, list[str]] = {}
    inner_days: dict[str, list[str]] = {}
    for path, node in _nodes(root, root["name"]):
        release = release_of(path)
        # A mere folder of sprints is no release.
        if release and (is_version(release) or not node.get("children")):
            day = ((node.get("attributes") or {}).get("finishDate") or "")[:10]
            days = own_days if node["name"] == release else inner_days
            days.setdefault(release, []).extend(filter(None, [day]))
    releases = sorted(own_days.keys() | inner_days.keys())
    return {
        name: max(own_days.get(name) or inner_days.get(name, []), default=None)
        for name in list(filter(is_version, releases)) or releases
    }


def _nodes(node: Json, path: str) -> Iterator[tuple[str, Json]]:
    """A node's own `path` has another form than that in a work item, so it is built from the names."""
    yield path, node
    for child in node.get("children") or ():
        yield from _nodes(child, f"{path}\\{child['name']}")
