"""The trackers that can be read through a web API: what each offers, and how its addresses are formed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from srgm_engine.config.links import link_to

# The value of `api`, and the project's name.
Location = tuple[str, str]


@dataclass(frozen=True)
class WebService:
    # The class that reads it. It is named and not imported, as other sources need no HTTP library.
    source: str
    # From `api`, a project and a report's id, the address of the report's page.
    link: Callable[[str, str, str], str | None]
    # From the origin and the path of a project's page, each place that the project could have.
    locate: Callable[[str, str], Iterator[Location]]
    # What in the address of a page rules out the other services.
    sign: str
    # The form of a project's name, and an example. Without them, `projects` is optional.
    project_form: str | None = None
    project_example: str = ""
    # Whether the preset also has queries for the tracker's own database.
    has_database: bool = False
    has_test_hours: bool = False
    has_tags: bool = False


def _jira_link(api: str, project: str, report_id: str) -> str | None:
    # Atlassian's gateway for scoped tokens serves no pages.
    is_gateway = "//api.atlassian.com/" in api.lower()
    return None if is_gateway else link_to(api + "/browse/{report_id}", project, report_id)


def _github_link(api: str, project: str, report_id: str) -> str | None:
    site = re.sub(r"(?i)(?<=//)api\.(?=github\.com$|.*\.ghe\.com$)|/api/v3$", "", api)
    repository, _, number = report_id.rpartition("#")
    return link_to(site + "/{project}/issues/{report_id}", repository or project, number)


def gitlab_site(api: str) -> str:
    return re.sub(r"(?i)/api/v4$", "", api)


def _gitlab_link(api: str, project: str, report_id: str) -> str | None:
    path, _, number = report_id.rpartition("#")
    if (project := path or project).isdecimal():
        # A page's address needs the project's path, which its id does not tell.
        return None
    return link_to(gitlab_site(api) + "/{project}/-/issues/{report_id}", project, number)


def _azure_link(api: str, project: str, report_id: str) -> str | None:
    return link_to(api + "/{project}" * bool(project) + "/_workitems/edit/{report_id}", project, report_id)


def _locate_jira(origin: str, path: str) -> Iterator[Location]:
    if found := re.match(r"(.*?)/(?:browse|projects)/([A-Za-z]\w*)(?:-\d+)?(?:/|$)", path):
        # Cloud's pages lie under /jira/software, and its API does not.
        root = re.sub(r"/jira/(?:software|core|servicedesk)(?:/c)?$", "", found[1])
        yield origin + root, found[2].upper()


def _locate_github(origin: str, path: str) -> Iterator[Location]:
    if found := re.match(r"/(?!orgs/|users/)([\w-]+/[\w.-]+?)(?:\.git)?(?:/|$)", path):
        hosted = re.fullmatch(r"https://(?:www\.)?(github\.com|.*\.ghe\.com)", origin)
        yield f"https://api.{hosted[1]}" if hosted else f"{origin}/api/v3", found[1]


def _locate_gitlab(origin: str, path: str) -> Iterator[Location]:
    parts = re.sub(r"/-/.*|\.git$|/(?:issues|milestones)(?:/\d+)?$", "", path).split("/")
    # A company's own server may lie under a path, such as /gitlab.
    for start in (1,) if origin == "https://gitlab.com" else (1, 2):
        if len(parts) - start >= 2 and "groups" not in parts[1 : start + 1]:
            yield f"{origin}{'/'.join(parts[:start])}/api/v4", "/".join(parts[start:])


def _locate_azure(origin: str, path: str) -> Iterator[Location]:
    parts = re.sub(r"/_.*", "", path).split("/")
    is_in_host = origin.endswith(".visualstudio.com") and parts[1:2] != ["DefaultCollection"]
    # Before the project come the organisation, or a server's collection. A team may follow it.
    is_hosted = origin == "https://dev.azure.com" or origin.endswith(".visualstudio.com")
    positions = [1] if is_in_host else [3] if parts[1:2] == ["tfs"] else [2] if is_hosted else [2, 3]
    for position in (each for each in positions if each < len(parts)):
        yield origin + "/".join(parts[:position]), unquote(parts[position])


WEB_SERVICES = {
    "jira": WebService(
        "srgm_engine.extract.web.jira.source:JiraSource",
        _jira_link,
        _locate_jira,
        sign=r"//[^/]*(?:\.atlassian\.net|\bjira\b)|/(?:browse|projects)/(?-i:[A-Z][A-Z\d_]+)\b",
        has_database=True,
        has_test_hours=True,
    ),
    "github": WebService(
        "srgm_engine.extract.web.github.source:GitHubSource",
        _github_link,
        _locate_github,
        sign=r"//[^/]*(?:\bgithub\b|\.ghe\.com)",
        project_form=r"[\w-]+/(?!\.+$)[\w.-]+",
        project_example="owner/name",
        has_tags=True,
    ),
    "gitlab": WebService(
        "srgm_engine.extract.web.gitlab.source:GitLabSource",
        _gitlab_link,
        _locate_gitlab,
        sign=r"//[^/]*\bgitlab\b|/-/",
        project_form=r"\d+|\w[\w.-]*(?:/(?!\.+(?:/|$))[\w.-]+)+",
        project_example="group/name",
        has_test_hours=True,
        has_tags=True,
    ),
    "azure_devops": WebService(
        "srgm_engine.extract.web.azure_devops.source:AzureDevOpsSource",
        _azure_link,
        _locate_azure,
        sign=r"//[^/]*(?:dev\.azure\.com|\.visualstudio\.com)|/tfs/|/_(?:workitems|boards|backlogs|git|queries)\b",
        project_form=r"(?!\.+$)[^/\\]+",
        project_example="Shop",
    ),
}
