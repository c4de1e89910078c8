"""Which tracker a file comes from, and the headings under which it carries the generic columns."""

from collections.abc import Collection
from functools import cache

from srgm_engine.config.known_trackers import TRACKERS, KnownTracker, known_tracker
from srgm_engine.extract.columns import ONLY_IF_NAMED, RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.files.table import Table, header_key

_OF_OTHER_TABLES = {
    TEST_HOURS: {
        "release_id": ["release", "version"],
        "logged_at": ["date", "day"],
        "hours": ["test hours"],
        "is_rerun": ["rerun"],
    },
    RELEASES: {"release_id": ["release", "version"]},
}


def tracker_of(wanted: SourceTable, keys: Collection[str]) -> KnownTracker:
    """The tracker that exported a file whose headings have these keys."""
    if wanted is REPORTS and "reportid" not in keys:
        for tracker in map(known_tracker, TRACKERS):
            if any(all(_has(tracker, mark, keys) for mark in marks) for marks in tracker.marks):
                return tracker
    return known_tracker("generic")


def _has(tracker: KnownTracker, mark: str, keys: Collection[str]) -> bool:
    """A mark is a heading, "no HEADING", or "ROLE:" for any of the tracker's headings for that role."""
    if mark.startswith("no "):
        return header_key(mark[3:]) not in keys
    return any(
        header_key(x) in keys for x in (tracker.known_headings(mark[:-1]) if mark.endswith(":") else [mark])
    )


@cache
def headings_of(wanted: SourceTable, tracker: KnownTracker) -> dict[str, list[str]]:
    """For each column, its headings in order of preference."""
    if wanted is not REPORTS:
        return {
            name: [name, *_OF_OTHER_TABLES[wanted].get(name, ())] for name in (*wanted.columns, "project")
        }
    generic = known_tracker("generic")
    own = {} if tracker is generic else tracker.headings
    headings = {
        name: [*own.get(name, ()), name, *generic.headings.get(name, ())]
        for name in (*wanted.columns, "project", "issue_type")
    }
    # Elsewhere, labels are read only if the user names them.
    headings |= {name: own.get(name, []) for name in ("labels", "pull_request")}
    # A fix version is sought only once the other roles are settled.
    return headings | {name: [] for name in (*ONLY_IF_NAMED, "fix_version")}


def fix_version_positions(table: Table, tracker: KnownTracker) -> list[int]:
    """The columns under the first heading that is known for the fix version."""
    headings = (*tracker.unread.get("fix_version", ()), "fix_version", "Fix Version/s")
    return next(filter(None, map(table.find, headings)), [])
