"""GitLab's REST API, version 4, and the two things that only its GraphQL API has."""

import logging
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any
from urllib.parse import quote

import httpx

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.config.web_services import gitlab_site
from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.web.client import NEW_TOKEN, PAGE, Client, Json, Refusal, in_batches, required_token

log = logging.getLogger(__name__)

# From the role Planner on, a member sees confidential issues.
_PLANNER = 15
_FIRST_WITH_STATUSES = (18, 2)
_TIME_LOGS = """
query($project: ID!, $iids: [String!], $after: String) {
  project(fullPath: $project) {
    issues(iids: $iids, first: 100) {
      nodes {
        iid
        timelogs(first: 100, after: $after) {
          nodes { id spentAt timeSpent }
          pageInfo { hasNextPage endCursor }
        }
      }
    }
  }
}"""
_STATUSES = """
query($project: ID!, $iids: [String!]) {
  project(fullPath: $project) {
    workItems(iids: $iids, first: 100) {
      nodes { iid widgets { ... on WorkItemWidgetStatus { status { name category } } } }
    }
  }
}"""


class GitLabClient(Client):
    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        token = required_token(tracker)
        # GitLab documents the first header for REST, and the second for GraphQL.
        super().__init__(tracker, reading, {"PRIVATE-TOKEN": token, "Authorization": f"Bearer {token}"})
        self._site = gitlab_site(self.place)
        self.place, self._paging = f"{self._site}/api/v4", {"pagination": "keyset"}

    def _check_login(self, reply: httpx.Response) -> None:
        if reply.status_code == 403 and "insufficient_scope" in reply.text:
            raise SrgmError(f"{self.place} refused the token, which needs the scope read_api. {NEW_TOKEN}")
        super()._check_login(reply)

    @cached_property
    def account(self) -> Json:
        return dict(self.get("/user"))

    def project(self, name: str) -> Json:
        """A project that has moved redirects to its id."""
        return dict(self.get(f"/projects/{quote(name, safe='')}"))

    def sees_confidential_issues(self, project: Json) -> bool:
        if "permissions" not in project or self.account.get("is_admin") or self.account.get("is_auditor"):
            return True
        if any(each and each["access_level"] >= _PLANNER for each in project["permissions"].values()):
            return True
        # Only this shows a role that comes through an invited group.
        member = self.get_or_none(f"/projects/{project['id']}/members/all/{self.account['id']}")
        return bool(member and member["access_level"] >= _PLANNER)

    def issue_pages(self, project: Json, **filters: Any) -> Iterator[tuple[list[Json], str | None]]:
        """The oldest first, so that neither a new issue nor an edit moves others to an earlier page."""
        path = f"/projects/{project['id']}/issues"
        ask = {
            "state": "all",
            "order_by": "created_at",
            "sort": "asc",
            "with_labels_details": True,
            **filters,
        }
        try:
            yield next(pages := self.pages(path, **ask, **self._paging))
        except Refusal as refusal:
            if refusal.status not in (400, 405):
                raise
            self._paging = {}
            pages = self.pages(path, **ask)
        yield from pages

    def _next_link(self, reply: httpx.Response, page: Sequence[Json]) -> str | None:
        """Before 18.3, issues are paged by offsets, which are slow and skip an issue when one is deleted.

        So such a page starts at the last one's time of creation instead.
        """
        link, asked = super()._next_link(reply, page), reply.url.params
        if link and page and "page" in httpx.URL(link).params and asked.get("order_by") == "created_at":
            last = page[-1]["created_at"]
            if last != asked.get("created_after"):
                return str(reply.url.copy_remove_param("page").copy_set_param("created_after", last))
        return link

    def issues_numbered(self, project: Json, numbers: Sequence[str]) -> Iterator[list[Json]]:
        """Those that exist."""
        for some in in_batches(numbers, PAGE):
            filters: Json = {"iids[]": list(some)}
            yield from (page for page, _ in self.issue_pages(project, **filters))

    def count(self, project: Json, **filters: str) -> int | None:
        """None when the server will not count. A list's own total is missing above 10,000."""
        try:
            answer = self.get(f"/projects/{project['id']}/issues_statistics", **filters)
        except (Refusal, ServerError):
            return None
        return int(answer["statistics"]["counts"]["all"])

    def time_logs(self, project: Json, numbers: Sequence[str]) -> dict[str, list[Json]]:
        logs: dict[str, list[Json]] = {number: [] for number in numbers}
        waiting: list[tuple[Sequence[str], str | None]] = [(x, None) for x in in_batches(numbers, PAGE)]
        while waiting:
            some, after = waiting.pop()
            try:
                issues = self._nodes(_TIME_LOGS, "issues", project, iids=some, after=after)
            except Refusal as refusal:
                advice = "To do without test hours, set enabled = false under [tracker.test_hours]."
                raise refusal.with_advice(advice) from None
            if len(issues) < len(some) or not all(all(x["timelogs"]["nodes"]) for x in issues):
                raise ServerError(f"{self.place} does not give all time logs of the test issues.")
            for issue in issues:
                logs[issue["iid"]] += issue["timelogs"]["nodes"]
                if (paging := issue["timelogs"]["pageInfo"])["hasNextPage"]:
                    if paging["endCursor"] == after:
                        raise ServerError(f"{self.place} repeats a page of time logs.")
                    waiting.append(([issue["iid"]], paging["endCursor"]))
        return logs

    def has_statuses(self, project: Json) -> bool:
        """GitLab calls this part of its API an experiment, so it is tried before it is relied on."""
        try:
            about = self.get("/version")
            version = tuple(map(int, re.findall(r"\d+", about.get("version", ""))[:2]))
            if not (about.get("enterprise") and version >= _FIRST_WITH_STATUSES):
                return False
            self.cancelling_statuses(project, ["1"])
        except Refusal as refusal:
            log.warning("%s", refusal.with_advice("A bug with the status Won't do counts as fixed."))
            return False
        return True

    def cancelling_statuses(self, project: Json, numbers: Sequence[str]) -> dict[str, str]:
        """The status of each issue that was closed without being done, such as "Won't do"."""
        return {
            item["iid"]: status["name"]
            for some in in_batches(numbers, PAGE)
            for item in self._nodes(_STATUSES, "workItems", project, iids=some)
            for widget in item["widgets"]
            if (status := widget.get("status")) and str(status["category"]).lower().startswith("cancel")
        }

    def _nodes(self, query: str, name: str, project: Json, **variables: Any) -> list[Json]:
        ask = {"query": query, "variables": {"project": project["path_with_namespace"], **variables}}
        answer = self.decoded(self.request("POST", f"{self._site}/api/graphql", body=ask))
        # GraphQL fails with the status 200, and gives null for what the account may not see.
        found = ((answer.get("data") or {}).get("project") or {}).get(name)
        if answer.get("errors") or not found:
            said = self.without_token(" ".join(each["message"] for each in answer.get("errors") or ()))
            problem = f"{self._site}/api/graphql did not give the {name}: {said or 'no cause is named'}"
            # A query that the server does not understand is never run, and so has no data at all.
            raise ServerError(problem) if "data" in answer else Refusal(problem, 200)
        return list(filter(None, found["nodes"]))
