"""The token, certificates, proxies, retries and the deadline, and the commands on top of them."""

import select
import socket
import socketserver
import ssl
import threading
from base64 import b64encode
from contextlib import contextmanager
from datetime import timedelta

import pytest
import trustme

from srgm_engine.errors import SrgmError
from tests.support import github_server
from tests.support.extracting import extracted, stored_in
from tests.support.jira_server import TOKEN, USER, Jira, moment
from tests.support.site import HEADLINE_ONLY
from tests.support.web import Reply, Service, serving


@pytest.fixture
def shop(cloud, site, monkeypatch):
    cloud.description = None
    for number in range(1, 251):
        cloud.add(f"SHOP-{number}", moment("2024-01-01 10:00") + timedelta(hours=number**1.4))
    monkeypatch.setenv("SRGM_TRACKER__TOKEN", f"{TOKEN}\n")
    site.config.write_text(
        f'[tracker]\npreset = "jira"\napi = "{cloud.url}"\nuser = "{USER}"\nprojects = ["SHOP"]\n'
        f"[run]\nretry_delay_seconds = 0\n{HEADLINE_ONLY}"
    )
    return cloud


def test_check_shows_the_login_and_the_likely_fields_and_writes_nothing(shop, site, srgm):
    found_in = shop.custom_field("Found in", type="string")
    shop.add("SHOP-300", versions=[], **{found_in: "1.0"})
    shop.add("APP-1")
    text = " ".join(srgm("check").split())
    assert f"Logged in to Jira Cloud as Account Holder ({USER}). It sees the projects 'SHOP', 'APP'." in text
    assert 'how many of the 251 bugs have them: - "Affects versions" (versions): 250' in text
    assert f'"Found in" ({found_in}): 1 ' in text
    assert [path.name for path in site.folder.iterdir()] == ["srgm.toml"]
    assert text.count("Reading all 251 bugs") == 1


def test_check_lists_the_fields_when_the_usual_one_is_empty(shop, srgm):
    for issue in shop.issues.values():
        shop.edit(issue, versions=[], fixVersions=["1.0"])
    text = " ".join(srgm("check", status=2).split())
    assert '"Fix versions" (fixVersions): 250' in text
    assert "250 of 250 reports name no version" in text


def test_check_on_github_shows_the_login_and_the_likely_labels(github, site, srgm):
    github.add(labels=["bug", "found in 1.0", "severity/high"])
    api = github.url + github.root
    site.config.write_text(
        f'[tracker]\npreset = "github"\napi = "{api}"\nprojects = "acme/shop"\n'
        f'token = "{github_server.TOKEN}"'
    )
    text = " ".join(srgm("check").split())
    assert "Logged in to GitHub as qa-bot. It sees 1 issues and 1 milestones in acme/shop." in text
    assert all(f"'{way}': 1" in text for way in ("milestone", "label:found in *", "label:severity/*"))


def test_a_refused_login_is_tried_once(shop, srgm):
    shop.token = "a newer one"
    assert "has expired" in srgm("check", status=1)
    assert len(shop.requests) == 1


@pytest.mark.slow
def test_a_read_that_fails_midway_publishes_nothing_and_shows_no_token(shop, site, srgm, monkeypatch):
    first = srgm("run", "--direct", "--as-of", "2024-05-06")
    assert "Reading all 250 bugs" in first
    assert " of 250 bugs." in first
    before = site.current_rows()
    assert "Reading all" not in srgm("run", "--direct", "--as-of", "2024-05-06")
    assert "Reading all" in srgm("run", "--direct", "--as-of", "2024-05-06", "--full")
    for issue in shop.issues.values():
        shop.edit(issue, priority="Low")

    def fail(request):
        if (request.body or {}).get("nextPageToken"):
            return Reply({"errorMessages": [f"No: {request.headers['Authorization']} {TOKEN}"]}, 500)

    shop.trap = fail
    text = srgm("run", "--direct", "--as-of", "2024-05-06", status=1)
    assert "answered 500 to /rest/api/3/search/jql: No: Basic *** ***" in text
    assert site.current_rows() == before
    written = [path.read_bytes().decode("latin-1") for path in site.folder.rglob("*") if path.is_file()]
    (site.folder / "tracker-cache").rename(site.folder / "cache")
    everything = "".join([first, text, stored_in(site.folder), *written])
    assert TOKEN not in everything
    assert b64encode(f"{USER}:{TOKEN}".encode()).decode() not in everything


@pytest.mark.slow
def test_a_cache_that_cannot_be_written_costs_only_time(shop, site, srgm):
    (site.folder / "tracker-cache").write_text("")
    assert "so the next run reads all again" in srgm("run", "--direct", "--as-of", "2024-05-06")


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        (Reply({}, 429, {"Retry-After": "7", "RateLimit-Reason": "jira-burst-based"}), [7]),
        (Reply({}, 503, {"Retry-After": "30"}), [30]),
        (Reply({}, 429), [1]),
        (Reply(b"<html>Bad gateway</html>", 502), [0]),
        ("drop", [0]),
    ],
)
def test_a_request_is_repeated_after_the_pause_that_is_asked(cloud, tmp_path, waits, reply, expected):
    cloud.add("SHOP-1")
    cloud.once("bulkfetch", reply)
    assert len(extracted(**cloud.settings(tmp_path)).reports) == 1
    assert waits == expected


def test_no_wait_passes_the_deadline(shop, srgm, waits, monkeypatch):
    shop.once("search/jql", Reply({}, 429, {"Retry-After": "3600"}))
    monkeypatch.setenv("SRGM_RUN__DEADLINE_MINUTES", "30")
    text = srgm("run", "--direct", status=1)
    assert "has reached its rate limit, and waiting 3,600 s would pass the deadline of 30 minutes" in text
    assert waits == []


@pytest.mark.parametrize("way", ["redirect", "link"])
def test_the_token_goes_to_no_other_host(github, tmp_path, way):
    github.add()
    with serving(Service()) as other:
        redirect = Reply({}, 302, {"Location": f"{other.url}/issues"})
        link = Reply([], headers={"Link": f'<{other.url}/issues>; rel="next"'})
        github.once("shop/issues", redirect if way == "redirect" else link)
        with pytest.raises(
            SrgmError, match=f"points to another host, {other.url}, which is not sent the token"
        ):
            extracted(**github.settings(tmp_path))
    assert other.requests == []


@contextmanager
def tunnel():
    """A proxy that notes what it is asked. It connects only to this machine."""
    asked = []

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            asked.append(b"".join(iter(self.rfile.readline, b"\r\n")).decode())
            with socket.create_connection(("127.0.0.1", int(asked[-1].split()[1].split(":")[1]))) as far:
                self.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
                ends = {self.request: far, far: self.request}
                while data := (ready := select.select(list(ends), [], [])[0][0]).recv(65_536):
                    ends[ready].sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_address[1]}", asked
        server.shutdown()


@pytest.mark.slow
def test_certificates_are_verified_also_through_a_proxy(tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(ca_file := tmp_path / "company.pem")
    with serving(Jira(), tls) as jira, tunnel() as (proxy, asked):
        jira.add("SHOP-1")
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("https_proxy", proxy)
        with pytest.raises(
            SrgmError, match=r"certificate that cannot be verified.*ca_file under \[tracker\]"
        ):
            extracted(**jira.settings(tmp_path))
        assert jira.requests == []
        assert len(extracted(**jira.settings(tmp_path, ca_file=ca_file)).reports) == 1
        monkeypatch.setenv("SSL_CERT_FILE", str(ca_file))
        assert len(extracted(**jira.settings(tmp_path)).reports) == 1
    assert len(asked) == 3
    assert all(head.startswith("CONNECT") and "Authorization" not in head for head in asked)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('preset = "jira"\napi = "http://jira.invalid"', "use https://"),
        ('preset = "jira"\napi = "https://qa:s3cret@jira.invalid"', "the login goes into user and token"),
        ('preset = "jira"\napi = "jira.invalid"', "not a web address"),
        ('preset = "jira"\napi = "https://shop.atlassian.net"', "Jira Cloud needs user"),
        ('preset = "jira"\napi = "https://jira.invalid"\ntoken = "s3cret two"', "copy it again"),
        ('preset = "jira"\napi = "https://jira.invalid"', "needs a token"),
        ('preset = "jira"\napi = "https://jira.invalid"\nurl = "sqlite:///a.db"', "either api or url"),
        ('api = "https://jira.invalid"', 'needs preset = "jira", "github", "gitlab" or "azure_devops"'),
        ('preset = "github"\napi = "https://github.com/acme/shop"', "write https://api.github.com"),
        ('preset = "github"\napi = "https://git.invalid"\nprojects = ["shop"]', "owner/name"),
        ('preset = "github"\napi = "https://git.invalid"\nprojects = ["acme/.."]', "owner/name"),
        ('preset = "gitlab"\napi = "https://git.invalid"\nprojects = ["acme/../x"]', "group/name"),
        ('preset = "azure_devops"\napi = "https://git.invalid/acme"', 'projects = ["Shop"]'),
        ('preset = "azure"\napi = "https://git.invalid/acme"', '"gitlab", "azure_devops"'),
        ('file = "a.csv"\nreports.labels = ["bug"]', "for bugs, set bug_types"),
        ('file = "a.csv"\nreports.jql = "a = b"', "jql applies to"),
        ('preset = "jira"\napi = "https://jira.invalid"\nreports.query = "a = b"', "JQL is jql"),
        ('preset = "jira"\napi = "https://jira.invalid"\nreports.jql = "a = b) OR (c = d"', "has no partner"),
    ],
)
def test_a_wrong_setting_is_refused_before_any_request(site, srgm, lines, message):
    site.config.write_text(f"[tracker]\n{lines}\n")
    text = srgm("check", status=2)
    assert message in text
    assert "s3cret" not in text
