"""`srgm init URL`, and the commands that follow it."""

import tomllib
from base64 import b64encode
from datetime import date, timedelta
from functools import partial

import pytest

from srgm_engine.check.service_config import places_of
from srgm_engine.errors import InputError
from tests.support import azure_server, github_server, gitlab_server, jira_server
from tests.support.extracting import stored_in
from tests.support.web import Reply, Service, serving

AZURE, GITLAB = "https://dev.azure.com/acme", "https://gitlab.com/api/v4"
enterprise = pytest.mark.parametrize("github", ["enterprise"], indirect=True)
one_gitlab = pytest.mark.parametrize("gitlab", ["keyset"], indirect=True)


def days_ago(days):
    return str(date.today() - timedelta(days=days))


@pytest.mark.parametrize(
    ("address", "preset", "api", "project"),
    [
        ("https://acme.atlassian.net/browse/SHOP-12", "jira", "https://acme.atlassian.net", "SHOP"),
        (
            "https://acme.atlassian.net/jira/software/c/projects/SHOP/boards/1?a=b",
            "jira",
            "https://acme.atlassian.net",
            "SHOP",
        ),
        ("https://example.org/jira/projects/SHOP/issues/SHOP-1", "jira", "https://example.org/jira", "SHOP"),
        (
            "https://GitHub.com/acme/shop.js/issues?q=is%3Aopen",
            "github",
            "https://api.github.com",
            "acme/shop.js",
        ),
        ("https://github.com/projects/SHOP.git", "github", "https://api.github.com", "projects/SHOP"),
        ("https://acme.ghe.com/acme/shop/", "github", "https://api.acme.ghe.com", "acme/shop"),
        ("https://github.example.org/acme/shop", "github", "https://github.example.org/api/v3", "acme/shop"),
        ("https://gitlab.com/acme/web/shop/-/work_items/12", "gitlab", GITLAB, "acme/web/shop"),
        ("https://oauth2:s3cret@gitlab.com/acme/shop.git", "gitlab", GITLAB, "acme/shop"),
        (
            "https://example.org:8443/acme/shop/-/issues",
            "gitlab",
            "https://example.org:8443/api/v4",
            "acme/shop",
        ),
        (
            "https://dev.azure.com/acme/Web%20Shop/_boards/board/t/Team/Stories",
            "azure_devops",
            AZURE,
            "Web Shop",
        ),
        ("https://acme@dev.azure.com/acme/Shop/_git/shop", "azure_devops", AZURE, "Shop"),
        (
            "https://acme.visualstudio.com/Shop/_workitems/edit/1",
            "azure_devops",
            "https://acme.visualstudio.com",
            "Shop",
        ),
        (
            "https://example.org/tfs/Main/Shop/Team/_backlogs",
            "azure_devops",
            "https://example.org/tfs/Main",
            "Shop",
        ),
    ],
)
def test_an_address_gives_the_service_the_api_and_the_project(address, preset, api, project):
    assert places_of(address, None) == [(preset, api, project)]


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("https://gitlab.com/groups/acme/-/issues", "names no project"),
        ("https://github.com/orgs/acme/projects/3", "names no project"),
        ("https://github.com/acme", "names no project"),
        ("https://dev.azure.com/acme", "names no project"),
        ("https://acme.atlassian.net/jira/your-work", "names no project"),
        ("http://gitlab.example.org/acme/shop", "use https://"),
    ],
)
def test_an_address_without_a_project_is_refused(address, message):
    with pytest.raises(InputError, match=message):
        places_of(address, None)


@pytest.fixture
def init(site, srgm, monkeypatch):
    def call(address, token, *options, status=0):
        site.config.unlink(missing_ok=True)
        monkeypatch.setenv("SRGM_TRACKER__TOKEN", token)
        said = srgm("init", address, *options, status=status)
        assert site.config.exists() == (status == 0)
        assert not token or token not in said + (site.config.read_text() if status == 0 else "")
        return said if status else tomllib.loads(site.config.read_text())

    return call


def test_without_a_token_it_writes_what_the_address_tells(init):
    tracker = init("https://acme.atlassian.invalid/browse/SHOP", "")["tracker"]
    assert tracker == {"preset": "jira", "api": "https://acme.atlassian.invalid", "projects": ["SHOP"]}
    assert "add --preset with one of github, gitlab" in init("https://git.invalid/acme/shop", "", status=2)
    assert init("https://git.invalid/acme/shop", "", "--preset", "gitlab")["tracker"]["preset"] == "gitlab"


@enterprise
@one_gitlab
def test_a_companys_own_server_is_asked_what_it_is(init, github, gitlab, azure):
    github.add()
    gitlab.root = "/code"
    gitlab.add()
    azure.add()
    for address, token, preset, api in (
        (f"{github.url}/acme/shop", github_server.TOKEN, "github", f"{github.url}/api/v3"),
        (f"{gitlab.url}/code/acme/shop", gitlab_server.TOKEN, "gitlab", f"{gitlab.url}/code/api/v4"),
        (f"{azure.url}/acme/Shop", azure_server.TOKEN, "azure_devops", f"{azure.url}/acme"),
    ):
        tracker = init(address, token)["tracker"]
        assert (tracker["preset"], tracker["api"]) == (preset, api)
    assert "has expired" in init(f"{azure.url}/acme/Shop", "an-old-one", status=1)
    assert "or the token may not see it" in init(
        f"{gitlab.url}/code/acme/shpo", gitlab_server.TOKEN, status=2
    )


def test_jira_clouds_unknown_words_are_asked_for(init, cloud):
    cloud.add("SHOP-1", priority="P1")
    written = init(f"{cloud.url}/browse/SHOP-1", jira_server.TOKEN, "--user", jira_server.USER)
    assert written["tracker"]["user"] == jira_server.USER
    assert written["classify"]["severities"] == {"P1": "?"}


def test_the_basic_process_is_only_asked_which_type_is_a_bug(init, azure, site, srgm):
    azure.use("Basic")
    azure.add(found_in=None, severity=None, priority=1)
    init(f"{azure.url}/acme/Shop/_workitems", azure_server.TOKEN)
    text = site.config.read_text()
    assert "The Basic process has no Bug" in text
    site.config.write_text(text.replace('\nbug_types = "?"', '\nbug_types = ["Issue"]'))
    assert "level 3, counted" in srgm("check")


@pytest.fixture(params=["gitlab", "azure_devops"])
def team(request, azure):
    """A team that names no versions: its server, page and token, and the link to its one critical bug."""
    filed = [days_ago(day) for day in range(300, 0, -5)]
    if request.param == "azure_devops":
        for day in filed:
            azure.edit(azure.add(day, found_in=None), day, "Closed", "Fixed and verified")
        azure.add(days_ago(3), found_in=None, severity="1 - Critical", iteration="Shop\\1.1\\Sprint 9")
        azure.node("iteration", "Shop\\1.0", days_ago(100))
        azure.node("iteration", "Shop\\1.1", days_ago(-20))
        yield azure, f"{azure.url}/acme/Shop", azure_server.TOKEN, "/_workitems/edit/61"
        return
    with serving(gitlab_server.GitLab()) as gitlab:
        for day in filed:
            gitlab.add(day, closed=day, milestone=None, labels=["bug", "severity::2"])
        gitlab.add(days_ago(3), milestone="1.1", labels=["bug", "severity::1"])
        gitlab.thing("milestone", "1.1", due_date=days_ago(-20))
        gitlab.releases = [{"tag_name": "v1.0", "released_at": f"{days_ago(100)}T12:00:00Z"}]
        yield gitlab, f"{gitlab.url}/acme/shop", gitlab_server.TOKEN, "/-/issues/61"


@pytest.mark.slow
def test_from_an_address_to_a_named_blocker_and_through_a_failed_night(team, init, site, srgm, waits):
    server, page, token, link = team
    written = init(page, token)
    assert written["tracker"]["assign_by"] == "date"
    assert written["criteria"] == {
        "like_past_releases": True,
        "max_open_critical": "?",
        "max_open_must_fix": 0,
    }
    text = site.config.read_text()
    for key, answer in (("max_open_critical", 0), ('"severity::1"', 3), ('"severity::2"', 2)):
        text = text.replace(f'{key} = "?"', f"{key} = {answer}")
    site.config.write_text(text)
    said = srgm("check") + srgm("run", "--direct")
    assert "Reading all" not in said
    assert page + link in srgm("gate", "1.1", "--format", "markdown", status=1)
    assert site.query("SELECT report_id, is_must_fix, is_blocking FROM open_reports") == [("61", True, True)]

    def at_the_end(failure, request):
        return failure(request) if request.path.endswith(("milestones", "iterations")) else None

    before = site.current_rows()
    with serving(Service()) as other:
        for failure in (
            lambda request: Reply({"message": f"No: {dict(request.headers)}"}, 500),
            lambda request: Reply({}, 302, {"Location": f"{other.url}/elsewhere"}),
        ):
            server.trap = partial(at_the_end, failure)
            said += srgm("run", "--direct", status=1)
            assert site.current_rows() == before
    assert other.requests == []
    files = [path.read_bytes().decode("latin-1") for path in site.folder.rglob("*") if path.is_file()]
    (site.folder / "tracker-cache").rename(site.folder / "cache")
    everything = "".join([said, stored_in(site.folder), *files])
    assert "Authorization" in everything
    assert token not in everything
    assert b64encode(f":{token}".encode()).decode() not in everything
