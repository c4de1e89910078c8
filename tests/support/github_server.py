"""GitHub's issues as documented: pull requests among them, links for paging, and no word of deletions."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count
from urllib.parse import urlencode

from tests.support.jira_server import PERSON, PROSE, moment
from tests.support.web import Reply, Service

TOKEN = "github-secret-token"


def written(at):
    return at and f"{moment(at):%Y-%m-%dT%H:%M:%SZ}"


class GitHub(Service):
    """Labels, milestones and types are dicts that their issues share."""

    def __init__(self, root=""):
        super().__init__()
        self.root, self.token, self.can_search = root, TOKEN, True
        self.issues, self.things, self.renamed, self.gone = defaultdict(dict), {}, {}, {}
        self.page_sizes, self._ids, self._numbers = [100, 61], count(1), defaultdict(lambda: count(1))
        self._listed, self.still_indexed, self.events = [], [], {}
        # None stands for a token that may not read them.
        self.releases = None

    def settings(self, folder, **more):
        usual = {"preset": "github", "api": self.url + self.root, "token": TOKEN, "projects": ["acme/shop"]}
        return usual | {"cache": folder / "cache"} | more

    def thing(self, kind, name, repository="acme/shop", **facts):
        if (key := (kind, repository, name)) not in self.things:
            own = {"title": name, "state": "open", "due_on": None, "closed_at": None}
            self.things[key] = {"id": next(self._ids), **(own if kind == "milestone" else {"name": name})}
        self.things[key].update(facts)
        return self.things[key]

    def add(self, created="2024-03-04 10:00", repository="acme/shop", **fields):
        number = next(self._numbers[repository])
        issue = {"id": next(self._ids), "number": number, "created_at": written(created), "closed_at": None}
        issue |= {"title": PROSE, "body": PROSE, "user": {"login": PERSON}, "state": "open"}
        self.issues[repository][number] = issue
        usual = {"labels": ["bug"], "milestone": "1.0", "updated_at": written(created)}
        return self.edit(issue, repository, **(usual | fields))

    def edit(self, issue, repository="acme/shop", closed=None, **fields):
        issue["updated_at"] = written(datetime.now(UTC))
        if closed:
            issue |= {"state": "closed", "closed_at": written(closed), "state_reason": "completed"}
        for name, value in fields.items():
            if name == "labels":
                value = [self.thing("label", each, repository) for each in value]
            elif name in ("milestone", "type") and value:
                value = self.thing(name, value, repository)
            issue[name] = value
        return issue

    def remove(self, issue, repository="acme/shop", status=410):
        del self.issues[repository][issue["number"]]
        self.gone[repository, issue["number"]] = status

    def transfer(self, issue, source, target):
        """It keeps its times."""
        self.remove(issue, source, 301)
        issue["number"] = next(self._numbers[target])
        self.issues[target][issue["number"]] = issue
        self.edit(issue, target, labels=["bug"], milestone="1.0", updated_at=issue["updated_at"])

    def described_path(self, request):
        # The server's own links are not described.
        return (
            None
            if "/repositories/" in request.path or request.path.endswith("/events")
            else request.path.removeprefix(self.root)
        )

    def answer(self, request):
        if request.headers.get("Authorization") not in (None, f"Bearer {self.token}"):
            return Reply({"message": "Bad credentials"}, 401)
        path = request.path.removeprefix(self.root) if request.path.startswith(self.root) else ""
        if linked := re.fullmatch(r"/repositories/(\d+)(.*)", path):
            path = f"/repos/{list(self.issues)[int(linked[1])]}{linked[2]}"
        reply = self._reply(path, request.query) or Reply({"message": "Not Found"}, 404)
        if self.description and reply.status == 200 and not path.endswith("/events"):
            reply = replace(
                reply, body=self.description.filled(reply.body, self.description.reply_schema(path))
            )
        return reply

    def _reply(self, path, query):
        match path.split("/")[1:]:
            case ["user"]:
                return Reply(_USER)
            case ["search", "issues"]:
                return self._search(query) if self.can_search else Reply({"message": "Unavailable"}, 422)
            case ["orgs", _, "issue-fields"]:
                return Reply(
                    [x | {"data_type": "text"} for key, x in self.things.items() if key[0] == "field"]
                )
            case ["repos", owner, name, *rest]:
                if (repository := f"{owner}/{name}") in self.renamed:
                    link = self._link(self.renamed[repository], rest)
                    return Reply({"message": "Moved Permanently"}, 301, {"Location": link})
                return self._in_repository(repository, rest, query) if repository in self.issues else None

    def _link(self, repository, rest):
        return "/".join([f"{self.url}{self.root}/repositories/{list(self.issues).index(repository)}", *rest])

    def _in_repository(self, repository, rest, query):
        issues, state = self.issues[repository], query.get("state", "open")
        match rest:
            case []:
                return Reply({"id": list(self.issues).index(repository), "full_name": repository})
            case ["releases"]:
                return Reply({"message": "Not Found"}, 404) if self.releases is None else Reply(self.releases)
            case ["issues", number, "events"]:
                return Reply([{"event": name} for name in self.events.get(int(number), ())])
            case ["issues", number]:
                if status := self.gone.get((repository, int(number))):
                    return Reply(
                        {"message": "Gone"}, status, {"Location": self._link(repository, ["issues", "1"])}
                    )
                return Reply(issues[int(number)]) if int(number) in issues else None
            case ["issues"]:
                if "after" not in query:
                    order = f"{query.get('sort', 'created')}_at"
                    self._listed = sorted(
                        (
                            x
                            for x in issues.values()
                            if state in ("all", x["state"]) and x["updated_at"] >= query.get("since", "")
                        ),
                        key=lambda x: x[order],
                        reverse=query.get("direction", "desc") == "desc",
                    )
                items = self._listed
            case [kind]:
                own = [x for key, x in self.things.items() if key[:2] == (kind[:-1], repository)]
                items = [x for x in own if state in ("all", x.get("state", state))]
        if "page" in query:
            return Reply(
                {"message": "Pagination with the page parameter is not supported for large datasets."}, 422
            )
        start = int(query.get("after", 0))
        end = start + min(
            int(query.get("per_page", 30)), self.page_sizes[len(self.requests) % len(self.page_sizes)]
        )
        link = f"{self._link(repository, rest)}?{urlencode(query | {'after': end})}"
        return Reply(items[start:end], headers={"Link": f'<{link}>; rel="next"'} if end < len(items) else {})

    def _search(self, query):
        terms = dict(term.split(":", 1) for term in query["q"].split())
        assert terms["is"] == "issue"
        first, last = terms.get("created", "..9").replace("<=", "..").split("..")
        found = [
            issue
            for issue in (*self.issues[terms["repo"]].values(), *self.still_indexed)
            if first <= issue["created_at"] <= last
            and "pull_request" not in issue
            and not issue.get("unindexed")
        ]
        items = found[: int(query.get("per_page", 30))]
        return Reply({"total_count": len(found), "incomplete_results": False, "items": items})


_USER = {
    **dict.fromkeys(("id", "public_repos", "public_gists", "followers", "following"), 1),
    **dict.fromkeys(("gravatar_id", "name", "company", "blog", "location", "email", "hireable", "bio")),
    **dict.fromkeys(("created_at", "updated_at"), "2024-01-01T00:00:00Z"),
    **{
        f"{name}url": "https://example.org"
        for name in (
            *("", "avatar_", "events_", "followers_", "following_", "gists_", "html_", "organizations_"),
            *("received_events_", "repos_", "starred_", "subscriptions_"),
        )
    },
    "login": "qa-bot",
    "node_id": "U1",
    "user_view_type": "public",
    "type": "User",
    "site_admin": False,
}
