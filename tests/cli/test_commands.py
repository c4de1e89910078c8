import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
import sqlalchemy as sa

from tests.support.site import HEADLINE_ONLY, Site, after_week, engine_for, release_rows
from tests.support.smtp import free_port

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
AWKWARD = ["=1+1", "[red]x", "two\nlines", "\x1b[2J", "日本語"]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("published"))
    rows = release_rows(SPIKED[:8], release_id="3.10", rows=release_rows([5, 6, 7, 8, 9], 0, "3.9"))
    for name in AWKWARD:
        release_rows([1], release_id=name, rows=rows)
    site.load(rows)
    site.run(after_week(5))
    return site


@pytest.mark.slow
def test_status_has_one_plain_row_per_release(published):
    printed = published.srgm("status", "--all")
    lines = printed.stdout.splitlines()
    rows = [line for line in lines if "No criteria set" in line]
    assert len(rows) == 2 + len(AWKWARD)
    assert rows[0].startswith("3.10") and rows[1].startswith("3.9")
    assert " 106 found" in "".join(lines[: lines.index(rows[1])])
    assert "Without test hours" in printed.stderr
    assert any(line.startswith("[red]x") for line in lines)
    assert "\x1b" not in "".join(lines)


@pytest.mark.slow
def test_status_for_programs(published):
    records = json.loads(published.srgm("status", "--format", "json").stdout, parse_constant=pytest.fail)
    assert sorted(record["release_id"] for record in records) == sorted(["3.9", "3.10", *AWKWARD])
    assert (records[0]["total_defects"], records[0]["week"], records[0]["as_of"]) == (None, 5, "2024-02-05")
    rows = list(csv.DictReader(io.StringIO(published.srgm("status", "--format", "csv").stdout)))
    assert "'=1+1" in [row["release_id"] for row in rows]


@pytest.mark.slow
def test_max_age_fails_when_any_release_is_old(each_site):
    each_site.load(release_rows([1], release_id="2.0", rows=release_rows([1])))
    each_site.run(after_week(1))
    assert each_site.srgm("status", "--max-age", "1h").returncode == 0
    with engine_for(each_site.warehouse_url).begin() as connection:
        connection.execute(
            sa.text(
                "UPDATE release_summary SET published_at = '2024-01-08 02:00:00' WHERE release_id = '2.0'"
            )
        )
    result = each_site.srgm("status", "--max-age", "26h")
    assert (result.returncode, result.stderr.splitlines()[-1]) == (
        1,
        "Error: 1 of 2 releases were not published in the last 26h: 2.0",
    )


@pytest.mark.slow
def test_status_before_the_first_run_creates_nothing(site):
    result = site.srgm("status")
    assert (result.returncode, "srgm run" in result.stderr) == (1, True)
    assert not (site.folder / "warehouse.db").exists()


def test_init_never_overwrites(site):
    site.config.unlink()
    assert site.srgm("init").returncode == 0
    site.config.write_text("mine")
    assert (site.srgm("init").returncode, site.config.read_text()) == (2, "mine")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "sections", "status", "cause"),
    [
        ("DROP TABLE problem_reports", "", 1, "problem_reports"),
        ("ALTER TABLE problem_reports DROP COLUMN reported_at", "", 1, "reported_at"),
        ("SELECT 1", "[stability]\nwindoe = 3", 2, "Did you mean window?"),
        (
            "SELECT 1",
            '[alerts]\nto = ["qa@example.org"]\nsmtp_url = "smtp://127.0.0.1:{port}"',
            3,
            "wait for the next run",
        ),
    ],
)
def test_a_fault_gives_one_clear_line_and_its_exit_status(site, statement, sections, status, cause):
    site.load(release_rows(SPIKED))
    site.edit_tracker(statement)
    site.configure(HEADLINE_ONLY + sections.format(port=free_port()))
    result = site.srgm("run", "--direct", "--as-of", after_week(9))
    assert result.returncode == status
    assert cause in result.stderr.splitlines()[-1]
    assert "Traceback" not in result.stderr


@pytest.mark.slow
def test_a_direct_run_never_imports_prefect(site):
    site.load(release_rows(SPIKED))
    script = "import sys; sys.modules['prefect'] = None; from srgm_engine.cli.app import main; main()"
    command = [sys.executable, "-c", script, "run", "--direct", "--as-of", str(after_week(4))]
    result = subprocess.run(command, cwd=site.folder, capture_output=True, text=True)
    assert result.stdout.startswith("Published as of 2024-01-29. Releases: 1 fitted"), result.stderr


@pytest.mark.slow
def test_status_tells_of_silence(site):
    site.load(release_rows(SPIKED[:8]))
    for week, is_stale, is_dormant in ((8, False, False), (12, True, False), (20, False, True)):
        site.run(after_week(week))
        result = site.srgm("status")
        assert ("no data since 2024-02-" in result.stdout) == is_stale
        assert ("--as-of" in result.stderr) == is_dormant


@pytest.mark.slow
def test_a_run_straight_after_init_asks_for_the_tracker_and_writes_nothing(site):
    site.config.unlink()
    site.srgm("init")
    before = set(site.folder.iterdir())
    result = site.srgm("run")
    assert (result.returncode, "name a source of reports" in result.stderr) == (2, True)
    assert set(site.folder.iterdir()) == before


def test_the_list_of_commands_fits_80_columns(site):
    commands = site.srgm("--help", COLUMNS="80").stdout.partition("Commands:")[2]
    assert "backtest" in commands and "..." not in commands


def test_init_writes_the_deployment_files_and_overwrites_none(site, srgm):
    (folder := site.folder / "deploy").mkdir()
    (folder / "srgm.service").write_text("mine")
    assert "srgm.service exists already" in srgm("init", "--deploy")
    assert (folder / "srgm.service").read_text() == "mine"
    assert {"Dockerfile", "compose.yaml", "prefect.yaml", "roles.sql", "passwords.sql"} < {
        x.name for x in folder.iterdir()
    }


def test_init_writes_the_dashboard_and_keeps_an_edited_address(site, srgm):
    srgm("init", "--deploy")
    written, shipped = (root / "deploy" / "superset" for root in (site.folder, Path(__file__).parents[2]))
    assert {x.relative_to(written) for x in written.rglob("*")} == {
        x.relative_to(shipped) for x in shipped.rglob("*")
    }
    (database := written / "databases" / "warehouse.yaml").write_text("mine")
    assert "warehouse.yaml exists already" in srgm("init", "--deploy")
    assert database.read_text() == "mine"
