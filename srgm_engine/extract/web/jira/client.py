"""Jira's REST API, version 3 on Cloud and 2 on Data Center. Every list comes back whole, or not at all."""

import json
import logging
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, cast
from urllib.parse import quote

import httpx

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.web.client import NEW_TOKEN, Client, Json, Refusal, in_batches, required_token
from srgm_engine.extract.web.source import require_all

log = logging.getLogger(__name__)

_IDS_A_PAGE, _ISSUES_A_PAGE, _MOST_IN_BULK = 5000, 100, 1000


class JiraClient(Client):
    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        token, self.is_cloud = required_token(tracker), bool(tracker.user)
        login = f"Basic {b64encode(f'{tracker.user}:{token}'.encode()).decode()}"
        headers = {
            "Authorization": login if self.is_cloud else f"Bearer {token}",
            "Accept": "application/json",
            # Cloud would otherwise translate its words into the account's language.
            "Accept-Language": "en",
            "X-Force-Accept-Language": "true",
        }
        super().__init__(tracker, reading, headers)
        # The keys of the projects that are searched.
        self.project_keys: Sequence[str] = ()
        self.root = f"/rest/api/{3 if self.is_cloud else 2}"

    def _check_login(self, reply: httpx.Response) -> None:
        # A search with an expired token succeeds, as a visitor's.
        reason = reply.headers.get("X-Seraph-LoginReason", "")
        is_visitor = reply.headers.get("X-AUSERNAME") == "anonymous" and reply.status_code == 200
        if reply.status_code == 401 and "scope" in reply.text:
            raise SrgmError(
                f"{self._error_text(reply)}. The token needs the scopes read:jira-work and read:jira-user."
            )
        if reply.status_code == 401 or is_visitor or "AUTHENTICAT" in reason:
            raise SrgmError(
                f"{self.place} refused the login: the token is wrong or has expired. {NEW_TOKEN} {self._hint}"
            )

    @property
    def _hint(self) -> str:
        if self.is_cloud:
            return (
                "Data Center takes no user. A Cloud token with scopes needs "
                'api = "https://api.atlassian.com/ex/jira/CLOUD-ID".'
            )
        return "Jira Cloud also needs user under [tracker]."

    def myself(self) -> Json:
        try:
            return dict(self.get(f"{self.root}/myself"))
        except Refusal as refusal:
            raise refusal.with_advice(f"Check api under [tracker]. {self._hint}") from None

    def project(self, key: str) -> Json | None:
        # A name that is no key would otherwise reach another path.
        if not key.strip("."):
            return None
        path = f"{self.root}/project/{quote(key.upper(), safe='')}"
        return cast(Json | None, self.get_or_none(path, (400, 404), expand="issueTypes"))

    def projects(self) -> list[Json]:
        """Those whose issues the account may see. Cloud would also list those that it only administers."""
        if self.is_cloud:
            return self._by_offset(
                f"{self.root}/project/search", "values", expand="issueTypes", action="browse"
            )
        return list(self.get(f"{self.root}/project"))

    def statuses(self) -> dict[str, Json]:
        """By id; none if the account may not list them."""
        return {each["id"]: each for each in self.get_or_none(f"{self.root}/status") or ()}

    def mistakes_in(self, jql: str) -> list[str]:
        """Cloud's search takes a misspelt field for one that matches nothing. Data Center's refuses it."""
        if not self.is_cloud:
            return []
        path, ask = f"{self.root}/jql/parse", {"queries": [jql]}
        reply = self.request("POST", path, {"validation": "strict"}, ask, expected=[403, 404])
        if reply.status_code != 200:
            log.warning("%s will not check the JQL, so a misspelt field would match nothing.", self.place)
            return []
        return [
            self.without_token(x) for each in self.decoded(reply)["queries"] for x in each.get("errors") or ()
        ]

    def count(self, jql: str) -> int:
        if self.is_cloud:
            return int(self._searched("search/approximate-count", jql)["count"])
        return int(self._searched("search", jql, maxResults=0, fields=["id"])["total"])

    def search(
        self, jql: str, fields: Sequence[str], count: int | None, *, history: bool = False, order: str = "ASC"
    ) -> Iterator[list[Json]]:
        """The pages. `count` is the server's own, which they must reach."""
        ask: Json = {"fields": fields, "maxResults": _IDS_A_PAGE if fields == ["id"] else _ISSUES_A_PAGE}
        if not self.is_cloud:
            yield from self._search_by_id(jql, ask | ({"expand": ["changelog"]} if history else {}))
            return
        # New issues then come last, and move no others to another page.
        jql = f"{jql} ORDER BY created {order}, key {order}"
        tokens, ids = set[str](), set[str]()
        while True:
            page = self._searched("search/jql", jql, **ask)
            ids.update(issue["id"] for issue in page["issues"])
            yield page["issues"]
            if not (token := page.get("nextPageToken")) or token in tokens:
                break
            tokens.add(token)
            ask["nextPageToken"] = token
        if count is not None:
            broke_off = bool(token) or page.get("isLast") is False
            require_all(len(ids), count, self.place, "issues for a search", exactly=broke_off)

    def _search_by_id(self, jql: str, ask: Json) -> Iterator[list[Json]]:
        """Data Center fails at an offset beyond 10,000, so each page starts after the last one's id.

        It may compare ids only within a project, so a long search goes through them one at a time.
        """
        parts = [jql]
        if len(self.project_keys) > 1:
            page = self._searched("search", f"{jql} ORDER BY id ASC", **ask)
            if len(page["issues"]) >= page["total"]:
                yield page["issues"]
                return
            parts = [
                f"{jql} AND project in ({json.dumps(key, ensure_ascii=False)})" for key in self.project_keys
            ]
        for part in parts:
            after, seen = "", set[str]()
            while True:
                page = self._searched("search", f"{part}{after} ORDER BY id ASC", **ask)
                ids = [issue["id"] for issue in page["issues"]]
                if not seen.isdisjoint(ids):
                    raise ServerError(f"{self.place} repeats a page of a search.")
                seen.update(ids)
                yield page["issues"]
                if not ids or len(ids) >= page["total"]:
                    counted = len(seen) + page["total"] - len(ids)
                    require_all(len(seen), counted, self.place, "issues for a search", exactly=True)
                    break
                after = f" AND id > {ids[-1]}"

    def _searched(self, path: str, jql: str, **ask: Any) -> Json:
        try:
            page: Json = self.post(f"{self.root}/{path}", jql=jql, **ask)
        except Refusal as refusal:
            if refusal.status == 410:
                raise SrgmError(f"{refusal} {self._hint}") from None
            # An issue that was deleted a moment ago makes a search for its id an error.
            names_ids = jql.startswith("id in") or " AND id > " in jql
            kind = ServerError if names_ids else InputError if refusal.status == 400 else SrgmError
            raise kind(f"{refusal} The JQL was: {jql[:300]}") from None
        if warnings := page.get("warnings") or page.get("warningMessages"):
            words = " ".join(x.get("message", str(x)) if isinstance(x, dict) else x for x in warnings)
            raise SrgmError(
                f"{self.place} warns that a search may be incomplete: {self.without_token(words)}"
            )
        return {"issues": []} | page

    def histories(self, issues: Sequence[Json]) -> dict[str, list[Json]]:
        """By issue id, at least its changes of status and resolution."""
        if not self.is_cloud:
            return {issue["id"]: self._whole_changelog(issue) for issue in issues}
        found: dict[str, dict[str, Json]] = defaultdict(dict)
        for some in in_batches([issue["id"] for issue in issues], _MOST_IN_BULK):
            ask: Json = {"issueIdsOrKeys": some, "fieldIds": ["status", "resolution"], "maxResults": 10_000}
            tokens = set[str]()
            while True:
                page = self.post(f"{self.root}/changelog/bulkfetch", **ask)
                for own in page.get("issueChangeLogs") or ():
                    found[own["issueId"]] |= {
                        x.get("id") or str(x): x for x in own.get("changeHistories") or ()
                    }
                if not (token := page.get("nextPageToken")):
                    break
                if token in tokens:
                    raise ServerError(f"{self.place} repeats a page of its change log.")
                tokens.add(token)
                ask["nextPageToken"] = token
        return {issue: list(changes.values()) for issue, changes in found.items()}

    def _whole_changelog(self, issue: Json) -> list[Json]:
        log = issue["changelog"]
        if len(log["histories"]) < log.get("total", 0):
            whole = self.get(f"{self.root}/issue/{issue['id']}", fields="created", expand="changelog")
            log = whole["changelog"]
            require_all(
                len(log["histories"]), log["total"], self.place, f"changes of {issue['key']}", exactly=True
            )
        return list(log["histories"])

    def worklogs(self, issue: Json) -> list[Json]:
        """A search gives the first 20, or none if the field is hidden."""
        fields = issue["fields"]
        first = fields.get("worklog") or {"worklogs": [], "total": 1 if fields.get("timespent") else 0}
        if len(first["worklogs"]) >= first["total"]:
            return list(first["worklogs"])
        try:
            return self._by_offset(f"{self.root}/issue/{issue['id']}/worklog", "worklogs")
        except Refusal as refusal:
            raise SrgmError(
                f"{refusal} If time tracking is off, set enabled = false under [tracker.test_hours]."
            ) from None

    def changed_worklogs(self, kind: str, since: float) -> set[str]:
        """The ids of those that were "updated" or "deleted", in any project."""
        found, start = set[str](), int(since * 1000)
        while True:
            page = self.get(f"{self.root}/worklog/{kind}", since=start)
            found.update(str(each["worklogId"]) for each in page["values"])
            if page.get("lastPage", True):
                return found
            # Its link names the site, which a token with scopes cannot use.
            following = int(httpx.URL(page.get("nextPage") or "").params.get("since", page["until"]))
            if following <= start:
                raise Refusal(f"{self.place} repeats a page of its work logs.", 200)
            start = following

    def issues_of_worklogs(self, ids: Sequence[str]) -> set[str]:
        return {
            str(each["issueId"])
            for some in in_batches(ids, _MOST_IN_BULK)
            for each in self.post(f"{self.root}/worklog/list", ids=list(map(int, some)))
        }

    def _by_offset(self, path: str, name: str, **parameters: Any) -> list[Json]:
        found: dict[str, Json] = {}
        while True:
            page, before = self.get(path, startAt=len(found), **parameters), len(found)
            found |= {each["id"]: each for each in page[name]}
            total = page.get("total", len(found))
            if len(found) == before or (len(found) >= total and page.get("isLast", True)):
                require_all(len(found), total, self.place, f"entries at {path}", exactly=True)
                return list(found.values())
