import pytest

from srgm_engine.config.tracker import TrackerSettings


def tracker(preset, api, **more):
    return TrackerSettings.model_validate({"preset": preset, "api": api, **more})


@pytest.mark.parametrize(
    ("api", "link"),
    [
        ("https://example.atlassian.net/", "https://example.atlassian.net/browse/SHOP-12"),
        ("https://example.org:8443/jira/rest/api/2", "https://example.org:8443/jira/browse/SHOP-12"),
        ("https://api.atlassian.com/ex/jira/1a2b", None),
        ("https://API.atlassian.com/ex/jira/1a2b", None),
    ],
)
def test_jira_links_to_its_own_site(api, link):
    assert tracker("jira", api, user="qa@example.org").link_to("SHOP", "SHOP-12") == link


def test_the_users_own_link_comes_first():
    own = {"user": "qa@example.org", "link": "https://example.atlassian.net/browse/{report_id}"}
    gateway = tracker("jira", "https://api.atlassian.com/ex/jira/1a2b", **own)
    assert gateway.link_to("SHOP", "SHOP-12") == "https://example.atlassian.net/browse/SHOP-12"


def test_reports_from_a_file_get_no_link_from_the_api():
    assert tracker("jira", "https://example.org", file="bugs.csv").link_to("SHOP", "12") is None


@pytest.mark.parametrize(
    ("api", "site"),
    [
        ("https://api.github.com/", "https://github.com"),
        ("https://API.github.com", "https://github.com"),
        ("https://api.acme.ghe.com", "https://acme.ghe.com"),
        ("https://git.example.org/api/v3/", "https://git.example.org"),
        ("https://api.example.org/api/v3", "https://api.example.org"),
    ],
)
def test_github_links_to_the_repositorys_issue(api, site):
    one, two = (tracker("github", api, projects=x) for x in (["acme/shop"], ["acme/shop", "acme/app"]))
    assert one.link_to("acme/shop", "12") == f"{site}/acme/shop/issues/12"
    assert two.link_to("acme/app", "acme/app#12") == f"{site}/acme/app/issues/12"


def test_bugs_without_a_project_have_links_too():
    """They have none where release_id = "" makes one release of them all."""
    one, two = (tracker("github", "https://api.github.com", projects=x) for x in (["a/b"], ["a/b", "a/c"]))
    assert one.link_to("", "12") == "https://github.com/a/b/issues/12"
    assert two.link_to("", "a/c#12") == "https://github.com/a/c/issues/12"
    assert two.link_to("", "12") is None


@pytest.mark.parametrize("api", ["https://example.org/gitlab", "https://example.org/gitlab/api/v4/"])
def test_gitlab_links_to_the_projects_issue(api):
    one, two = (tracker("gitlab", api, projects=x) for x in (["a/b/c"], ["a/b/c", "a/d"]))
    assert one.link_to("", "12") == "https://example.org/gitlab/a/b/c/-/issues/12"
    assert two.link_to("a/d", "a/d#12") == "https://example.org/gitlab/a/d/-/issues/12"
    assert tracker("gitlab", api, projects=["278964"]).link_to("278964", "12") is None


def test_azure_devops_links_to_the_work_item():
    two = tracker("azure_devops", "https://dev.azure.com/acme/", projects=["Web Shop", "App"])
    assert two.link_to("Web Shop", "12") == "https://dev.azure.com/acme/Web%20Shop/_workitems/edit/12"
    assert two.link_to("", "12") == "https://dev.azure.com/acme/_workitems/edit/12"
