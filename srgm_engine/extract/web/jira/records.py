"""What is kept of a Jira issue, and the rows that it gives. They follow sql/trackers/jira."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from srgm_engine.config.classify import word_key
from srgm_engine.config.known_trackers import tracker_words
from srgm_engine.errors import InputError, near_miss
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.issue_types import gravest
from srgm_engine.extract.web.client import Json
from srgm_engine.extract.web.mirror import Record
from srgm_engine.extract.web.source import as_text, from_labels, in_one_text, is_label_pattern

USUAL_FIELDS = {
    "release_id": "versions",
    "severity": "priority",
    "component": "components",
    "fix_version": "fixVersions",
}
TEST_TYPES = (
    "test",
    "testing",
    "test task",
    "test run",
    "test execution",
    "sub test execution",
    "qa",
    "qa task",
)
_DUPLICATES = ("duplicates", "is a duplicate of")
_WAITING = re.compile(
    r"(?i)(?:a?waiting|needs?|pending)\b(?!.*(?:test|qa|review|verif|release|deploy|merge))"
)
_OF_EVERY_ISSUE = ("project", "issuetype", "updated")
_OF_BUGS = ("created", "status", "resolution", "resolutiondate", "issuelinks")
# These mean Jira's own field, even where the account's language calls it otherwise.
_FIX_VERSIONS = ("fix version/s", "fix versions")
_TEXTS = ("summary", "description", "comment", "environment")
_TEXTS_BY_CHOICE = (("title", "summary"), ("found_by", "environment"))


class Fields:
    """The fields that hold each role. Team-managed projects each have their own under one name."""

    def __init__(self, chosen: Mapping[str, str], known: Sequence[Json]) -> None:
        self._chosen, self.known = chosen, known
        self.ids = {role: self._find(role, name) for role, name in chosen.items()}

    def _find(self, role: str, name: str) -> list[str]:
        if not name or name in USUAL_FIELDS.values():
            return [name] if name else []
        if role == "fix_version" and name.strip().casefold() in _FIX_VERSIONS:
            return ["fixVersions"]
        if role == "title" and name.strip().casefold() == "summary":
            return ["summary"]
        if is_label_pattern(name) and role != "title":
            return ["labels"]
        wanted, setting = _plain(name), f"{role} under [{REPORTS.section}.columns]"
        found = [
            x for x in self.known if wanted in map(_plain, (x["id"], x["name"], *x.get("clauseNames", ())))
        ]
        if not found:
            hint = near_miss(name, [each["name"] for each in self.known]) or "`srgm check` lists likely ones."
            raise InputError(f'Jira has no field "{name}", which {setting} names. {hint}')
        if len(found) > 1 and not all(map(project_of, found)):
            ids = " or ".join(f'"{each["id"]}"' for each in found)
            raise InputError(f'Jira has several fields called "{name}". Set {setting} to {ids}.')
        if any(_is_private(x) and (role, x["id"]) not in _TEXTS_BY_CHOICE for x in found):
            raise InputError(f'"{name}" holds prose or people, which are not stored. Correct {setting}.')
        return [each["id"] for each in found]

    @property
    def release_is_version(self) -> bool:
        kinds = {each["id"]: kind_of(each) for each in self.known} | dict.fromkeys(
            ("versions", "fixVersions"), "version"
        )
        return all(kinds.get(field) == "version" for field in self.ids["release_id"])

    @cached_property
    def rival_severities(self) -> list[str]:
        """Fields called Severity, while the priority is read instead."""
        return [
            x["id"]
            for x in self.known
            if _plain(x["name"]) == "severity" and self.ids["severity"] == ["priority"]
        ]

    @property
    def of_bugs(self) -> list[str]:
        """All but the title's."""
        own = [field for role, ids in self.ids.items() if role != "title" for field in ids]
        return sorted({*_OF_EVERY_ISSUE, *_OF_BUGS, *own, *self.rival_severities})

    @property
    def of_tests(self) -> list[str]:
        return sorted({*_OF_EVERY_ISSUE, "fixVersions", "worklog", "timespent", *self.ids["release_id"]})

    def values(self, role: str, issue: Json, marks: list[str]) -> list[str]:
        if is_label_pattern(self._chosen[role]):
            return from_labels(self._chosen[role], issue["fields"].get("labels") or ())
        return [name for field in self.ids[role] for name in _names(issue, field, marks)]


def project_of(field_or_type: Json) -> str | None:
    return (field_or_type.get("scope") or {}).get("project", {}).get("id") or None


def kind_of(field: Json) -> str:
    schema = field.get("schema") or {}
    return str(schema.get("items") or schema.get("type") or "")


def _is_private(field: Json) -> bool:
    is_long_text = (field.get("schema") or {}).get("custom", "").endswith(":textarea")
    return is_long_text or field["id"] in _TEXTS or kind_of(field) == "user"


def _plain(name: str) -> str:
    """Data Center writes "Fix Version/s", and Cloud "Fix versions"."""
    return re.sub(r"(?<=version)/?s$", "", name.strip().casefold())


def _names(issue: Json, field: str, marks: list[str]) -> list[str]:
    value, names = issue["fields"].get(field), []
    for each in value if isinstance(value, list) else [value]:
        if isinstance(each, dict) and each.get("type") == "doc":
            each = _text_of(each)
        elif isinstance(each, dict):
            keys = ("key",) if field == "project" else ("untranslatedName", "name", "value")
            if (name := next((each[key] for key in keys if each.get(key)), None)) is None:
                raise InputError(f"The field {field} of {issue['key']} holds no plain name. Choose another.")
            marks.append(f"{field} {each.get('id')} {name}")
            each = name
        if each is not None and as_text(each):
            names.append(as_text(each))
    return names


def _text_of(node: Json) -> str:
    """Jira Cloud gives a text as a tree of nodes. Each paragraph becomes a line."""
    text = node.get("text", "") + "".join(map(_text_of, node.get("content", ())))
    return str(text + "\n" * (node.get("type") in ("paragraph", "hardBreak")))


def _moment(written: str | float) -> datetime:
    """The change log may give seconds or milliseconds since 1970."""
    if isinstance(written, str) and not written.isdecimal():
        return datetime.fromisoformat(written)
    return datetime.fromtimestamp(float(written) / (1000 if float(written) > 1e11 else 1), UTC)


def _in_utc(written: str | float | None) -> str | None:
    return None if written is None else _moment(written).astimezone(UTC).isoformat()


def _record(issue: Json, marks: list[str]) -> Record:
    _names(issue, "issuetype", marks)
    fields = issue["fields"]
    return {
        "key": issue["key"],
        "project": _names(issue, "project", marks)[0],
        "updated": _in_utc(fields["updated"]),
        "marks": marks,
    }


def link_mark(issue_id: str, key: str) -> str:
    return f"original {issue_id} {key}"


def bug_record(
    issue: Json, history: Sequence[Json], fields: Fields, is_team_managed: bool, statuses: Mapping[str, Json]
) -> Record:
    own, marks = issue["fields"], list[str]()
    links = [link for link in own.get("issuelinks") or () if link.get("outwardIssue")]
    marks += [f"link {link['type']['outward']}" for link in links]
    originals = [x["outwardIssue"] for x in links if x["type"]["outward"].lower() in _DUPLICATES]
    original = min(originals, key=lambda each: int(each["id"]), default=None)
    marks += [link_mark(original["id"], original["key"])] if original else []

    changes = _changes(history)
    analysed = (
        at
        for at, field, item in changes
        if (item.get("to") if field == "resolution" else not _is_waiting(item, statuses))
    )
    resolved_at = _in_utc(own.get("resolutiondate"))
    # Such a project may have no resolutions at all.
    if is_team_managed and (own.get("status") or {}).get("statusCategory", {}).get("key") == "done":
        resolved_at = resolved_at or max((at for at, field, _ in changes if field == "status"), default=None)
    return _record(issue, marks) | {
        "releases": fields.values("release_id", issue, marks),
        "has_rival_severity": any(own.get(field) for field in fields.rival_severities),
        "reported_at": _in_utc(own["created"]),
        "severity": gravest(fields.values("severity", issue, marks)),
        "status": min(_names(issue, "status", marks), default=None),
        "resolution": min(_names(issue, "resolution", marks), default=None),
        "triaged_at": min(analysed, default=None),
        "resolved_at": resolved_at,
        "duplicate_of": original["key"] if original else None,
        "component": min(fields.values("component", issue, marks), default=None),
        "fix_version": in_one_text(fields.values("fix_version", issue, marks)),
        "found_by": in_one_text(fields.values("found_by", issue, marks)),
        "title": in_one_text(fields.values("title", issue, marks)),
        "reopen_count": sum(
            field == "resolution" and bool(x.get("from")) and not x.get("to") for _, field, x in changes
        ),
    }


def _is_waiting(change: Json, statuses: Mapping[str, Json]) -> bool:
    """Whether a report that is moved to this status still awaits analysis.

    The change log has the name in the site's language, and the list of statuses has it in ours.
    """
    status = statuses.get(change.get("to") or "", {})
    names = list(filter(None, (change.get("toString"), status.get("untranslatedName"), status.get("name"))))
    for key in map(word_key, names):
        if key in tracker_words("jira", "pending_statuses"):
            return True
        if key in tracker_words("jira", "defect_statuses", "non_defect_statuses", "duplicate_statuses"):
            return False
    return any(map(_WAITING.match, names)) or status.get("statusCategory", {}).get("key") == "new"


def _changes(history: Sequence[Json]) -> list[tuple[str, str, Json]]:
    return [
        (str(_in_utc(change["created"])), field, item)
        for change in history
        for item in change["items"]
        if (field := item.get("fieldId") or item["field"]) in ("status", "resolution")
    ]


def work_record(issue: Json, worklogs: Sequence[Json], fields: Fields) -> Record:
    marks = list[str]()
    # The release that a task is planned for is its fix version; failing that, the one it was found in.
    names = _names(issue, "fixVersions", marks) or fields.values("release_id", issue, marks)
    versions = [
        x for field in ("fixVersions", *fields.ids["release_id"]) for x in _dicts(issue["fields"].get(field))
    ]
    ids = {each.get("name"): each.get("id") for each in versions}
    return _record(issue, marks) | {
        "releases": {name: ids.get(name) or name for name in names},
        "logs": [[each["id"], _in_utc(each["started"]), each["timeSpentSeconds"]] for each in worklogs],
    }


def _dicts(value: Any) -> list[Json]:
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]
