"""The work item API of Azure DevOps Services and Server."""

import re
from base64 import b64encode
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import count, pairwise
from typing import Any, Literal
from urllib.parse import quote

import httpx

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.web.client import NEW_TOKEN, Client, Json, Refusal, in_batches, required_token

# Those of the service, and of the servers 2022, 2020 and 2019. All that is used here is the same in each.
_VERSIONS = ("7.1", "7.0", "6.0", "5.0")
_REVISIONS_A_PAGE, ITEMS_A_PAGE = 1000, 200
# A query fails if it has more than 20,000 results.
_IDS_A_QUERY, _TOO_MANY = 19_999, "VS402337"
_DEEPEST_NODE = 14
# The security namespace of areas, and its bit for "View work items in this node".
_VIEW_WORK_ITEMS = {"securityNamespaceId": "83e28ad4-2d72-4ceb-97b0-c7726d5502c3", "permissions": 16}
_SIGN_IN = re.compile(r"(?i)sign-?in|//login\.|\.vssps\.")


class _TokenRefusedError(SrgmError):
    pass


class AzureDevOpsClient(Client):
    def __init__(self, tracker: TrackerSettings, reading: Reading) -> None:
        token = required_token(tracker)
        is_from_entra = bool(re.fullmatch(r"eyJ[\w-]+\.[\w-]+\.[\w-]+", token))
        login = f"Bearer {token}" if is_from_entra else f"Basic {b64encode(f':{token}'.encode()).decode()}"
        headers = {"Authorization": login, "Accept": "application/json", "X-TFS-FedAuthRedirect": "Suppress"}
        super().__init__(tracker, reading, headers)
        self._versions = list(_VERSIONS)

    def _check_login(self, reply: httpx.Response) -> None:
        # A bad token may get the sign-in page itself, with the status 203, or a redirect to it.
        is_sent_to_sign_in = reply.has_redirect_location and _SIGN_IN.search(reply.headers["Location"])
        if reply.status_code in (203, 401) or is_sent_to_sign_in:
            raise _TokenRefusedError(
                f"{self.place} refused the token (status {reply.status_code}): it has expired, is wrong, or "
                f"lacks the scope Work Items (Read) for this organisation. {NEW_TOKEN}"
            )

    def call(self, project: str, path: str, query: Mapping[str, Any] | None = None, body: Any = None) -> Json:
        return self._call(f"/{quote(project, safe='')}/_apis/wit/{path}", query, body)

    def _call(self, address: str, query: Mapping[str, Any] | None, body: Any) -> Json:
        while True:
            parameters = {**(query or {}), "api-version": self._versions[0]}
            reply = self.request("POST" if body else "GET", address, parameters, body, expected=[400])
            if reply.status_code == 200:
                return dict(self.decoded(reply))
            if "VssVersionOutOfRange" not in reply.text or len(self._versions) == 1:
                raise Refusal(self._error_text(reply), 400)
            del self._versions[0]

    def work_item_types(self, project: str) -> list[Json]:
        return list(self.call(project, "workitemtypes")["value"])

    def tree(self, project: str, kind: Literal["areas", "iterations"]) -> Json:
        return self.call(project, f"classificationnodes/{kind}", {"$depth": _DEEPEST_NODE})

    def may_view_work_items(self, area_tokens: Sequence[str]) -> set[str] | None:
        """The areas, by their security tokens, whose work items we see. None if the server does not tell."""
        allowed = set[str]()
        for some in in_batches(area_tokens, ITEMS_A_PAGE):
            ask = {"evaluations": [_VIEW_WORK_ITEMS | {"token": token} for token in some]}
            try:
                answers = self._call("/_apis/security/permissionevaluationbatch", None, ask)["evaluations"]
            except (Refusal, _TokenRefusedError):
                return None
            allowed.update(each["token"].casefold() for each in answers if each.get("value"))
        return {token for token in area_tokens if token.casefold() in allowed}

    def state_categories(self, project: str, work_item_type: Json) -> dict[str, str]:
        """By state. None are known where an older server does not tell."""
        try:
            path = f"workitemtypes/{quote(work_item_type['name'], safe='')}/states"
            states = work_item_type.get("states") or self.call(project, path)["value"]
        except Refusal:
            return {}
        return {each["name"]: each["category"] for each in states if each.get("category")}

    def feed(
        self, project: str, types: Sequence[str], fields: Sequence[str], watermark: str | None
    ) -> Iterator[tuple[list[Json], str | None]]:
        """The batches of revisions after the watermark, each with the watermark at its end."""
        ask: Json = {"fields": ",".join(fields), "types": ",".join(types), "includeDeleted": True}
        seen = {watermark}
        while True:
            start = {"continuationToken": watermark} if watermark else {}
            query = ask | start | {"$maxPageSize": _REVISIONS_A_PAGE}
            batch = self.call(project, "reporting/workitemrevisions", query)
            # Some servers give it only as a part of the link, which may name another host.
            linked = httpx.URL(batch.get("nextLink") or "").params.get("continuationToken")
            watermark = batch.get("continuationToken") or linked or watermark
            if watermark in seen and not batch["isLastBatch"]:
                raise ServerError(f"{self.place} repeats a batch of revisions.")
            yield batch["values"], watermark
            if batch["isLastBatch"]:
                return
            seen.add(watermark)

    def ids(
        self, project: str, types: Sequence[str], expected: Collection[str], changed_after: str | None = None
    ) -> set[str]:
        """Those of the work items that now have these types. `expected` only helps to divide the query."""
        query = partial(self._query, project, types, changed_after=changed_after)
        found = set[int]()
        try:
            while new := set(query(max(found, default=0))) - found:
                found |= new
        except Refusal as refusal:
            if _TOO_MANY not in str(refusal):
                raise
            # This server counts the results before it applies $top.
            limits = sorted(map(int, expected))[_IDS_A_QUERY // 2 :: _IDS_A_QUERY // 2]
            for after, last in pairwise([0, *limits, None]):
                found.update(query(after or 0, last))
        return set(map(str, found))

    def count_up_to_a_limit(self, project: str, work_item_type: str) -> int:
        try:
            return len(self._query(project, [work_item_type], 0))
        except Refusal as refusal:
            if _TOO_MANY not in str(refusal):
                raise
            return _IDS_A_QUERY

    def _query(
        self,
        project: str,
        types: Sequence[str],
        after: int,
        last: int | None = None,
        changed_after: str | None = None,
    ) -> list[int]:
        names = ", ".join("'" + name.replace("'", "''") + "'" for name in types)
        wiql = (
            "SELECT [System.Id] FROM WorkItems WHERE [System.TeamProject] = @project "
            f"AND [System.WorkItemType] IN ({names}) AND [System.Id] > {after} "
            + f"AND [System.Id] <= {last} " * (last is not None)
            + f"AND [System.ChangedDate] > '{changed_after}' " * bool(changed_after)
            + "ORDER BY [System.Id]"
        )
        answer = self.call(project, "wiql", {"$top": _IDS_A_QUERY, "timePrecision": True}, {"query": wiql})
        return [each["id"] for each in answer["workItems"]]

    def work_items(self, project: str, ids: Sequence[str], fields: Sequence[str]) -> Iterator[Json]:
        """Those that exist, as they are now."""
        for some in in_batches(ids, ITEMS_A_PAGE):
            ask = {"ids": list(map(int, some)), "fields": fields, "errorPolicy": "omit"}
            yield from filter(None, self.call(project, "workitemsbatch", body=ask)["value"])

    def revisions(self, project: str, item_id: str) -> Iterator[Json]:
        for start in count(0, ITEMS_A_PAGE):
            query = {"$top": ITEMS_A_PAGE, "$skip": start}
            yield from (page := self.call(project, f"workItems/{item_id}/revisions", query)["value"])
            if len(page) < ITEMS_A_PAGE:
                return
