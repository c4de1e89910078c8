import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import psutil
import pytest

from tests.support.site import HEADLINE_ONLY, Site, after_week, release_rows
from tests.support.smtp import free_port

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
TONIGHT = after_week(9)


def stored_by_prefect(site, query):
    with closing(sqlite3.connect(site.folder / "prefect" / "prefect.db")) as database:
        return [value for (value,) in database.execute(query)]


@pytest.mark.slow
def test_the_flow_publishes_what_a_direct_run_does_quietly_from_an_empty_home(site, tmp_path):
    direct = Site(tmp_path / "direct")
    for each in (site, direct):
        each.load(release_rows(SPIKED))
    direct.run(TONIGHT)
    result = site.srgm("run", "--as-of", TONIGHT)
    assert result.returncode == 0, result.stderr
    assert not any(noise in result.stderr for noise in ("Traceback", "Error", "Warning", "|"))
    assert site.current_rows() == direct.current_rows()
    assert len(site.outbox()) == 1

    tasks = {name.rpartition("-")[0] for name in stored_by_prefect(site, "SELECT name FROM task_run")}
    assert tasks >= {"extract", "classify", "group", "fit", "decide", "compare", "publish"}
    (artifact,) = stored_by_prefect(site, "SELECT data FROM artifact")
    assert "1 fitted" in artifact


@pytest.mark.slow
def test_a_server_that_is_down_is_retried_and_its_password_is_stored_nowhere(site):
    url = f"postgresql://reader:s3cret-w0rd@127.0.0.1:{free_port()}/tracker"
    result = site.srgm("run", SRGM_TRACKER__URL=url)
    assert (result.returncode, result.stderr.count("Trying again"), "Traceback" in result.stderr) == (
        1,
        2,
        False,
    )
    assert result.stderr.splitlines()[-1].startswith("Error: ")
    assert stored_by_prefect(site, "SELECT state_type FROM flow_run") == ["FAILED"]
    assert "s3cret" not in result.stdout + result.stderr
    assert [
        path for path in site.folder.rglob("*") if path.is_file() and b"s3cret" in path.read_bytes()
    ] == []


@pytest.mark.slow
def test_a_prefect_server_that_is_down_is_one_line_and_a_mail(site):
    result = site.srgm("run", PREFECT_API_URL=f"http://127.0.0.1:{free_port()}/api")
    assert (result.returncode, len(result.stderr.splitlines())) == (1, 1), result.stderr
    assert "does not answer" in site.outbox()[0].get_content()


@pytest.mark.slow
def test_killing_a_run_ends_its_server_and_the_next_run_works(site, background, inbox, wait_for):
    site.configure(HEADLINE_ONLY + f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]')
    site.load(release_rows(SPIKED))
    inbox.delay = 600
    run = background.start("srgm", "run", "--as-of", TONIGHT)
    wait_for(lambda: "Publishing" in run.log.read_text() and site.alerts())
    (server,) = run.children()
    run.kill()
    wait_for(lambda: not server.is_running() or server.status() == psutil.STATUS_ZOMBIE, seconds=60)

    inbox.delay = 0
    assert site.srgm("run", "--as-of", TONIGHT).returncode == 0
    assert site.column("SELECT status FROM runs ORDER BY run_id") == ["abandoned", "succeeded"]
    assert ["killed" in mail["Subject"] for _, mail in inbox.mail] == [True, False]


PRUNING = """
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import ArtifactCreate, LogCreate
from prefect import flow
from prefect.states import Completed
from prefect.types._datetime import now
from srgm_flows.nightly import nightly
from srgm_flows.server import prefect_api

with prefect_api(with_scheduler=False), get_client(sync_client=True) as client:
    for each in [flow(name="theirs")(lambda: None)] * 3 + [nightly] * 34:
        run = client.create_flow_run(each, state=Completed())
        client.create_artifact(ArtifactCreate(key="old", type="markdown", data="x", flow_run_id=run.id))
        line = LogCreate(name="old", level=20, message="x", timestamp=now("UTC"), flow_run_id=run.id)
        client.create_logs([line])
"""


@pytest.mark.slow
def test_our_older_runs_are_deleted_from_our_own_server(site):
    environment = os.environ | {"PREFECT_HOME": str(site.folder / "prefect"), "DO_NOT_TRACK": "1"}
    subprocess.run([sys.executable, "-c", PRUNING], env=environment, check=True, capture_output=True)
    site.load(release_rows(SPIKED))
    assert site.srgm("run", "--as-of", TONIGHT).returncode == 0
    runs = (
        "SELECT count(*) FROM flow_run JOIN flow ON flow.id = flow_id GROUP BY flow.name ORDER BY flow.name"
    )
    assert stored_by_prefect(site, runs) == [30 + 1, 3]
    assert stored_by_prefect(site, "SELECT count(*) FROM log WHERE name = 'old'") == [30 + 3]
    assert stored_by_prefect(site, "SELECT count(*) FROM artifact WHERE key = 'old'") == [30 + 3]
