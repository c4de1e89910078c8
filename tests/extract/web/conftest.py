import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.conftest import SHARED_DATA
from tests.support.azure_server import AzureDevOps
from tests.support.github_server import GitHub
from tests.support.gitlab_server import GitLab
from tests.support.jira_server import Jira
from tests.support.web import description_in, serving

# `make test-system` puts it there.
GITHUB_DESCRIPTION = Path(sys.prefix) / "api.github.com.json"


def jira_server(is_cloud):
    server = Jira(is_cloud)
    if (path := SHARED_DATA / "jira_cloud_openapi.json").exists():
        server.description = description_in(path)
    return serving(server)


@pytest.fixture(params=["cloud", "data center"])
def jira(request):
    with jira_server(request.param == "cloud") as server:
        yield server


@pytest.fixture
def cloud():
    with jira_server(True) as server:
        yield server


@pytest.fixture
def data_center():
    with jira_server(False) as server:
        yield server


@pytest.fixture(params=["enterprise", pytest.param("described", marks=pytest.mark.system)])
def github(request):
    server = GitHub("/api/v3" if request.param == "enterprise" else "")
    if request.param == "described":
        server.description = description_in(GITHUB_DESCRIPTION)
    with serving(server):
        yield server


@pytest.fixture(params=["keyset", "offsets"])
def gitlab(request):
    with serving(GitLab(has_keyset=request.param == "keyset")) as server:
        yield server


@pytest.fixture
def azure():
    server = AzureDevOps()
    if (path := SHARED_DATA / "azure_devops_openapi.json").exists():
        server.description = description_in(path)
    with serving(server):
        yield server


@pytest.fixture
def waits(monkeypatch):
    """The pauses that a client makes, which take no time."""
    asked = []
    clock = SimpleNamespace(sleep=asked.append, time=time.time)
    monkeypatch.setattr("srgm_engine.runtime.retrying.time", clock)
    return asked
