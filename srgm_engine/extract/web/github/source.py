"""A tracker's tables from GitHub or Enterprise Server."""

import logging
from collections.abc import Iterator, Mapping
from datetime import datetime
from functools import cache, cached_property

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError
from srgm_engine.extract.issue_types import counts_as_bug
from srgm_engine.extract.rows import Reading, Tag
from srgm_engine.extract.tags import release_tags
from srgm_engine.extract.web.client import Json, Refusal
from srgm_engine.extract.web.github.client import GitHubClient
from srgm_engine.extract.web.github.sync import GitHubSync
from srgm_engine.extract.web.labelled import MILESTONE, LabelledSource, Repository, labels_of, mark
from srgm_engine.extract.web.mirror import Record, kept_mirror
from srgm_engine.extract.web.source import Row, as_text

log = logging.getLogger(__name__)


class GitHubSource(LabelledSource):
    client: GitHubClient

    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        super().__init__(tracker, reading)
        self.client = GitHubClient(tracker, reading)

    def find_project(self, name: str) -> bool:
        return "full_name" in self.client.get(f"/repos/{name}")

    def _tags(self, repository: Repository) -> Iterator[Tag]:
        """By version they are read only on request, as they would move an existing configuration's dates."""
        if not ((pattern := self.tracker.releases.tags) or self.tracker.is_by_date):
            return
        try:
            releases = self.client.whole_list(f"{repository.path}/releases")
        except Refusal as refusal:
            advice = "To read its releases, the token needs the Contents permission."
            if pattern:
                raise refusal.with_advice(advice) from None
            log.warning("%s: only milestones give ship days. %s", repository.name, advice)
            return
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
        return str(user["login"]) if (user := self.client.get_or_none("/user")) else "an app"

    def _repository(self, name: str) -> Repository:
        github = self.client
        try:
            login, about = self._login, github.get(f"/repos/{name}")
        except Refusal as refusal:
            raise refusal.with_advice(
                "Check projects, and that SRGM_TRACKER__TOKEN may read the "
                "repository's issues. Enterprise Server's api ends in /api/v3."
            ) from None
        path = f"/repos/{about['full_name']}"
        milestones = cache(lambda: github.whole_list(f"{path}/milestones", state="all"))
        field_names = github.field_names(about["full_name"]) if self.fields else {}

        def current_marks() -> set[str]:
            labels = (mark("label", each, "name") for each in github.labels(about["full_name"]))
            return {*labels, *(mark(MILESTONE, each, "title") for each in milestones())}

        def record_of(issue: Json) -> Record:
            record = self._record(field_names, issue)
            # Finding out takes a request, which only a bug is worth.
            words = [*record["labels"], *filter(None, [record["type"]])]
            may_be_bug = not words or any(counts_as_bug(x, self.tracker.reports.bug_types) for x in words)
            if may_be_bug and github.is_discussion(about["full_name"], issue):
                closed = record["closed"] or record["updated"]
                record |= {"state": "closed", "closed": closed, "reason": "converted to a discussion"}
            return record

        identity = [self.place, login, about["id"], sorted(self.fields)]
        with kept_mirror(self.tracker.cache, identity, self.reading, self.chosen["title"]) as mirror:
            GitHubSync(github, mirror, about["full_name"], record_of, current_marks).run()
        if not mirror.records:
            # A token that may read only pull requests gets an empty list, and no error.
            raise InputError(
                f"{name} shows no issues to {login}. Check projects, and the token's Issues permission."
            )
        return Repository(name, path, milestones(), mirror.records)

    def _record(self, field_names: Mapping[int, str], issue: Json) -> Record:
        labels = labels_of(issue)
        milestone, kind = issue.get(MILESTONE), issue.get("type")
        marks = [mark("label", each, "name") for each in labels]
        marks += [mark(MILESTONE, milestone, "title")] if milestone else []
        marks += [mark("type", kind, "name")] if kind else []
        fields: dict[str, list[str]] = {}
        for each in issue.get("issue_field_values") or ():
            field_id, option = each["issue_field_id"], each.get("single_select_option")
            name = each.get("issue_field_name") or field_names.get(field_id) or str(field_id)
            options = each.get("multi_select_options") or ([option] if option else [])
            values = [x["name"] for x in options] or [as_text(x) for x in [each["value"]] if x is not None]
            # The other fields may hold any text, so only their names are kept.
            fields[name] = values if name.casefold() in self.fields else []
            marks += [f"field {field_id} {name}", *(mark(name, x, "name") for x in options if fields[name])]
        return {
            "created": issue["created_at"],
            "updated": issue["updated_at"],
            "closed": issue["closed_at"] if issue["state"] == "closed" else None,
            "state": issue["state"],
            "reason": issue.get("state_reason"),
            "type": kind["name"] if kind else None,
            "labels": [each["name"] for each in labels],
            MILESTONE: milestone["title"] if milestone else None,
            "fields": fields,
            "marks": marks,
        } | ({"title": issue["title"]} if self.chosen["title"] else {})

    def _milestone_row(self, repository: Repository, milestone: Json) -> Row:
        return {
            "qa_end": milestone["closed_at"] if milestone["state"] == "closed" else None,
            # A day that the user picked, at an hour that GitHub did.
            "planned_end": (milestone["due_on"] or "")[:10] or None,
        }

    def _survey(self) -> Iterator[str]:
        yield f"Logged in to GitHub as {self._login}."
        yield from super()._survey()
