"""GitHub's REST API, and Enterprise Server's."""

import re
from typing import cast

import httpx

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.connections.https import retry_after
from srgm_engine.errors import ServerError
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.web.client import Client, Json, Refusal


class GitHubClient(Client):
    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        headers = {"Accept": "application/vnd.github+json", "X-GitHub-Api-Version": "2022-11-28"}
        if tracker.token:
            headers["Authorization"] = f"Bearer {tracker.token.get_secret_value()}"
        super().__init__(tracker, reading, headers)

    def _pause_asked(self, reply: httpx.Response, times_asked: int) -> float | None:
        """A 403 is a rate limit only if it says so."""
        if reply.status_code not in (403, 429) or retry_after(reply, self.now):
            return super()._pause_asked(reply, times_asked)
        reset = reply.headers.get("x-ratelimit-reset", "")
        if reply.headers.get("x-ratelimit-remaining") == "0" and reset.isdecimal():
            return int(reset) - self.now + 1
        is_limit = reply.status_code == 429 or "rate limit" in reply.text.lower()
        return 60 * 2.0**times_asked if is_limit else None

    def labels(self, repository: str) -> list[Json]:
        try:
            return self.whole_list(f"/repos/{repository}/labels")
        except Refusal:
            return []

    def field_names(self, repository: str) -> dict[int, str]:
        """Only an organisation has issue fields, and a token may not be allowed to list them."""
        fields = self.get_or_none(f"/orgs/{repository.split('/')[0]}/issue-fields")
        return {each["id"]: each["name"] for each in fields or ()}

    def issue(self, repository: str, number: str, *, is_known: bool = True) -> Json | None:
        """None when it was deleted or transferred. An unknown number may be a forbidden pull request."""
        absent = [301, 404, 410] if is_known else [301, 403, 404, 410]
        return cast(Json | None, self.get_or_none(f"/repos/{repository}/issues/{number}", absent))

    def is_discussion(self, repository: str, issue: Json) -> bool:
        """A converted issue stays in the list, locked for no stated reason. Only its events tell."""
        if re.search(r"/discussions/\d+$", issue.get("html_url") or ""):
            return True
        if not issue.get("locked") or issue.get("active_lock_reason"):
            return False
        try:
            events = self.whole_list(f"/repos/{repository}/issues/{issue['number']}/events")
        except Refusal as refusal:
            if refusal.status not in (404, 410):
                raise
            return refusal.status == 410
        return any(each["event"] == "converted_to_discussion" for each in events)

    def search(self, query: str, most: int) -> tuple[int, list[Json]] | None:
        """How many issues fit, and the first of them. None when the search is off, or gave up."""
        try:
            found = self.get("/search/issues", q=query, per_page=most)
        except (Refusal, ServerError):
            return None
        return None if found.get("incomplete_results") else (found["total_count"], found["items"])
