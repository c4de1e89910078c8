"""Opens a source's file, and finds each role's column: by the configuration, or else by a known heading."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from srgm_engine.config.known_trackers import TRACKERS, KnownTracker, known_tracker
from srgm_engine.config.tracker import SourceSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import (
    ONLY_IF_NAMED,
    RELEASES,
    REPORTS,
    TEST_HOURS,
    SourceTable,
    find_columns,
    missing_column,
)
from srgm_engine.files.origin import Setting, in_section
from srgm_engine.files.table import HeaderNotFound, Table, header_key, read_table

Headings = Mapping[str, Sequence[str]]

_OF_OTHER_TABLES = {
    TEST_HOURS: {
        "release_id": ["release", "version"],
        "logged_at": ["date", "day"],
        "hours": ["test hours"],
        "is_rerun": ["rerun"],
    },
    RELEASES: {"release_id": ["release", "version"]},
}
# The release with warehouse format 0003 knew no other tracker's headings, and none of Jira's translations.
_JIRA_IN_FORMAT_0003 = {
    "severity": ["Priority"],
    "resolved_at": ["Resolved", "Resolution date"],
    "project": ["Project key", "Project name"],
    "issue_type": ["Work type"],
}


class ColumnsInUse(NamedTuple):
    tracker: str
    # By role, the heading that was read without being named in the configuration, or "" for none.
    headings: Mapping[str, str]
    used: Sequence[str]
    unused: Sequence[str]


@dataclass(frozen=True)
class LastReading:
    """How the last publication read its files. They are read that way again, whatever columns they gain."""

    by_source: Mapping[str, ColumnsInUse] = field(default_factory=dict)
    is_format_0003: bool = False


@dataclass(frozen=True)
class SourceFile:
    wanted: SourceTable
    settings: SourceSettings
    table: Table
    tracker: KnownTracker
    # The positions of each role's columns, and those that a first run would read instead.
    found: Mapping[str, list[int]]
    passed_over: Mapping[str, list[int]]

    @property
    def used(self) -> set[int]:
        """The positions of the columns that have a role."""
        return {position for positions in self.found.values() for position in positions}

    @property
    def missing(self) -> list[str]:
        """The roles that it cannot do without. Ids may be turned off, which numbers the rows."""
        lacking = [role for role in self.wanted.needed_in_a_file if role not in self.found]
        return [role for role in lacking if role != "report_id" or role not in self.settings.columns]


class MissingColumnError(InputError):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(missing_column(file.wanted, file.missing[0], file.table.headers, file.table.name))
        self.file = file


def open_file(
    path: Path, wanted: SourceTable, source: SourceSettings, last: LastReading, setting: Setting | None = None
) -> SourceFile:
    table = _read(path, wanted, source, setting or in_section(wanted.section))
    tracker = _tracker_of(wanted, table.keys)
    found = afresh = _find(table, wanted, source, tracker, _known_headings(wanted, tracker))
    in_use = last.by_source.get(wanted.setting)
    if last.is_format_0003 and wanted is REPORTS:
        found = _find(table, wanted, source, tracker, _headings_in_format_0003(tracker, table.keys))
    elif in_use and all(
        table.find(x) for role in wanted.needed_in_a_file if (x := in_use.headings.get(role))
    ):
        # Without the same ids and dates, it is another export altogether.
        tracker = known_tracker(in_use.tracker)
        found = _find(table, wanted, source, tracker, _as_before(wanted, tracker, in_use))
        for role in found.keys() & tracker.merged:
            found[role] = [n for n in found[role] if table.headers[n] in in_use.used] or found[role]
    passed_over = {role: positions for role, positions in afresh.items() if positions != found.get(role)}
    return SourceFile(wanted, source, table, tracker, found, passed_over)


def _read(path: Path, wanted: SourceTable, source: SourceSettings, setting: Setting) -> Table:
    def has_columns(enough: Callable[[Iterable[bool]], bool], keys: list[str]) -> bool:
        usual = _known_headings(wanted, _tracker_of(wanted, keys))
        named = ([source.columns[x]] if x in source.columns else usual[x] for x in wanted.needed_in_a_file)
        return enough(any(header_key(name) in keys for name in names) for names in named if names != [""])

    read = partial(read_table, path, sheet=source.sheet, encoding=source.encoding, setting=setting)
    for enough in (all, any):
        with suppress(HeaderNotFound):
            return read(is_header=partial(has_columns, enough))
    # With no heading that is known, the values can still show which column is which.
    return read(is_header=any)


def _find(
    table: Table, wanted: SourceTable, source: SourceSettings, tracker: KnownTracker, headings: Headings
) -> dict[str, list[int]]:
    found = find_columns(wanted, table.headers, headings, source.columns, table.name)
    # Azure DevOps fills in whichever of its fields a bug passed through.
    for role in set(tracker.merged) & (found.keys() - source.columns.keys()):
        found[role] = table.find(*tracker.headings[role]) or found[role]
    return found


def _tracker_of(wanted: SourceTable, keys: Collection[str]) -> KnownTracker:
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
def _known_headings(wanted: SourceTable, tracker: KnownTracker) -> Headings:
    """For each role, its headings in order of preference."""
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
    headings["duplicate_of"] += tracker.unread.get("relations", [])
    headings["fix_version"] = [*tracker.unread.get("fix_version", ()), "fix_version", "Fix Version/s"]
    return headings | {name: [] for name in ONLY_IF_NAMED}


def _as_before(wanted: SourceTable, tracker: KnownTracker, in_use: ColumnsInUse) -> Headings:
    """A new known heading may replace one that is gone, as when Jira renames a field."""
    headings, unused = dict(_known_headings(wanted, tracker)), set(map(header_key, in_use.unused))
    # Components and fix versions change no count, and Jira leaves out its links while no issue has one.
    always = ("component", "fix_version", *["duplicate_of"] * (tracker.key == "jira"))
    for role in (headings.keys() & in_use.headings.keys()) - set(always):
        used = header_key(in_use.headings[role])
        allowed = [each for each in headings[role] if used and header_key(each) not in unused]
        headings[role] = sorted(allowed, key=lambda each: header_key(each) != used)
    return headings


def _headings_in_format_0003(tracker: KnownTracker, keys: Collection[str]) -> Headings:
    known, generic = (_known_headings(REPORTS, each) for each in (tracker, known_tracker("generic")))
    if tracker.key == "bugzilla":
        return known
    was_jira = tracker.key == "jira" and not {"issuekey", "key", "issueid"}.isdisjoint(keys)
    own = _JIRA_IN_FORMAT_0003 if was_jira else {}
    earlier = {role: [*own.get(role, ()), *headings] for role, headings in generic.items()}
    return earlier | {
        role: known[role] for role in (*REPORTS.needed_in_a_file, "duplicate_of", "component", "fix_version")
    }
