"""A tracker's tables from GitHub or Enterprise Server."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime
from functools import cache, cached_property
from typing import NamedTuple

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable
from srgm_engine.extract.issue_types import counts_as_bug, gravest, keep_bugs
from srgm_engine.extract.rows import Reading, Rows, Tag
from srgm_engine.extract.tags import release_tags
from srgm_engine.extract.web.client import Refusal
from srgm_engine.extract.web.github_client import GitHubClient, Json
from srgm_engine.extract.web.github_sync import GitHubSync
from srgm_engine.extract.web.mirror import Record, kept_mirror
from srgm_engine.extract.web.source import Row, WebSource, as_text, from_labels, in_one_text, is_label_pattern
from srgm_engine.files.origin import listed

log = logging.getLogger(__name__)

_MILESTONE = "milestone"
_TITLE = "title"
_USUAL = {"release_id": _MILESTONE, "severity": "", "component": "", "fix_version": _MILESTONE}
_COLUMNS = (
    *("project", "report_id", "release_id", "reported_at", "severity", "status", "resolution"),
    *("resolved_at", "component", "issue_type", "labels", "fix_version", "title", "found_by"),
)


class _Repository(NamedTuple):
    # As the configuration has it, so that renaming it on GitHub renames no release.
    name: str
    path: str
    milestones: list[Json]
    issues: Mapping[str, Record]


class GitHubSource(WebSource):
    client: GitHubClient

    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        super().__init__(tracker, reading, _USUAL)
        self.client = GitHubClient(tracker, reading)
        if self.chosen["title"].lower() not in ("", _TITLE):
            raise InputError(f'title under [{REPORTS.section}.columns] can only be "{_TITLE}" on GitHub.')
        self._fields = {
            name.casefold()
            for role, name in self.chosen.items()
            if name and role != "title" and name.lower() != _MILESTONE and not is_label_pattern(name)
        }

    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows | None:
        if wanted is not RELEASES:
            return self._bugs.copy()
        if not (self.chosen["release_id"] or self.tracker.is_by_date):
            return None
        named = None
        if self.chosen["release_id"].lower() != _MILESTONE and not self.tracker.is_by_date:
            pairs = self._bugs.frame[["project", "release_id"]].dropna()
            named = set(zip(pairs["project"], pairs["release_id"], strict=True))
        rows, own = self._releases(list(self._milestones()), named, settings), self.tracker.releases
        # By version they are read only on request, as they would move the dates of an existing configuration.
        if (own.tags or self.tracker.is_by_date) and not own.git:
            rows.tags = list(self._published_releases())
        return rows

    def _published_releases(self) -> Iterator[Tag]:
        pattern = self.tracker.releases.tags
        for repository in self._repositories:
            try:
                releases = self.client.whole_list(f"{repository.path}/releases")
            except Refusal as refusal:
                advice = "To read its releases, the token needs the Contents permission."
                if pattern:
                    raise SrgmError(f"{str(refusal).rstrip('.')}. {advice}") from None
                log.warning("%s: only milestones give ship days. %s", repository.name, advice)
                continue
            moments = [
                (each["tag_name"], datetime.fromisoformat(each["published_at"]))
                for each in releases
                if each["published_at"] and not (each["draft"] or each["prerelease"])
            ]
            yield from release_tags(moments, pattern, repository.name)

    @cached_property
    def _login(self) -> str:
        if not self.tracker.token:
            return "nobody, which allows 60 requests an hour"
        # The token of an app or of Actions belongs to no user.
        reply = self.client.request("GET", "/user", expected=[403, 404])
        return str(self.client.decoded(reply)["login"]) if reply.status_code == 200 else "an app"

    @cached_property
    def _repositories(self) -> list[_Repository]:
        return [self._repository(name) for name in {x.lower(): x for x in self.tracker.projects}.values()]

    def _repository(self, name: str) -> _Repository:
        github = self.client
        try:
            login, about = self._login, github.get(f"/repos/{name}")
        except Refusal as refusal:
            raise SrgmError(
                f"{str(refusal).rstrip('.')}. Check projects, and that SRGM_TRACKER__TOKEN may read the "
                "repository's issues. Enterprise Server's api ends in /api/v3."
            ) from None
        path = f"/repos/{about['full_name']}"
        milestones = cache(lambda: github.whole_list(f"{path}/milestones", state="all"))
        field_names = github.field_names(about["full_name"]) if self._fields else {}

        def current_marks() -> set[str]:
            labels = (_mark("label", each, "name") for each in github.labels(about["full_name"]))
            return {*labels, *(_mark(_MILESTONE, each, "title") for each in milestones())}

        def record_of(issue: Json) -> Record:
            record = self._record(field_names, issue)
            # Finding out takes a request, which only a bug is worth.
            words = [*record["labels"], *filter(None, [record["type"]])]
            may_be_bug = not words or any(counts_as_bug(x, self.tracker.reports.bug_types) for x in words)
            if may_be_bug and github.is_discussion(about["full_name"], issue):
                closed = record["closed"] or record["updated"]
                record |= {"state": "closed", "closed": closed, "reason": "converted to a discussion"}
            return record

        identity = [self.place, login, about["id"], sorted(self._fields)]
        with kept_mirror(self.tracker.cache, identity, self.reading, self.chosen["title"]) as mirror:
            GitHubSync(github, mirror, about["full_name"], record_of, current_marks).run()
        if not mirror.records:
            # A token that may read only pull requests gets an empty list, and no error.
            raise InputError(
                f"{name} shows no issues to {login}. Check projects, and the token's Issues permission."
            )
        return _Repository(name, path, milestones(), mirror.records)

    def _record(self, field_names: Mapping[int, str], issue: Json) -> Record:
        labels = [each if isinstance(each, dict) else {"name": each} for each in issue["labels"]]
        milestone, kind = issue.get(_MILESTONE), issue.get("type")
        marks = [_mark("label", each, "name") for each in labels]
        marks += [_mark(_MILESTONE, milestone, "title")] if milestone else []
        marks += [_mark("type", kind, "name")] if kind else []
        fields: dict[str, list[str]] = {}
        for each in issue.get("issue_field_values") or ():
            name = (
                each.get("issue_field_name")
                or field_names.get(each["issue_field_id"])
                or str(each["issue_field_id"])
            )
            options = each.get("multi_select_options") or list(
                filter(None, [each.get("single_select_option")])
            )
            values = [x["name"] for x in options] or [as_text(x) for x in [each["value"]] if x is not None]
            # The other fields may hold any text, so only their names are kept.
            fields[name] = values if name.casefold() in self._fields else []
            marks += [
                f"field {each['issue_field_id']} {name}",
                *(_mark(name, x, "name") for x in options if fields[name]),
            ]
        return {
            "created": issue["created_at"],
            "updated": issue["updated_at"],
            "closed": issue["closed_at"] if issue["state"] == "closed" else None,
            "state": issue["state"],
            "reason": issue.get("state_reason"),
            "type": kind["name"] if kind else None,
            "labels": [each["name"] for each in labels],
            _MILESTONE: milestone["title"] if milestone else None,
            "fields": fields,
            "marks": marks,
        } | ({_TITLE: issue[_TITLE]} if self.chosen["title"] else {})

    def _values(self, role: str, issue: Record) -> list[str]:
        choice = self.chosen[role]
        if is_label_pattern(choice):
            return from_labels(choice, issue["labels"])
        if choice.lower() == _MILESTONE:
            return list(filter(None, [issue[_MILESTONE]]))
        return [
            x for name, own in issue["fields"].items() if name.casefold() == choice.casefold() for x in own
        ]

    def _issue_rows(self) -> Iterator[Row]:
        for repository in self._repositories:
            prefix = f"{repository.name}#" * (len(self._repositories) > 1)
            for number in sorted(repository.issues, key=int):
                issue = repository.issues[number]
                row = {
                    "project": repository.name,
                    "report_id": prefix + number,
                    "reported_at": issue["created"],
                    "severity": gravest(self._values("severity", issue)),
                    "status": issue["state"],
                    "resolution": issue["reason"],
                    "resolved_at": issue["closed"],
                    "component": min(self._values("component", issue), default=None),
                    "fix_version": in_one_text(self._values("fix_version", issue)),
                    "found_by": in_one_text(self._values("found_by", issue)),
                    "title": issue.get(_TITLE),
                    "issue_type": issue["type"],
                    "labels": ",".join(re.sub("[,;|]", " ", label) for label in issue["labels"]),
                }
                for release in dict.fromkeys(self._values("release_id", issue)) or [None]:
                    yield row | {"release_id": release}

    @cached_property
    def _bugs(self) -> Rows:
        settings = self.tracker.reports
        issues = self._rows(REPORTS, settings, _COLUMNS, self._issue_rows())
        for role, choice in settings.columns.items():
            if not choice or issues.text(role).notna().any():
                continue
            problem = f'No issue has "{choice}", which {role} under [{REPORTS.section}.columns] names.'
            if role != "fix_version":
                raise InputError(
                    f'{problem} Write "milestone", the name of an issue field, '
                    'or labels as in "label:found in *".'
                )
            # Perhaps no fix is planned yet, but a misspelt name would hide every must-fix.
            if choice.lower() != _MILESTONE:
                log.warning("%s Check its spelling.", problem)
        chosen = issues.frame["severity"]
        keep_bugs(issues, self.place)
        if "severity" in settings.columns:
            issues.frame["severity"] = chosen
        # As from a database, the other issues are counted, and are no data issues.
        frame = issues.frame[issues.kept].reset_index(drop=True)
        bugs = self._as_rows(REPORTS, settings, frame)
        bugs.issue_types, bugs.has_labels = issues.issue_types, True
        return bugs

    def _milestones(self) -> Iterator[Row]:
        for repository in self._repositories:
            for each in repository.milestones:
                yield {
                    "project": repository.name,
                    "release_id": each["title"],
                    "qa_end": each["closed_at"] if each["state"] == "closed" else None,
                    # A day that the user picked, at an hour that GitHub did.
                    "planned_end": (each["due_on"] or "")[:10] or None,
                }

    def _survey(self) -> Iterator[str]:
        yield f"Logged in to GitHub as {self._login}."
        ways: Counter[str] = Counter({_MILESTONE: 0})
        for repository in self._repositories:
            issues = repository.issues.values()
            milestones = len(repository.milestones)
            yield f"It sees {len(issues):,} issues and {milestones:,} milestones in {repository.name}."
            for issue in issues:
                prefixes = (re.match(r"(.*?[:/] ?|\D*(?=\d+\.[\dx]))", label) for label in issue["labels"])
                ways.update({*(f"label:{x[1]}*" for x in prefixes if x), *issue["fields"]})
                ways[_MILESTONE] += bool(issue[_MILESTONE])
        yield "What could hold the release or the severity, and how many issues have it:"
        yield from (f"- {listed([way])}: {count:,}" for way, count in ways.most_common(20))


def _mark(kind: str, thing: Json, name: str) -> str:
    return f"{kind} {thing.get('id')} {thing[name]}"
