"""Azure DevOps as documented: a feed that knows nothing of what has left it, and queries with a limit."""

import re
import uuid
from base64 import b64encode
from itertools import count, islice
from urllib.parse import unquote, urlencode

from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply, Service

TOKEN = "azure-secret-token"
_COMMON = "Microsoft.VSTS.Common"
FIELDS = {
    "state": "System.State",
    "reason": "System.Reason",
    "type": "System.WorkItemType",
    "project": "System.TeamProject",
    "title": "System.Title",
    "iteration": "System.IterationPath",
    "area": "System.AreaPath",
    "tags": "System.Tags",
    "created": "System.CreatedDate",
    "changed": "System.ChangedDate",
    "is_deleted": "System.IsDeleted",
    "assigned_to": "System.AssignedTo",
    "resolved_reason": f"{_COMMON}.ResolvedReason",
    "resolved_date": f"{_COMMON}.ResolvedDate",
    "closed_date": f"{_COMMON}.ClosedDate",
    "severity": f"{_COMMON}.Severity",
    "priority": f"{_COMMON}.Priority",
    "found_in": "Microsoft.VSTS.Build.FoundIn",
    "found_in_environment": "Microsoft.VSTS.CMMI.FoundInEnvironment",
    "repro_steps": "Microsoft.VSTS.TCM.ReproSteps",
}
# The type for bugs in each process, and the categories of its states.
PROCESSES = {
    "Agile": (
        "Bug",
        {"New": "Proposed", "Active": "InProgress", "Resolved": "Resolved", "Closed": "Completed"},
    ),
    "CMMI": (
        "Bug",
        {"Proposed": "Proposed", "Active": "InProgress", "Resolved": "Resolved", "Closed": "Completed"},
    ),
    "Scrum": (
        "Bug",
        {
            "New": "Proposed",
            "Approved": "Proposed",
            "Committed": "InProgress",
            "Done": "Completed",
            "Removed": "Removed",
        },
    ),
    "Basic": ("Issue", {"To Do": "Proposed", "Doing": "InProgress", "Done": "Completed"}),
}
_WIQL = re.compile(
    r"SELECT \[System.Id\] FROM WorkItems WHERE \[System.TeamProject\] = @project "
    r"AND \[System.WorkItemType\] IN \((.*)\) AND \[System.Id\] > (\d+) (?:AND \[System.Id\] <= (\d+) )?"
    r"(?:AND \[System.ChangedDate\] > '(.*)' )?ORDER BY \[System.Id\]"
)


def written(at):
    return moment(at).isoformat().replace("+00:00", "Z")


def _list(items):
    return Reply({"count": len(items), "value": items})


class AzureDevOps(Service):
    """Iterations and areas are dicts that the revisions share, so renaming one makes no revision."""

    def __init__(self, root="/acme"):
        super().__init__()
        self.root, self.login = root, f"Basic {b64encode(f':{TOKEN}'.encode()).decode()}"
        self.items, self.feed, self.nodes, self.hidden, self._ids = {}, [], {}, set(), count(1)
        self.version, self.page_size, self.applies_top, self.token_is_in_link_only = 7.1, 1000, True, False
        self.projects, self.other_types = ["Shop"], ["Task", "Epic", "Test Case"]
        # An area without a permission of its own inherits that of the one above it.
        self.denied_areas, self.allowed_areas = set(), set()
        # How many revisions the feed is behind.
        self.lag = 0
        self.use("Agile")

    def use(self, process):
        self.bug_type, states = PROCESSES[process]
        self.states = dict(states)

    def settings(self, folder, **more):
        usual = {"preset": "azure_devops", "api": self.url + self.root, "token": TOKEN, "projects": ["Shop"]}
        return usual | {"cache": folder / "cache"} | more

    def node(self, kind, path, finish=None):
        if (kind, path) not in self.nodes:
            above, _, name = path.rpartition("\\")
            node = self.nodes[kind, path] = {
                "name": name,
                "identifier": str(uuid.uuid4()),
                "parent": above and self.node(kind, above),
                "below": [],
            }
            if above:
                node["parent"]["below"].append(node)
        if finish:
            self.nodes[kind, path]["finish"] = finish
        return self.nodes[kind, path]

    def add(self, created="2024-03-04 10:00", project="Shop", **fields):
        self.items[number := next(self._ids)] = []
        usual = {"type": self.bug_type, "project": project, "state": next(iter(self.states)), "reason": "New"}
        usual |= {"created": written(created), "iteration": project, "area": project, "found_in": "1.0"}
        usual |= {"severity": "3 - Medium", "title": PROSE, "repro_steps": PROSE, "assigned_to": PERSON}
        return self.edit(number, created, **(usual | fields))

    def edit(self, number, at="2024-05-01 10:00", state=None, reason=None, **fields):
        revisions = self.items[number]
        fields |= {"changed": written(at)} | ({"state": state, "reason": reason} if state else {})
        for name, value in fields.items():
            if value and name in ("iteration", "area"):
                fields[name] = self.node(name, value)
            elif value and name.endswith("_date"):
                fields[name] = written(value)
        revisions.append(
            {**(revisions[-1] if revisions else {}), **fields, "id": number, "rev": len(revisions) + 1}
        )
        self.feed.append(revisions[-1])
        return number

    def destroy(self, number):
        del self.items[number]

    def described_path(self, request):
        return (
            re.sub(r"^.*(?=/[^/]+/_apis/)", "/acme", request.path) if "/_apis/wit/" in request.path else None
        )

    def answer(self, request):
        found = re.fullmatch(rf"{self.root}/([^/]+)/_apis/wit/(.*)", request.path)
        if not found and request.path != f"{self.root}/_apis/security/permissionevaluationbatch":
            return Reply(b"<html>Page not found</html>", 404, {"Content-Type": "text/html"})
        if request.headers.get("Authorization") != self.login:
            return Reply(b"<html>Azure DevOps Services | Sign In</html>", 203, {"Content-Type": "text/html"})
        if float(request.query["api-version"]) > self.version:
            message = f"The latest REST API version this server supports is {self.version}."
            return Reply({"message": message, "typeKey": "VssVersionOutOfRangeException"}, 400)
        if not found:
            return Reply({"evaluations": list(map(self._evaluated, request.body["evaluations"]))})
        if not (project := next((x for x in self.projects if x.lower() == unquote(found[1]).lower()), None)):
            return Reply({"message": f"TF200016: The following project does not exist: {found[1]}."}, 404)
        return self._in_project(project, found[2].split("/"), request)

    def _evaluated(self, ask):
        assert (ask["securityNamespaceId"], ask["permissions"]) == (
            "83e28ad4-2d72-4ceb-97b0-c7726d5502c3",
            16,
        )
        areas = (node for (kind, _), node in self.nodes.items() if kind == "area")
        return ask | {"value": any(_token(x) == ask["token"] and self._may_view(x) for x in areas)}

    def _may_view(self, area):
        if not (self.denied_areas and area) or _path(area) in self.allowed_areas:
            return True
        return _path(area) not in self.denied_areas and self._may_view(area["parent"])

    def _in_project(self, project, path, request):
        query = request.query
        match path:
            case ["workitemtypes"]:
                return _list([{"name": name} for name in (self.bug_type, *self.other_types)])
            case ["workitemtypes", _, "states"]:
                return _list([{"name": name, "category": own} for name, own in self.states.items()])
            case ["fields"]:
                return _list([_described(name, reference) for name, reference in FIELDS.items()])
            case ["classificationnodes", "iterations" | "areas" as kinds]:
                return Reply(_tree(self.node(kinds[:-1], project), int(query.get("$depth", 0))))
            case ["reporting", "workitemrevisions"]:
                return self._revisions(project, request)
            case ["wiql"]:
                if "Date]" in request.body["query"] and query.get("timePrecision") != "true":
                    return Reply({"message": "You cannot supply a time with the date."}, 400)
                return self._query(project, request.body["query"], int(query.get("$top", 10**9)))
            case ["workitemsbatch"]:
                ids, fields = request.body["ids"], request.body["fields"]
                assert 0 < len(ids) <= 200
                assert request.body["errorPolicy"] == "omit"
                return _list([_shown(self.items[n][-1], fields) if self._exists(n) else None for n in ids])
            case ["workItems", number, "revisions"]:
                if not self._exists(int(number)):
                    return Reply({"message": f"TF401232: Work item {number} does not exist."}, 404)
                page = self.items[int(number)][int(query["$skip"]) :][: min(int(query["$top"]), 200)]
                return _list([_shown(each, FIELDS.values()) for each in page])

    def _exists(self, number, also_deleted=False):
        is_seen = number in self.items and number not in self.hidden
        is_seen = is_seen and self._may_view(self.items[number][-1]["area"])
        return is_seen and (also_deleted or not self.items[number][-1].get("is_deleted"))

    def _revisions(self, project, request):
        query = request.query
        fields, types = query["fields"].split(","), query["types"].split(",")
        assert set(fields) <= set(FIELDS.values())
        if not (watermark := query.get("continuationToken", "0;0;1").split(";")[0]).isdecimal():
            return Reply({"message": "The continuation token is not valid."}, 400)
        # The filters apply to each revision, so a batch may be short, or even empty, and not the last.
        last = len(self.feed) - self.lag
        end = min(int(watermark) + min(int(query["$maxPageSize"]), self.page_size), last)
        values = [
            _shown(each, fields)
            for each in reversed(self.feed[int(watermark) : end])
            if each["project"] == project
            and each["type"] in types
            and self._exists(each["id"], query.get("includeDeleted") == "true")
        ]
        token = {"continuationToken": f"{end};0;1"}
        link = f"{self.url}{request.path}?{urlencode(query | token)}"
        batch = {"values": values, "nextLink": link, "isLastBatch": end == last}
        return Reply(batch if self.token_is_in_link_only else batch | token)

    def _query(self, project, wiql, top):
        names, after, last, changed_after = _WIQL.fullmatch(wiql).groups()
        types, after, last = re.findall("'(.*?)'", names), int(after), int(last or 10**9)
        found = (
            number
            for number, (*_, now) in self.items.items()
            if after < number <= last
            and now["project"] == project
            and now["type"] in types
            and (not changed_after or moment(now["changed"]) > moment(changed_after))
            and self._exists(number)
        )
        ids = list(islice(found, top if self.applies_top else None))
        if len(ids) > 20_000:
            return Reply(
                {"message": "VS402337: The number of work items returned exceeds the size limit of 20000."},
                400,
            )
        return Reply({"workItems": [{"id": number} for number in ids[:top]]})


def _path(node):
    return f"{_path(node['parent'])}\\{node['name']}" if node["parent"] else node["name"]


def _token(area):
    own = f"vstfs:///Classification/Node/{area['identifier']}"
    return f"{_token(area['parent'])}:{own}" if area["parent"] else own


def _shown(revision, wanted):
    """An empty field is absent."""
    fields = {
        reference: _path(value) if isinstance(value, dict) else value
        for name, reference in FIELDS.items()
        if reference in wanted and (value := revision.get(name)) is not None
    }
    return {"id": revision["id"], "rev": revision["rev"], "fields": fields}


def _described(name, reference):
    kind = "html" if name == "repro_steps" else "string"
    own = {"name": name.replace("_", " ").title(), "referenceName": reference}
    return own | {"type": kind, "isIdentity": name == "assigned_to"}


def _tree(node, depth):
    shown = {"name": node["name"], "path": "\\" + _path(node).replace("\\", "\\Iteration\\", 1)}
    shown["identifier"] = node["identifier"]
    if "finish" in node:
        shown["attributes"] = {"finishDate": f"{node['finish']}T00:00:00Z"}
    if depth and node["below"]:
        shown["children"] = [_tree(each, depth - 1) for each in node["below"]]
    return shown
