"""GitLab as documented: moved and confidential issues, both kinds of paging, and no word of deletions."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import UTC, datetime
from functools import cache
from itertools import count, islice
from urllib.parse import unquote, urlencode

from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply, Service

TOKEN = "gitlab-secret-token"
GUEST, REPORTER = 10, 20
_SCHEMA = """
type Query { project(fullPath: ID!): Project }
type Project {
  issues(iids: [String!], first: Int): Issues
  workItems(iids: [String!], first: Int): WorkItems
}
type Issues { nodes: [Issue] }
type Issue { iid: String!, timelogs(first: Int, after: String): Timelogs! }
type Timelogs { nodes: [Timelog], pageInfo: PageInfo! }
type Timelog { id: ID!, spentAt: String, timeSpent: Int! }
type PageInfo { hasNextPage: Boolean!, endCursor: String }
type WorkItems { nodes: [WorkItem] }
type WorkItem { iid: String!, widgets: [WorkItemWidget!] }
interface WorkItemWidget { type: String }
type WorkItemWidgetLabels implements WorkItemWidget { type: String }
type WorkItemWidgetStatus implements WorkItemWidget { type: String, status: Status }
type Status { name: String, category: String }
"""


@cache
def _schema():
    from graphql import build_schema

    return build_schema(_SCHEMA)


def written(at):
    """The database keeps microseconds, and a reply shows milliseconds."""
    return at and moment(at).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _order(issue):
    return issue["created"], issue["id"]


class GitLab(Service):
    """Labels and milestones are dicts that their issues share, so editing one changes no time of update."""

    def __init__(self, has_keyset=True, root=""):
        super().__init__()
        self.has_keyset, self.root, self.token = has_keyset, root, TOKEN
        self.issues, self.things, self.renamed = defaultdict(dict), {}, {}
        self.role, self.is_invited, self.can_count, self.page_size = REPORTER, False, True, 100
        self.version = {"version": "18.5.0" if has_keyset else "16.0.1", "enterprise": False}
        self.releases, self.tags = [], []
        self._ids, self._numbers, self._sorted = count(1), defaultdict(lambda: count(1)), {}

    def settings(self, folder, **more):
        usual = {"preset": "gitlab", "api": self.url + self.root, "token": TOKEN, "projects": ["acme/shop"]}
        return usual | {"cache": folder / "cache"} | more

    def thing(self, kind, name, project="acme/shop", **facts):
        if (key := (kind, project, name)) not in self.things:
            own = {"title": name, "state": "active", "due_date": None, "updated_at": written("2024-01-01")}
            self.things[key] = {"id": next(self._ids), **(own if kind == "milestone" else {"name": name})}
        self.things[key].update(facts)
        return self.things[key]

    def add(self, created="2024-03-04 10:00", project="acme/shop", **fields):
        issue = {"id": next(self._ids), "iid": next(self._numbers[project]), "project": project, "logs": []}
        self.issues[project][issue["iid"]] = issue | {"created": moment(created), "state": "opened"}
        self._sorted.clear()
        usual = {"labels": ["type::bug"], "milestone": "1.0", "updated": moment(created)}
        return self.edit(self.issues[project][issue["iid"]], **(usual | fields))

    def edit(self, issue, **fields):
        issue["updated"] = datetime.now(UTC)
        if fields.get("closed"):
            issue["state"] = "closed"
        for name, value in fields.items():
            if name == "labels":
                value = [self.thing("label", each, issue["project"]) for each in value]
            elif name == "milestone" and isinstance(value, str):
                value = self.thing(name, value, issue["project"])
            issue[name] = value
        return issue

    def remove(self, issue):
        del self.issues[issue["project"]][issue["iid"]]
        self._sorted.clear()

    def move(self, issue, target):
        """The copy keeps its times, and the issue stays behind."""
        copy = self.add(issue["created"], target, updated=issue["updated"])
        self.edit(issue, closed=datetime.now(UTC), moved_to_id=copy["id"])
        return copy

    def spend(self, issue, at, hours):
        entry = {"id": f"gid://gitlab/Timelog/{next(self._ids)}", "spentAt": written(at)}
        self.edit(issue, logs=[*issue["logs"], entry | {"timeSpent": round(hours * 3600)}])

    def answer(self, request):
        if not request.path.startswith(f"{self.root}/api/") or "/api/v3/" in request.path:
            return Reply(b"<html>Not Found</html>", 404, {"Content-Type": "text/html"})
        path = request.path.removeprefix(self.root)
        is_graphql = path == "/api/graphql"
        login = request.headers.get("Authorization" if is_graphql else "PRIVATE-TOKEN")
        if login != "Bearer " * is_graphql + self.token:
            return Reply({"error": "invalid_token", "error_description": "Token is expired."}, 401)
        if is_graphql:
            return self._graphql(request.body)
        return self._rest(path.removeprefix("/api/v4"), request) or Reply({"message": "404 Not Found"}, 404)

    def _id_of(self, project):
        return 100 + list(self.issues).index(project)

    def _rest(self, path, request):
        match path.split("/")[1:]:
            case ["user"]:
                return Reply({"id": 7, "username": "qa-bot", "name": PERSON})
            case ["version"]:
                return Reply(self.version)
            case ["projects", name, *rest]:
                if target := self.renamed.get(name := unquote(name)):
                    link = f"{self.url}{self.root}/api/v4/projects/{self._id_of(target)}"
                    return Reply({"message": "Moved"}, 301, {"Location": link})
                project = next((x for x in self.issues if name.lower() in (x, str(self._id_of(x)))), None)
                return project and self._in_project(project, rest, request)

    def _in_project(self, project, rest, request):
        match rest:
            case []:
                access = None if self.is_invited else {"access_level": self.role}
                permissions = {"project_access": None, "group_access": access}
                about = {"id": self._id_of(project), "path_with_namespace": project}
                return Reply(about | {"permissions": permissions})
            case ["members", "all", "7"]:
                return Reply({"access_level": self.role})
            case ["issues_statistics"] if self.can_count:
                counts = {"all": sum(1 for _ in self._found(project, request.query))}
                return Reply({"statistics": {"counts": counts}})
            case ["issues"]:
                return self._issues(project, request)
            case ["milestones"]:
                return self._page(
                    [x for key, x in self.things.items() if key[:2] == ("milestone", project)], request
                )
            case ["releases"] | ["repository", "tags"]:
                items = self.releases if rest == ["releases"] else self.tags
                return (
                    Reply({"message": "403 Forbidden"}, 403) if items is None else self._page(items, request)
                )

    def _found(self, project, query):
        if "iids[]" in query:
            own = self.issues[project]
            issues = sorted((own[int(n)] for n in query["iids[]"] if int(n) in own), key=_order)
        else:
            if project not in self._sorted:
                self._sorted[project] = sorted(self.issues[project].values(), key=_order)
            issues = self._sorted[project]
        times = {
            name: datetime.fromisoformat(x)
            for name, x in query.items()
            if name.endswith(("_after", "_before"))
        }
        first, end = 0, len(issues)
        if "created_after" in times:
            first = bisect_left(issues, times["created_after"], key=lambda each: each["created"])
        if "created_before" in times:
            end = bisect_right(issues, times["created_before"], key=lambda each: each["created"])
        if "cursor" in query:
            at, number = query["cursor"].split()
            first = bisect_right(issues, (datetime.fromisoformat(at), int(number)), key=_order)
        for issue in map(issues.__getitem__, range(first, end)):
            if self._is_visible(issue) and issue["updated"] >= times.get("updated_after", issue["updated"]):
                yield issue

    def _is_visible(self, issue):
        is_there = self.issues[issue["project"]].get(issue["iid"]) is issue
        return is_there and not issue.get("hidden") and (self.role > GUEST or not issue.get("confidential"))

    def _issues(self, project, request):
        query, found = request.query, self._found(project, request.query)
        if (query.get("order_by"), query.get("sort")) != ("created_at", "asc"):
            return Reply({"error": "order_by does not have a valid value"}, 400)
        if self.has_keyset and query.get("pagination") == "keyset":
            page = list(islice(found, min(int(query["per_page"]), self.page_size) + 1))
            reply = Reply(page[: self.page_size])
            if len(page) > self.page_size:
                reply.headers = self._link(
                    request, cursor=f"{page[-2]['created'].isoformat()} {page[-2]['id']}"
                )
        else:
            reply = self._page(found, request)
        if reply.status == 200:
            reply.body = [
                self._shown(each, query.get("with_labels_details") == "true") for each in reply.body
            ]
        return reply

    def _page(self, items, request):
        number, size = (
            int(request.query.get("page", 1)),
            min(int(request.query.get("per_page", 20)), self.page_size),
        )
        if number * size > 50_000:
            return Reply({"error": "Offset pagination has a maximum allowed offset of 50000"}, 405)
        page = list(islice(items, (number - 1) * size, number * size + 1))
        return Reply(page[:size], headers=self._link(request, page=number + 1) if len(page) > size else {})

    def _link(self, request, **changes):
        return {
            "Link": f'<{self.url}{request.path}?{urlencode(request.query | changes, doseq=True)}>; rel="next"'
        }

    def _shown(self, issue, with_label_details):
        original, link = issue.get("duplicate_of"), None
        if original and self._is_visible(original):
            link = f"{self.url}/api/v4/projects/{self._id_of(original['project'])}/issues/{original['iid']}"
        return {
            **{name: issue.get(name) for name in ("id", "iid", "state", "milestone", "moved_to_id")},
            **{f"{name}_at": written(issue.get(name)) for name in ("created", "updated", "closed")},
            "title": issue.get("title", PROSE),
            "description": PROSE,
            "author": {"name": PERSON},
            "labels": issue["labels"] if with_label_details else [each["name"] for each in issue["labels"]],
            "issue_type": issue.get("issue_type", "issue"),
            "severity": "UNKNOWN",
            "time_stats": {"total_time_spent": sum(each["timeSpent"] for each in issue["logs"])},
            "_links": {"closed_as_duplicate_of": link},
        }

    def _graphql(self, ask):
        from graphql import graphql_sync

        def node(issue):
            def timelogs(info, first, after=None):
                start = int(after or 0)
                paging = {"hasNextPage": start + first < len(issue["logs"]), "endCursor": str(start + first)}
                return {"nodes": issue["logs"][start : start + first], "pageInfo": paging}

            status = {"__typename": "WorkItemWidgetStatus", "status": issue.get("status")}
            widgets = [{"__typename": "WorkItemWidgetLabels"}, status]
            return {"iid": str(issue["iid"]), "timelogs": timelogs, "widgets": widgets}

        def project(info, fullPath):
            def issues(info, iids, first):
                return {"nodes": list(map(node, self._found(fullPath, {"iids[]": iids})))[: min(first, 100)]}

            return {"issues": issues, "workItems": issues} if fullPath in self.issues else None

        result = graphql_sync(_schema(), ask["query"], {"project": project}, variable_values=ask["variables"])
        assert not result.errors
        return Reply(result.formatted)
