"""Runs the shell steps of the two pipelines in the gate's how-to."""

import json
import os
import re
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import pytest
import yaml

from tests.deploy.machine import ROOT, write_export
from tests.support.site import HEADLINE_ONLY, SRGM

pytestmark = pytest.mark.slow

PAGE = (ROOT / "docs/how-to/gate-a-release.md").read_text()
GITHUB, GITLAB = map(yaml.safe_load, re.findall(r"(?s)```yaml\n(.*?)```", PAGE))
STEPS = {
    "github": [step["run"] for step in GITHUB["jobs"]["gate"]["steps"] if "run" in step],
    "gitlab": GITLAB["gate"]["script"],
}
CONFIG = f"""[tracker]
file = "bugs.csv"
[warehouse]
url = "sqlite:///warehouse.db"
[run]
retries = 0
[criteria]
min_share_found = false
max_open_critical = 0
{HEADLINE_ONLY}"""


def passes(pipeline, site):
    """Both services end the job at the first step that fails."""
    environment = os.environ | {"RELEASE": "1.0", "GITHUB_STEP_SUMMARY": "gate.md"}
    environment["PATH"] = f"{Path(SRGM).parent}{os.pathsep}{os.environ['PATH']}"
    environment["PREFECT_HOME"] = str(site.folder / "prefect")
    return all(
        subprocess.run(["bash", "-eo", "pipefail", "-c", step], cwd=site.folder, env=environment).returncode
        == 0
        for step in STEPS[pipeline]
    )


def answer(site):
    return json.loads((site.folder / "gate.json").read_text())


@pytest.fixture(autouse=True)
def export(site):
    write_export(site.folder / "bugs.csv")
    site.config.write_text(CONFIG)


@pytest.mark.parametrize("pipeline", STEPS)
def test_a_run_with_a_problem_reaches_the_gate_which_sees_a_blocker_filed_today(site, pipeline):
    # The report cannot be written over a file, so each run publishes and exits with 3.
    site.config.write_text(f'{CONFIG}[report]\nfolder = "bugs.csv"')
    assert passes(pipeline, site)
    assert answer(site)["is_ready"] and site.column("SELECT status FROM runs") == ["partial"]

    with (site.folder / "bugs.csv").open("a") as file:
        file.write(f"B-1,1.0,{datetime.now(UTC):%Y-%m-%d},Blocker,,Open\n")
    assert not passes(pipeline, site)
    assert [report["report_id"] for report in answer(site)["blocking_reports"]] == ["B-1"]
    assert "B-1" in (site.folder / "gate.md").read_text()
    # The nightly run is not refused afterwards.
    site.config.write_text(CONFIG)
    assert site.run(None).problems == []


@pytest.mark.parametrize("pipeline", STEPS)
def test_a_run_that_fails_ends_the_job(site, pipeline):
    site.run(None)
    (site.folder / "bugs.csv").unlink()
    assert not passes(pipeline, site)
    assert not (site.folder / "gate.md").exists()
