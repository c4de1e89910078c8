from datetime import datetime, time, timedelta

import pytest
import sqlalchemy as sa
import typer

from srgm_engine.cli.gate import gate
from srgm_engine.config.weeks import CalendarSettings
from srgm_engine.errors import SrgmError
from tests.support.site import add_report, after_week, engine_for, falling, release_rows

TODAY = after_week(16)


@pytest.fixture
def asked(site, monkeypatch, capsys):
    def ask(rows=None, as_of=TODAY, today=None, release="1.0"):
        monkeypatch.setattr(CalendarSettings, "today", lambda _: today or as_of)
        if rows:
            site.load(rows)
            site.run(as_of)
        try:
            gate(release, site.config)
        except typer.Exit as refusal:
            assert refusal.exit_code == 1
            return False, capsys.readouterr().out
        return True, capsys.readouterr().out

    return ask


def ready(**facts):
    return release_rows(falling(142, 0.3, 16), **facts)


@pytest.mark.slow
def test_the_command_exits_with_0_and_with_1_for_a_blocker_filed_today(site):
    today = site.settings.calendar.today()
    rows, shift = ready(), site.settings.calendar.start_of_week(today) - TODAY
    rows.releases[0]["qa_start"] += shift
    for table, column in ((rows.problem_reports, "reported_at"), (rows.test_hours, "logged_at")):
        for row in table:
            row[column] += shift
    for blockers, words in enumerate(["is ready", "1 critical defect is open, and none is allowed"]):
        site.load(rows)
        site.run(None)
        done = site.srgm("gate", "1.0")
        assert (done.returncode, words in done.stdout) == (blockers, True)
        add_report(rows, "1.0", datetime.combine(today, time()), None, status="Open", severity=3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"today": TODAY + timedelta(days=2)}, "Its figures are as of"),
        ({"as_of": TODAY + timedelta(days=20)}, "has been filed or changed since"),
        ({"release": "1.00"}, 'Did you mean "1.0"?'),
    ],
)
def test_a_met_release_is_refused_on_old_data(site, asked, arguments, words):
    is_ready, said = asked(ready(), **arguments)
    assert (is_ready, words in said) == (False, True)


def test_a_release_whose_testing_ended_needs_no_new_data(asked):
    assert asked(ready(qa_end=TODAY - timedelta(days=1)), TODAY + timedelta(days=30))[0]


def test_a_stopped_scheduler_or_a_failed_run_closes_the_gate(site, asked):
    assert asked(ready())[0]
    site.edit_tracker("DELETE FROM problem_reports")
    with pytest.raises(SrgmError):
        site.run(TODAY)
    assert "A later run published nothing" in asked()[1]
    assert asked(ready())[0]
    with engine_for(site.warehouse_url).begin() as connection:
        connection.execute(sa.text("UPDATE release_summary SET published_at = '2024-01-01 00:00:00'"))
    assert "not published in the last 26h" in asked()[1]


def test_criteria_that_were_not_judged_close_the_gate(site, asked):
    assert asked(ready())[0]
    site.configure("[criteria]\nmax_residual = 0")
    assert "criteria have changed" in asked()[1]
