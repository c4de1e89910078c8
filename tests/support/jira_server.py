"""Jira Cloud or Data Center as documented, awkward ways included: short pages, few fields, visitors."""

import re
from base64 import b64encode
from datetime import UTC, datetime, timedelta, timezone
from functools import partial
from itertools import count

from tests.support.jql import BadJql, parse
from tests.support.web import Reply, Service

USER, TOKEN = "qa@example.org", "jira-secret-token"
PROSE = "Prose that must not be stored"
PERSON = "Account Holder"
_LISTS = ("versions", "fixVersions", "components")
_CLAUSES = {"affectedversion": "versions", "fixversion": "fixVersions", "component": "components"}


def moment(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC) if isinstance(text, str) else text


class Jira(Service):
    """Named things are dicts that their issues share, so renaming one changes no issue's time of update."""

    def __init__(self, is_cloud=True):
        super().__init__()
        self.is_cloud, self.token = is_cloud, TOKEN
        # The time zone of the account, in which it writes and reads times.
        self.zone = timezone(timedelta(hours=-11))
        self.things, self.issues, self.work_changes, self._ids, self._found = {}, {}, [], count(10_000), {}
        self.page_sizes, self.count_error, self.time_tracking, self.bulk_page = [100, 37], 0, True, 3
        # Data Center's result window, and the projects that the account only administers.
        self.window, self.administered = 10_000, set()
        self.fields = [
            _field("versions", "Affects versions", "affectedVersion", type="array", items="version"),
            _field("fixVersions", "Fix versions", "fixVersion", type="array", items="version"),
            _field("priority", "Priority", "priority", type="priority"),
            _field("summary", "Summary", "summary", type="string"),
            _field("description", "Description", "description", type="string"),
            _field("reporter", "Reporter", "reporter", type="user"),
        ]

    def settings(self, folder, **more):
        login = {"user": USER} if self.is_cloud else {}
        return {"preset": "jira", "api": self.url, "token": TOKEN, "cache": folder / "cache", **login, **more}

    def thing(self, kind, name, project=None, **facts):
        key = (kind, project, name)
        if key not in self.things:
            label = "key" if kind == "project" else "value" if kind == "option" else "name"
            self.things[key] = {"id": str(next(self._ids)), label: name}
        self.things[key].update(facts)
        return self.things[key]

    def custom_field(self, name, scope=None, **schema):
        number = next(self._ids)
        self.fields.append(_field(f"customfield_{number}", name, f"cf[{number}]", **schema))
        if scope:
            self.fields[-1]["scope"] = {
                "type": "PROJECT",
                "project": {"id": self.thing("project", scope)["id"]},
            }
        return f"customfield_{number}"

    def add(self, key, created="2024-03-04 10:00", **fields):
        issue = {
            "id": str(next(self._ids)),
            "created": moment(created),
            "changes": [],
            "logs": [],
            "links": [],
        }
        self.issues[issue["id"]] = issue
        usual = {"issuetype": "Bug", "status": "Open", "priority": "Major", "versions": ["1.0"], "labels": []}
        return self.edit(issue, **{"key": key, "updated": moment(created), **usual, **fields})

    def edit(self, issue, **fields):
        issue["key"] = fields.pop("key", None) or issue["key"]
        project = issue["key"].rpartition("-")[0]
        issue |= {"project": self.thing("project", project), "updated": datetime.now(UTC)}
        for name, value in fields.items():
            if name in _LISTS:
                value = [self.thing(name.lower().removeprefix("fix"), each, project) for each in value]
            elif name in ("issuetype", "status", "priority", "resolution") and value:
                value = self.thing(name, value)
            issue[name] = moment(value) if name in ("resolutiondate", "updated") else value
        return issue

    def change(self, issue, at, field, old, new):
        item = {"field": field, "fieldId": field, "fieldtype": "jira"}
        for side, name in (("from", old), ("to", new)):
            item |= {side: self.thing(field, name)["id"], f"{side}String": name} if name else {}
        issue["changes"].append((str(next(self._ids)), moment(at), item))

    def log_work(self, issue, started, seconds, log_id=None):
        """It leaves the issue's time of update alone."""
        entry = {
            "id": str(log_id or next(self._ids)),
            "started": moment(started),
            "timeSpentSeconds": seconds,
        }
        issue["logs"].append(entry)
        self.touch_work("updated", entry)
        return entry

    def touch_work(self, kind, entry):
        at = int(datetime.now(UTC).timestamp() * 1000) + len(self.work_changes)
        self.work_changes.append((kind, int(entry["id"]), at))

    def described_path(self, request):
        # The description at hand leaves out this twin of /worklog/updated.
        path = re.sub(r"^/ex/jira/[^/]+", "", request.path).replace("/worklog/deleted", "/worklog/updated")
        # It lacks the parser of JQL too.
        return path if path.startswith("/rest/api/3") and self.is_cloud and "jql/parse" not in path else None

    def answer(self, request):
        found = re.fullmatch(r"(?:/ex/jira/[^/]+)?/rest/api/(\d)/(.*)", request.path)
        if not found or (found[1] == "3" and not self.is_cloud):
            return Reply(b"<html>Not found</html>", 404, {"Content-Type": "text/html"})
        path, ask = found[2], request.body or request.query
        basic = "Basic " + b64encode(f"{USER}:{self.token}".encode()).decode()
        if request.headers["Authorization"] != (basic if self.is_cloud else f"Bearer {self.token}"):
            nothing = {"search/jql": {"issues": [], "isLast": True}, "search/approximate-count": {"count": 0}}
            failed = {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}
            return Reply(nothing[path], 200, failed) if path in nothing else Reply({}, 401, failed)
        if path == "search" and self.is_cloud:
            return Reply({"errorMessages": ["The requested API has been removed."]}, 410)
        if path == "search" and ask.get("startAt", 0) + ask["maxResults"] > self.window:
            return Reply({"errorMessages": ["Result window is too large."]}, 500)
        try:
            body = self._body(path, ask)
        except BadJql as error:
            return Reply({"errorMessages": [str(error)]}, 400)
        return Reply({"errorMessages": ["Not found."]}, 404) if body is None else Reply(body)

    def _of_kind(self, kind, project=None):
        return [each for key, each in self.things.items() if key[:2] == (kind, project)]

    def _body(self, path, ask):
        projects = [each | {"issueTypes": self._of_kind("issuetype")} for each in self._of_kind("project")]
        start = int(ask.get("startAt", 0))
        match path.split("/"):
            case ["myself"]:
                return {"accountId": "5b10", "displayName": PERSON, "emailAddress": USER}
            case ["field"]:
                return self.fields
            case ["issuetype"]:
                return self._of_kind("issuetype")
            case ["project"] if not self.is_cloud:
                return self._of_kind("project")
            case ["status"]:
                return self._of_kind("status")
            case ["jql", "parse"] if self.is_cloud:
                return {"queries": [{"query": jql, "errors": self._mistakes(jql)} for jql in ask["queries"]]}
            case ["project", "search"]:
                if ask.get("action") == "browse":
                    projects = [each for each in projects if each["key"] not in self.administered]
                return {
                    "values": projects[start : start + 2],
                    "total": len(projects),
                    "isLast": start + 2 >= len(projects),
                }
            case ["project", key]:
                return next((each for each in projects if each["key"] == key), None)
            case ["project", key, "versions"] if key not in self.administered:
                return self._of_kind("versions", key)
            case ["search", "approximate-count"] if self.is_cloud:
                return {"count": max(len(self._matching(ask["jql"])) + self.count_error, 0)}
            case ["search"] | ["search", "jql"]:
                return self._search(ask)
            case ["changelog", "bulkfetch"] if self.is_cloud:
                return self._changelogs(ask)
            case ["issue", issue_id, "worklog"] if self.time_tracking:
                logs = self._logs(self.issues[issue_id])
                return {"startAt": start, "total": len(logs), "worklogs": logs[start : start + 22]}
            case ["issue", issue_id]:
                return {"changelog": self._changelog(self.issues[issue_id], None)}
            case ["worklog", "list"]:
                return [
                    x
                    for issue in self.issues.values()
                    for x in self._logs(issue)
                    if int(x["id"]) in ask["ids"]
                ]
            case ["worklog", kind]:
                later = [x for x in self.work_changes if x[0] == kind and x[2] > int(ask["since"])]
                until = later[:20][-1][2] if later else int(ask["since"])
                values = [{"worklogId": log_id, "updatedTime": at} for _, log_id, at in later[:20]]
                link = f"https://site.invalid/rest/api/3/worklog/{kind}?since={until}"
                return {"values": values, "until": until, "lastPage": len(later) <= 20, "nextPage": link}

    def _mistakes(self, jql):
        try:
            parse(jql, partial(self._values_of, is_strict=True))
        except BadJql as error:
            return [str(error)]
        return []

    def _values_of(self, clause, is_strict=False):
        names = {name.lower(): each["id"] for each in self.fields for name in each["clauseNames"]}
        field = (names | _CLAUSES).get(clause, clause)
        if field == "updated":
            return lambda issue: [f"{issue['updated'].astimezone(self.zone):%Y-%m-%d %H:%M}"]
        if field not in (*names.values(), *_LISTS, "id", "project", "issuetype", "labels", "status"):
            if self.is_cloud and not is_strict:
                return lambda issue: []
            raise BadJql(f"Field '{clause}' does not exist or you do not have permission to view it.")

        def read(issue):
            own = issue.get(field) or []
            own = own if isinstance(own, list) else [own]
            return [
                str(x).lower() for each in own for x in (each.values() if isinstance(each, dict) else [each])
            ]

        return read

    def _matching(self, jql):
        test, is_descending = parse(jql, self._values_of)
        among = self.issues.values()
        if listed := re.match(r"id in \((.*?)\)", jql):
            if absent := set(listed[1].split(", ")) - self.issues.keys():
                raise BadJql(f"A value with ID '{min(absent)}' does not exist for the field 'id'.")
            among = [self.issues[key] for key in listed[1].split(", ")]
        if after := re.search(r" AND id > (\d+)", jql):
            # It finds that issue, and compares the numbers of the keys in its project.
            if after[1] not in self.issues:
                raise BadJql(f"An issue with id '{after[1]}' does not exist for field 'id'.")
            among = [x for x in among if x["project"] is self.issues[after[1]]["project"]]
        if "ORDER BY id" in jql:
            return sorted(filter(test, among), key=lambda x: (x["project"]["key"], int(x["id"])))
        return sorted(filter(test, among), key=lambda x: (x["created"], x["key"]), reverse=is_descending)

    def _search(self, ask):
        fields, start = ask.get("fields", ["id"]), int(ask.get("nextPageToken") or ask.get("startAt", 0))
        if not (start and self.is_cloud):
            self._found[ask["jql"]] = self._matching(ask["jql"])
        found = self._found[ask["jql"]]
        # A page may be short, and still not the last.
        size = self.page_sizes[len(self.requests) % len(self.page_sizes)]
        size *= (50 if self.is_cloud else 10) if fields == ["id"] else 1
        page = found[start : start + min(size, ask.get("maxResults", 50))]
        issues = [{"id": x["id"]} if fields == ["id"] else self._shown(x, fields) for x in page]
        if self.is_cloud:
            end = start + len(page)
            return {"issues": issues, "isLast": end >= len(found)} | (
                {"nextPageToken": str(end)} if end < len(found) else {}
            )
        for shown, issue in zip(issues, page, strict=True):
            shown |= {"changelog": self._changelog(issue, 2)} if "changelog" in ask.get("expand", ()) else {}
        return {"issues": issues, "startAt": start, "total": len(found)}

    def _written(self, at):
        return at.astimezone(self.zone).strftime("%Y-%m-%dT%H:%M:%S.000%z")

    def _shown(self, issue, fields):
        values = {"summary": PROSE} | issue
        if "worklog" in fields:
            logs = self._logs(issue)
            values["timespent"] = sum(each["timeSpentSeconds"] for each in logs) or None
            values["worklog"] = {"total": len(logs), "worklogs": logs[:20]} if self.time_tracking else None
        values["issuelinks"] = [
            {
                "type": {"outward": word},
                side: {"id": other["id"], "key": other["key"], "fields": {"summary": PROSE}},
            }
            for word, side, other in issue["links"]
            if other["id"] in self.issues
        ]
        own = {name: values.get(name) for name in fields}
        own = {name: self._written(x) if isinstance(x, datetime) else x for name, x in own.items()}
        return {"id": issue["id"], "key": issue["key"], "fields": own}

    def link(self, issue, word, other):
        issue["links"].append((word, "outwardIssue", other))
        other["links"].append((word, "inwardIssue", issue))

    def _logs(self, issue):
        about = {"issueId": issue["id"], "author": {"displayName": PERSON}}
        return [each | about | {"started": self._written(each["started"])} for each in issue["logs"]]

    def _history(self, change):
        return {
            "id": change[0],
            "created": self._written(change[1]),
            "items": [change[2]],
            "author": {"displayName": PERSON},
        }

    def _changelog(self, issue, most):
        return {
            "total": len(issue["changes"]),
            "histories": list(map(self._history, issue["changes"][:most])),
        }

    def _changelogs(self, ask):
        assert 0 < len(ask["issueIdsOrKeys"]) <= 1000
        changes = sorted(
            (change[1], key, change[0], change)
            for key in ask["issueIdsOrKeys"]
            for change in self.issues[key]["changes"]
            if change[2]["fieldId"] in ask["fieldIds"]
        )
        start = int(ask.get("nextPageToken", 0))
        end = start + self.bulk_page
        logs = [
            {"issueId": key, "changeHistories": [self._history(x)]} for _, key, _, x in changes[start:end]
        ]
        return {"issueChangeLogs": logs} | ({"nextPageToken": str(end)} if end < len(changes) else {})


def _field(field_id, name, clause, **schema):
    return {"id": field_id, "name": name, "clauseNames": [clause], "schema": schema}
