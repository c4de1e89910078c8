"""A warehouse, and a Superset into which the dashboard is imported as the how-to says."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import httpx
import psycopg
import pytest
import sqlalchemy as sa

from srgm_engine.demo.folder import prepare_demo
from tests.support.postgres import running_postgres
from tests.support.site import Site, engine_for

ROOT = Path(__file__).parents[2]
HOW_TO = ROOT / "docs" / "how-to" / "import-the-dashboard.md"
PASSWORD = secrets.token_hex()
LINK = "https://tracker.example.org/show?view=full&id={report_id}"
MARKUP = '<img src=x onerror="document.title = 1"> &amp; more'
# Superset's pages ask outside hosts for a tracking pixel.
LOOPBACK_ONLY = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync", "--no-proxy-server"),
    *("--disable-background-networking", "--disable-component-update"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def succeed(finished):
    assert finished.returncode == 0, finished.stdout + finished.stderr


@pytest.fixture(scope="session")
def superset_venv():
    if not (folder := os.environ.get("TEST_SUPERSET_VENV")):
        pytest.skip("run by `make test-superset`")
    return Path(folder)


def add_blockers(site, monday):
    """Gives the demo titles, links and fix versions, and its held-back release a report of each kind."""
    with engine_for(site.tracker_url).connect() as connection:
        still_open = "SELECT report_id FROM problem_reports WHERE release_id = '4.0' AND resolution IS NULL"
        query = sa.text(f"{still_open} ORDER BY severity DESC, reported_at")
        marked_up, _, waived, put_off, must_fix, unfixed, *_ = connection.scalars(query)
    site.edit_tracker(
        "UPDATE problem_reports SET title = 'The ' || component || ' page loses what was typed'"
    )
    changes = {
        marked_up: f"report_id = '<b>7</b>', title = '{MARKUP}'",
        put_off: "fix_version = '5.0'",
        must_fix: "fix_version = '4.0'",
        unfixed: "severity = 3, status = 'Closed', resolution = 'Won''t Fix', "
        f"resolved_at = '{monday - timedelta(days=2)} 12:00:00'",
    }
    for report_id, change in changes.items():
        site.edit_tracker(f"UPDATE problem_reports SET {change} WHERE report_id = {report_id}")
    keys = [f'link = "{LINK}"', *(f'reports.columns.{name} = "{name}"' for name in ("title", "fix_version"))]
    demo = site.config.read_text("utf-8").replace("[tracker]", "\n".join(["[tracker]", *keys]))
    waiver = f'"Generated Shop 4.0".waivers.{waived} = "Only on the old page"\n'
    site.config.write_text(demo + waiver, "utf-8")


@pytest.fixture(scope="session")
def warehouse(superset_venv, tmp_path_factory):
    """The demo after four nights and a backtest. srgm_reader cannot log in without its password."""
    with running_postgres() as server:
        with psycopg.connect(server.get_uri(), autocommit=True) as connection:
            connection.execute((ROOT / "deploy" / "roles.sql").read_text("utf-8"))
            connection.execute(f"ALTER ROLE srgm_reader PASSWORD '{PASSWORD}'")
            rules = server.folder / "data" / "pg_hba.conf"
            rules.write_text("local all srgm_reader scram-sha-256\n" + rules.read_text())
            connection.execute("SELECT pg_reload_conf()")
        url = server.get_uri().replace("postgres:", "srgm_writer:", 1)
        site = Site(tmp_path_factory.mktemp("demo"), warehouse_url=url)
        site.config.unlink()
        monday = prepare_demo(site.folder)
        add_blockers(site, monday)
        demo = site.config.read_text("utf-8")
        site.config.write_text(demo.replace('"sqlite:///warehouse.db"', f'"{url}"\nschema = "srgm"'), "utf-8")
        for weeks in (6, 5, 4, 0):
            succeed(site.srgm("run", "--direct", "--as-of", monday - timedelta(weeks=weeks)))
        succeed(site.srgm("backtest", "--config", site.config, "--as-of", monday))
        site.warehouse_url = url + "&options=-csearch_path%3Dsrgm"
        yield site


class Superset:
    def __init__(self, venv, home):
        self.program, self.home = venv / "bin" / "superset", home
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "FLASK_APP": "superset",
            "SUPERSET_HOME": str(home),
            "SUPERSET_SECRET_KEY": secrets.token_hex(),
        }
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def run(self, *arguments):
        command = [self.program, *arguments]
        succeed(subprocess.run(command, cwd=self.home, env=self.environment, capture_output=True, text=True))

    def add_user(self, name, role):
        names = (f"--{key}={name}" for key in ("username", "firstname", "lastname"))
        self.run(
            "fab",
            "create-user",
            *names,
            f"--role={role}",
            f"--email={name}@example.org",
            f"--password={PASSWORD}",
        )

    def add_viewer(self, name, database):
        """Superset's command gives a user one role, so this one holds Gamma's permissions too."""
        self.run("fab", "export-roles", "--path", path := self.home / "roles.json")
        (gamma,) = (role for role in json.loads(path.read_text()) if role["name"] == "Gamma")
        access = {"permission": {"name": "database_access"}, "view_menu": {"name": f"[{database}].(id:1)"}}
        path.write_text(json.dumps([{"name": name, "permissions": [*gamma["permissions"], access]}]))
        self.run("fab", "import-roles", "--path", path)
        self.add_user(name, name)

    def is_up(self):
        with suppress(httpx.TransportError):
            return httpx.get(f"{self.url}/health", trust_env=False).is_success

    def log_in(self, browser, name):
        # Superset draws only the charts that are in view.
        context = browser.new_context(base_url=self.url, viewport={"width": 1440, "height": 4000})
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.goto("/login/")
        page.fill("#username", name)
        page.fill("#password", PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url("**/welcome/")
        return page


@pytest.fixture(scope="session")
def superset(superset_venv, tmp_path_factory):
    superset = Superset(superset_venv, tmp_path_factory.mktemp("superset"))
    superset.run("db", "upgrade")
    superset.run("init")
    superset.add_user("admin", "Admin")
    log = superset.home / "server.log"
    command = [superset.program, "run", "--host=127.0.0.1", f"--port={superset.port}", "--with-threads"]
    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=superset.home, env=superset.environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 180
        while not superset.is_up():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.5)
        yield superset
    finally:
        server.kill()
        server.wait()


@pytest.fixture(scope="session")
def browser(superset_venv):
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on PATH"
    with sync_playwright() as driver:
        # Chromium refuses its sandbox to root.
        yield driver.chromium.launch(
            executable_path=chromium, args=LOOPBACK_ONLY, chromium_sandbox=os.geteuid() != 0
        )


@pytest.fixture(scope="session")
def manager(browser, warehouse, superset):
    """Follows the how-to, and returns the browser context of a viewer who is no admin."""
    steps = HOW_TO.read_text("utf-8")
    succeed(warehouse.srgm("init", "--deploy"))
    file, placeholder = re.search(r"In `(.+?)`, replace `(.+?)`", steps).groups()
    database, address = warehouse.folder / file, warehouse.warehouse_url.partition("@")[2].partition("&")[0]
    database.write_text(database.read_text("utf-8").replace(placeholder, address), "utf-8")
    pack = re.search(r"```sh\n(.*?)```", steps, re.DOTALL)[1]
    path = {"PATH": str(Path(sys.executable).parent)}
    succeed(subprocess.run(pack, shell=True, cwd=warehouse.folder, env=path, capture_output=True, text=True))

    page = superset.log_in(browser, "admin")
    page.goto("/dashboard/list/")
    # Each version names the icon differently.
    page.locator("[data-test=import-button], [aria-label=import], button [aria-label=download]").first.click()
    dialog = page.get_by_role("dialog")
    dialog.locator("input[type=file]").set_input_files(warehouse.folder / "deploy" / "dashboard.zip")
    dialog.get_by_role("button", name="Import", exact=True).click()
    dialog.locator("input[type=password]").fill(PASSWORD)
    dialog.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Release readiness").wait_for()
    page.close()

    superset.add_viewer("manager", re.search(r"database access on \[(.+?)\]", steps)[1])
    return superset.log_in(browser, "manager").context
