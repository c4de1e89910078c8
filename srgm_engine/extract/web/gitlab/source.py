"""A tracker's tables from GitLab."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from srgm_engine.config.tracker import SourceSettings, TrackerSettings
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import RELEASES, REPORTS, TEST_HOURS, SourceTable
from srgm_engine.extract.rows import Reading, Rows, Tag
from srgm_engine.extract.tags import release_tags
from srgm_engine.extract.web.client import Json, Refusal
from srgm_engine.extract.web.gitlab.client import GitLabClient
from srgm_engine.extract.web.gitlab.records import is_test_issue, issue_record, may_be_bug, net_time_logs
from srgm_engine.extract.web.gitlab.sync import GitLabSync
from srgm_engine.extract.web.labelled import MILESTONE, LabelledSource, Repository, labels_in_one_cell
from srgm_engine.extract.web.mirror import Record, kept_mirror
from srgm_engine.extract.web.source import TEST_LABEL, Row
from srgm_engine.files.origin import listed

log = logging.getLogger(__name__)


class _Tags(NamedTuple):
    shipped: list[Tag]
    upcoming: list[Tag]
    # The releases that were given their date in advance. GitLab calls one released as soon as that is over.
    scheduled: list[Tag]


class GitLabSource(LabelledSource):
    client: GitLabClient

    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        super().__init__(tracker, reading, resolution="label:resolution::*")
        self.client = GitLabClient(tracker, reading)
        if self.fields:
            raise InputError(
                f"GitLab's issues have no field {listed(sorted(self.fields))}. Under "
                f'[{REPORTS.section}.columns], write "{MILESTONE}", or labels as in "label:severity::*".'
            )
        self._reads_hours = tracker.uses_api(tracker.test_hours)
        self._tags_read: dict[str, _Tags] = {}

    def find_project(self, name: str) -> bool:
        return "path_with_namespace" in self.client.project(name)

    def _read(self, wanted: SourceTable, settings: SourceSettings) -> Rows:
        if wanted is not TEST_HOURS:
            rows = super()._read(wanted, settings)
            if wanted is RELEASES and not self.tracker.releases.git:
                rows.has_inferred_ends = any(map(self._infers_its_last_ship_day, self._repositories))
            return rows
        tests = [
            # The release that a task is planned for is its fix version; failing that, the one it names.
            {"project": repository.name, "logs": issue["logs"], "releases": {name: name for name in names}}
            for repository in self._repositories
            for _, issue in sorted(repository.issues.items(), key=lambda item: int(item[0]))
            if issue.get("logs")
            for names in [self._values("fix_version", issue) or self._values("release_id", issue)]
        ]
        if settings.labels and not tests:
            log.warning("No time is logged on issues with the labels under [%s].", TEST_HOURS.section)
        return self._hours(tests, settings)

    def _repository(self, name: str) -> Repository:
        gitlab, tracker = self.client, self.tracker
        try:
            account, project = gitlab.account, gitlab.project(name)
        except Refusal as refusal:
            raise refusal.with_advice(
                "Check api and projects, and that the account of SRGM_TRACKER__TOKEN is a member of the "
                "project."
            ) from None
        if not gitlab.sees_confidential_issues(project):
            raise SrgmError(
                f"GitLab hides the confidential issues of {name} from {account['username']}, and a critical "
                "bug may be among them. Give that account the role Reporter."
            )
        # These decide which issues get further requests.
        has_statuses = gitlab.has_statuses(project)
        choices = [has_statuses, self._reads_hours, tracker.test_hours.labels, tracker.reports.bug_types]
        identity = [gitlab.place, account["id"], project["id"], choices]
        with kept_mirror(tracker.cache, identity, self.reading, self.chosen["title"]) as mirror:
            GitLabSync(gitlab, mirror, project, partial(self._records, project, has_statuses)).run()
        # A moved issue stays behind, closed, and would look fixed.
        if not (issues := {number: each for number, each in mirror.records.items() if not each["is_moved"]}):
            raise InputError(f"{name} shows no issues to {account['username']}. Check projects.")
        path = f"/projects/{project['id']}"
        # Of its groups' milestones, only those that it uses are its releases.
        used = [each["schedule"] for each in issues.values() if each["schedule"]]
        milestones = {each["title"]: each for each in (*used, *gitlab.whole_list(f"{path}/milestones"))}
        return Repository(name, path, [milestones[title] for title in sorted(milestones)], issues)

    def _records(self, project: Json, has_statuses: bool, issues: Sequence[Json]) -> dict[str, Record]:
        has_title, bug_types = bool(self.chosen["title"]), self.tracker.reports.bug_types
        records = {str(each["iid"]): issue_record(each, has_title=has_title) for each in issues}
        staying = {number: each for number, each in records.items() if not each["is_moved"]}
        if self._reads_hours:
            labels = self.tracker.test_hours.labels
            tests = [
                n for n, x in staying.items() if x["seconds_spent"] and is_test_issue(x, labels, bug_types)
            ]
            for number, logs in self.client.time_logs(project, tests).items():
                records[number]["logs"] = net_time_logs(logs)
        if has_statuses:
            closed = [n for n, x in staying.items() if x["closed"] and may_be_bug(x, bug_types)]
            for number, status in self.client.cancelling_statuses(project, closed).items():
                records[number]["reason"] = records[number]["reason"] or status
                records[number]["marks"].append(f"status {status}")
        return records

    def _issue_row(self, repository: Repository, number: str, issue: Record) -> Row:
        labels = issue["labels"]
        if any(re.match(r"(?i)severity::", label) for label in labels):
            # The priority only stands in for a missing severity.
            labels = [label for label in labels if not re.match(r"(?i)priority::", label)]
        own = {"labels": labels_in_one_cell(labels), "duplicate_of": self._original(issue)}
        return super()._issue_row(repository, number, issue) | own

    def _original(self, issue: Record) -> str | None:
        """The id of the report that it duplicates, if that one is read."""
        project_id, number = issue["original"] or (None, None)
        for repository in self._repositories if number else ():
            if repository.path == f"/projects/{project_id}" and number in repository.issues:
                return self._report_id(repository, str(number))
        return None

    def _milestone_row(self, repository: Repository, milestone: Json) -> Row:
        """GitLab does not record when a milestone was closed. A release or a tag gives a better day."""
        due, title = milestone.get("due_date"), milestone["title"]
        if milestone.get("state") != "closed":
            return {"planned_end": due}
        shipped, upcoming, _ = self._tags_by_state(repository)
        if any(_bare(tag.version) == _bare(title) for tag in upcoming):
            return {"planned_end": due}
        # Where releases are tagged, one that was closed with no issue in it was given up.
        is_given_up = shipped and all(each[MILESTONE] != title for each in repository.issues.values())
        return {} if is_given_up else {"qa_end": due, "planned_end": due}

    def _infers_its_last_ship_day(self, repository: Repository) -> bool:
        shipped, _, scheduled = self._tags_by_state(repository)
        tagged = {_bare(tag.version) for tag in shipped}
        untagged = (each for each in repository.milestones if _bare(each["title"]) not in tagged)
        inferred = [self._milestone_row(repository, each).get("qa_end") or "" for each in untagged]
        inferred += [tag.moment.isoformat() for tag in shipped if tag in scheduled]
        witnessed = [tag.moment.isoformat() for tag in shipped if tag not in scheduled]
        return max(inferred, default="") > max(witnessed, default="")

    def _tags(self, repository: Repository) -> Iterator[Tag]:
        return iter(self._tags_by_state(repository).shipped)

    def _tags_by_state(self, repository: Repository) -> _Tags:
        """A release's own date wins over that of its tag."""
        if repository.name not in self._tags_read:
            moments, upcoming, scheduled = (dict[str, datetime]() for _ in range(3))
            for tag in self._if_allowed(repository, "repository/tags"):
                # A tag need not point to a commit.
                commit = tag.get("commit") or {}
                if at := tag.get("created_at") or commit.get("committed_date") or commit.get("created_at"):
                    moments[tag["name"]] = datetime.fromisoformat(at)
            for release in self._if_allowed(repository, "releases"):
                moments.pop(name := release.get("tag_name") or release["name"], None)
                own = upcoming if release.get("upcoming_release") else moments
                own[name] = datetime.fromisoformat(release["released_at"])
                created = datetime.fromisoformat(release.get("created_at") or release["released_at"])
                if own[name] - created > timedelta(days=1):
                    scheduled[name] = own[name]
            tags = partial(release_tags, pattern=self.tracker.releases.tags, project=repository.name)
            self._tags_read[repository.name] = _Tags(
                *(list(tags(x.items())) for x in (moments, upcoming, scheduled))
            )
        return self._tags_read[repository.name]

    def _if_allowed(self, repository: Repository, what: str) -> list[Json]:
        """A project that only holds issues may have these turned off."""
        try:
            return self.client.whole_list(f"{repository.path}/{what}")
        except Refusal as refusal:
            problem = refusal.with_advice("The account needs the role Reporter to read ship days.")
            if self.tracker.releases.tags or refusal.status not in (403, 404):
                raise problem from None
            log.warning("%s", problem)
            return []

    def _survey(self) -> Iterator[str]:
        yield f"Logged in to GitLab as {self.client.account['username']}."
        yield from super()._survey()
        seconds: Counter[str] = Counter()
        for repository in self._repositories if self._reads_hours else ():
            for issue in (each for each in repository.issues.values() if "logs" not in each):
                seconds.update(dict.fromkeys(issue["labels"], issue["seconds_spent"]))
        if labels := [f"{listed([name])} ({spent / 3600:,.0f})" for name, spent in (+seconds).most_common(8)]:
            yield (
                f"Further hours are logged on issues with the labels {', '.join(labels)}. To count them as "
                f"test hours, add the label {TEST_LABEL}, or list labels under [{TEST_HOURS.section}]."
            )


def _bare(version: str) -> str:
    """The same for the tag v4.1.0 and the milestone "Release 4.1"."""
    return re.sub(r"^\D*|(?:\.0)+$", "", version)
