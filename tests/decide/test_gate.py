"""What `srgm gate` adds to the stored decision: its age, edited criteria, and later runs."""

import os
import resource
import signal
import subprocess
import uuid
from datetime import UTC, date, datetime, timedelta

import psycopg
import pytest
import sqlalchemy as sa

from srgm_engine.errors import InputError, SrgmError
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.report.pages import page_name
from tests.support.killing import killed_run
from tests.support.site import SRGM, add_report, after_week, at, engine_for, falling, release_rows
from tests.support.trackers import outlook

DAY = timedelta(days=1)


def edit_warehouse(site, statement):
    with engine_for(site.warehouse_url).begin() as connection:
        connection.execute(sa.text(statement))


def move_to_the_real_day(team):
    """For tests of other processes, in which today is the real one."""
    shift = datetime.now(UTC).date() - team.today
    team.today += shift
    for bug in team.bugs:
        bug["reported_at"] = bug["resolved_at"] = date.fromisoformat(bug["reported_at"][:10]) + shift


@pytest.mark.slow
def test_the_command_exits_with_0_and_with_1_for_a_blocker_filed_today(team):
    move_to_the_real_day(team)
    for blockers in (0, 1):
        team.night(days_later=0)
        assert team.site.srgm("gate", "1.0").returncode == blockers
        team.file(severity="Blocker", days_ago=0)


def test_an_unknown_release_is_not_ready(team):
    team.night()
    assert 'Did you mean "1.0"?' in team.gate(1, release="1.00")


@pytest.mark.parametrize(
    ("days", "options", "status"), [(0, [], 0), (-1, [], 1), (-1, ["--max-age", "2d"], 0), (1, [], 1)]
)
@pytest.mark.slow
def test_a_run_on_another_day_does_not_pass_for_tonights(team, days, options, status):
    assert team.night(days_later=0, as_of=team.today + days * DAY).is_ready
    assert ("without --as-of" in team.gate(status, *options)) == bool(status)
    team.night(days_later=0)
    team.gate(0)


def test_a_run_as_of_tomorrow_does_not_become_right_when_tomorrow_comes(team):
    team.night(days_later=0, as_of=team.today + DAY)
    team.today += DAY
    team.gate(1)


def test_last_nights_run_passes_until_it_is_too_old(team):
    team.night()
    team.today += DAY
    team.gate(0)
    for hours, words in ((-27, "in the last 26h"), (1, "in the future")):
        moment = datetime.now(UTC) + timedelta(hours=hours)
        edit_warehouse(team.site, f"UPDATE release_summary SET published_at = '{moment:%Y-%m-%d %H:%M:%S}'")
        assert words in team.gate(1)


def test_a_run_under_a_clock_that_went_back_fails_and_closes_the_gate(team):
    team.night()
    with pytest.raises(InputError, match="Correct the clock"):
        team.night(days_later=-3)
    edit_warehouse(team.site, "UPDATE runs SET started_at = '2001-01-01 00:00:00' WHERE status = 'failed'")
    team.today += 3 * DAY
    assert "Correct the clock" in team.gate(1)


def test_a_first_run_under_such_a_clock_is_not_ready(team):
    assert team.night(days_later=-10).ship_reason == "reports_in_future"


@pytest.mark.parametrize("edit", ["max_open_critical = 1", "confidence = 0.99"])
def test_edited_criteria_close_the_gate(team, edit):
    team.night()
    team.configure(edit)
    assert "criteria have changed" in team.gate(1)


@pytest.mark.slow
def test_a_failure_holds_for_each_release_until_that_release_is_published(team):
    team.file("2.0")
    team.night()
    with pytest.raises(SrgmError):
        team.night([])
    assert team.night(release="2.0", releases=("2.0",)).is_ready
    assert (team.site.status().is_ready, team.site.status().ship_reason) == (False, "out_of_date")
    team.gate(0, release="2.0")
    team.gate(1)
    team.srgm("status", "--max-age", "26h", status=1)
    team.night()
    team.gate(0)


@pytest.mark.slow
def test_a_mistyped_option_closes_nothing(team):
    team.night()
    with pytest.raises(InputError):
        team.night(releases=("9.9",))
    team.gate(0)


def test_a_run_that_hangs_closes_the_gate_at_once_and_the_view_at_its_deadline(team):
    team.night()
    with Warehouse.for_nightly_run(team.site.settings, team.today, team.today, minutes=60) as hanging:
        hanging.open()
        assert "has not published" in team.gate(1) and team.site.status().is_ready
        edit_warehouse(team.site, "UPDATE runs SET deadline_at = '2024-01-01 00:00:00'")
        assert not team.site.status().is_ready


@pytest.mark.slow
def test_a_killed_run_closes_the_gate(team):
    move_to_the_real_day(team)
    team.night(days_later=0)
    assert killed_run(team.site, None, moment=8)
    assert team.site.column("SELECT status FROM runs ORDER BY run_number") == ["succeeded", "running"]
    team.gate(1)


@pytest.mark.slow
def test_a_run_that_cannot_write_a_byte_closes_the_gate(team):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    move_to_the_real_day(team)
    team.file("2.0")
    team.night(days_later=0)
    command, environment = [SRGM, "run", "--direct"], os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        command, cwd=team.site.folder, env=environment, preexec_fn=fill_the_disk, capture_output=True
    )
    assert (done.returncode, team.site.column("SELECT status FROM runs")) == (1, ["succeeded"])
    assert "could not write" in team.gate(1)
    team.night(days_later=0, releases=("2.0",))
    assert team.site.column("SELECT status FROM runs ORDER BY run_number") == [
        "succeeded",
        "failed",
        "succeeded",
    ]
    team.gate(1)
    team.night(days_later=0)
    team.gate(0)


@pytest.mark.slow
def test_an_error_that_the_databases_encoding_cannot_hold_is_stored_all_the_same(team, postgres_server):
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(postgres_server.get_uri(), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING 'WIN1252' LOCALE 'C' TEMPLATE template0")
    team.site.warehouse_url = postgres_server.get_uri(name)
    team.configure()
    team.night()
    with pytest.raises(InputError, match="三月"):
        team.night([bug | {"reported_at": "三月"} for bug in team.bugs])
    assert team.site.column("SELECT status FROM runs ORDER BY run_number") == ["succeeded", "failed"]
    assert not team.site.status().is_ready
    team.gate(1)


@pytest.mark.parametrize(
    ("facts", "days", "other_release_is_busy", "reason"),
    [
        ({}, 7, False, "criteria_met"),
        ({}, 28, False, "source_silent"),
        ({}, 28, True, "release_silent"),
        ({"qa_end": after_week(16) - DAY}, 30, False, "criteria_met"),
    ],
)
def test_stale_data_is_part_of_the_stored_decision(facts, days, other_release_is_busy, reason):
    rows = release_rows([*falling(142, 0.3, 15), 1], **facts)
    if other_release_is_busy:
        add_report(release_rows([], release_id="2.0", rows=rows), "2.0", at(20))
    assert outlook(rows, after_week(16) + days * DAY).ship_reason == reason


@pytest.mark.slow
def test_a_run_on_another_release_does_not_renew_a_ready_page(team):
    team.configure('[report]\nfolder = "report"\n')
    team.file("2.0", status="Closed")
    assert team.night().is_ready
    team.site.edit_warehouse("UPDATE release_summary SET published_at = '2024-01-01 02:00:00.000000'")
    team.night(releases=("2.0",))
    pages = {
        name: (team.site.folder / "report" / name).read_text("utf-8")
        for name in ("index.html", page_name("1.0"), page_name("2.0"))
    }
    assert ['datetime="2024-01-02' in html for html in pages.values()] == [True, True, False]


@pytest.mark.slow
def test_the_news_of_being_ready_waits_for_a_good_run(team, inbox):
    team.configure(
        f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]\noperator = ["ops@example.org"]\n'
    )
    blocker = team.file(severity="Blocker")
    team.night()
    blocker.update(status="Closed")
    inbox.refuse["qa@example.org"] = "550 Mailbox full"
    assert team.night().is_ready
    inbox.refuse.clear()
    with pytest.raises(SrgmError):
        team.night(columns=["report_id"])
    assert inbox.to("qa@example.org") == []
    team.night()
    assert ["now met" in mail["Subject"] for mail in inbox.to("qa@example.org")] == [True]
