"""What GitHub and GitLab share: issues whose labels tell the bugs, and milestones that stand for releases."""

import logging
import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from srgm_engine.config.classify import word_key
from srgm_engine.config.known_trackers import known_words
from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable
from srgm_engine.extract.issue_types import gravest, is_bug, is_other_type, keep_bugs, labels_in
from srgm_engine.extract.rows import Reading, Rows, Suspect, Tag
from srgm_engine.extract.web.client import Json
from srgm_engine.extract.web.mirror import Record
from srgm_engine.extract.web.source import Row, WebSource, from_labels, in_one_text, is_label_pattern
from srgm_engine.files.origin import listed

log = logging.getLogger(__name__)

MILESTONE = "milestone"
_USUAL = {"release_id": MILESTONE, "severity": "", "component": "", "fix_version": MILESTONE}
# The plain labels that say what an issue is, and cannot be a topic of a bug.
_NEVER_TOPICS = [
    word_key(x) for x in ("feature", "feature request", "enhancement", "improvement", "epic", "story", "task")
]
_COLUMNS = (
    *("project", "report_id", "release_id", "reported_at", "severity", "status", "resolution"),
    *("resolved_at", "duplicate_of", "component", "issue_type", "labels", "fix_version", "title", "found_by"),
)


class Repository(NamedTuple):
    # As the configuration has it, so that renaming it on the server renames no release.
    name: str
    # Its path in the API.
    path: str
    milestones: list[Json]
    # By their numbers.
    issues: Mapping[str, Record]


class LabelledSource(WebSource):
    def __init__(self, tracker: TrackerSettings, reading: Reading, resolution: str = "") -> None:
        """`resolution` are the labels that usually say how an issue ended."""
        super().__init__(tracker, reading, _USUAL | {"resolution": resolution})
        if self.chosen["title"].lower() not in ("", "title"):
            raise InputError(f'title under [{REPORTS.section}.columns] can only be "title" on {self.name}.')
        # The issue fields that hold a role.
        self.fields = {
            name.casefold()
            for role, name in self.chosen.items()
            if name and role != "title" and name.lower() != MILESTONE and not is_label_pattern(name)
        }

    @abstractmethod
    def _repository(self, name: str) -> Repository: ...

    @abstractmethod
    def _milestone_row(self, repository: Repository, milestone: Json) -> Row:
        """Its `qa_end` and `planned_end`."""

    @abstractmethod
    def _tags(self, repository: Repository) -> Iterator[Tag]: ...

    @cached_property
    def _repositories(self) -> Sequence[Repository]:
        return [self._repository(name) for name in {x.lower(): x for x in self.tracker.projects}.values()]

    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows:
        if wanted is not RELEASES:
            return self._bugs.copy()
        named = None
        if self.chosen["release_id"].lower() != MILESTONE and not self.tracker.is_by_date:
            pairs = self._bugs.frame[["project", "release_id"]].dropna()
            named = set(zip(pairs["project"], pairs["release_id"], strict=True))
        milestones = [
            {"project": repository.name, "release_id": each["title"]} | self._milestone_row(repository, each)
            for repository in self._repositories
            for each in repository.milestones
        ]
        rows = self._releases(milestones, named, settings)
        if not self.tracker.releases.git:
            rows.tags = [tag for repository in self._repositories for tag in self._tags(repository)]
        return rows

    def _values(self, role: str, issue: Record) -> list[str]:
        choice = self.chosen[role]
        if is_label_pattern(choice):
            return from_labels(choice, issue["labels"])
        if choice.lower() == MILESTONE:
            return list(filter(None, [issue[MILESTONE]]))
        fields = issue.get("fields", {})
        return [x for name, own in fields.items() if name.casefold() == choice.casefold() for x in own]

    def _report_id(self, repository: Repository, number: str) -> str:
        return f"{repository.name}#" * (len(self._repositories) > 1) + number

    def _issue_row(self, repository: Repository, number: str, issue: Record) -> Row:
        endings = self._values("resolution", issue) if issue["closed"] else []
        return {
            "project": repository.name,
            "report_id": self._report_id(repository, number),
            "reported_at": issue["created"],
            "severity": gravest(self._values("severity", issue)),
            "status": issue["state"],
            "resolution": min(endings, default=issue["reason"]),
            "resolved_at": issue["closed"],
            "component": min(self._values("component", issue), default=None),
            "fix_version": in_one_text(self._values("fix_version", issue)),
            "found_by": in_one_text(self._values("found_by", issue)),
            "title": issue.get("title"),
            "issue_type": issue["type"],
            "labels": labels_in_one_cell(issue["labels"]),
        }

    def _issue_rows(self) -> Iterator[Row]:
        for repository in self._repositories:
            for number in sorted(repository.issues, key=int):
                row = self._issue_row(repository, number, issue := repository.issues[number])
                for release in dict.fromkeys(self._values("release_id", issue)) or [None]:
                    yield row | {"release_id": release}

    @cached_property
    def _bugs(self) -> Rows:
        settings = self.tracker.reports
        issues = self._rows(REPORTS, settings, _COLUMNS, self._issue_rows())
        every_issue = [each for repository in self._repositories for each in repository.issues.values()]
        for role, choice in settings.columns.items():
            if not choice or any(self._values(role, x) for x in every_issue) or role == "title":
                continue
            problem = f'No issue has "{choice}", which {role} under [{REPORTS.section}.columns] names.'
            if role != "fix_version":
                raise InputError(f"{problem} Check its spelling; `srgm check` lists what the issues have.")
            # Perhaps no fix is planned yet, but a misspelt name would hide every must-fix.
            if choice.lower() != MILESTONE:
                log.warning("%s Check its spelling.", problem)
        chosen = issues.frame["severity"]
        labels = issues.frame["labels"].fillna("") + "," + issues.frame["issue_type"].fillna("")
        keep_bugs(issues, self.place)
        if "severity" in settings.columns:
            issues.frame["severity"] = chosen
        # As from a database, the other issues are counted, and are no data issues.
        frame = issues.frame[issues.kept].reset_index(drop=True)
        bugs = self._as_rows(REPORTS, settings, frame)
        bugs.issue_types, bugs.has_labels = issues.issue_types, True
        if settings.untyped_are_bugs is None:
            bugs.suspects = list(_suspects(issues, labels))
        return bugs

    def _survey(self) -> Iterator[str]:
        ways: Counter[str] = Counter({MILESTONE: 0})
        for repository in self._repositories:
            issues = repository.issues.values()
            milestones = len(repository.milestones)
            yield f"It sees {len(issues):,} issues and {milestones:,} milestones in {repository.name}."
            for issue in issues:
                prefixes = (re.match(r"(.*?[:/]+ ?|\D*(?=\d+\.[\dx]))", label) for label in issue["labels"])
                ways.update({*(f"label:{x[1]}*" for x in prefixes if x), *issue.get("fields", ())})
                ways[MILESTONE] += bool(issue[MILESTONE])
        yield "What could hold the release or the severity, and how many issues have it:"
        yield from (f"- {listed([way])}: {count:,}" for way, count in ways.most_common(20))


def _suspects(issues: Rows, labels: "pd.Series[str]") -> Iterator[Suspect]:
    frame = issues.frame
    duplicates = frame[issues.kept].dropna(subset="duplicate_of").groupby("duplicate_of")["severity"]
    of_duplicates = {report_id: list(own.dropna()) for report_id, own in duplicates}
    left_out = frame[~issues.kept & frame["resolved_at"].isna()].drop_duplicates("report_id")
    for row, report_id, severity in left_out[["report_id", "severity"]].itertuples():
        words = labels_in(labels[row])
        is_like_a_bug = any(map(is_bug, words)) or report_id in of_duplicates
        severities = [*of_duplicates.get(report_id, ()), *[severity] * isinstance(severity, str)]
        if (is_like_a_bug or severities) and not _say_it_is_no_bug(words):
            yield Suspect(report_id, gravest(severities), is_like_a_bug)


def _say_it_is_no_bug(labels: Sequence[str]) -> bool:
    """An unknown type, as in type::regression, may be a kind of bug. A label such as docs may be a topic."""
    keys = set(map(word_key, labels))
    if keys & known_words("non_defect_resolutions"):
        return True
    if types := [each for each in labels if re.match(r"(?i)(?:type|kind) ?[:/]", each)]:
        return all(map(is_other_type, types))
    return not keys.isdisjoint(_NEVER_TOPICS) and not any(map(is_bug, labels))


def labels_in_one_cell(labels: Sequence[str]) -> str:
    return ",".join(re.sub("[,;|]", " ", label) for label in labels)


def labels_of(issue: Json) -> list[Json]:
    """A label comes as an object, or as its bare name."""
    return [each if isinstance(each, dict) else {"name": each} for each in issue["labels"]]


def mark(kind: str, thing: Json, name: str) -> str:
    return f"{kind} {thing.get('id')} {thing[name]}"
