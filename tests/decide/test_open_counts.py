"""Which reports count as open. The expected counts are the rows that each test adds."""

import re
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

from srgm_engine.config.weeks import CalendarSettings
from srgm_engine.report.site import write_report
from tests.decide.conftest import COLUMNS
from tests.support.pages import read_page
from tests.support.site import add_report, after_week, at, falling, release_rows
from tests.support.trackers import grouped, outlook

TODAY = after_week(16) + timedelta(days=2)
THIS_MORNING = at(17, day=2, hour=8)
COUNTS = {"criteria": {"min_share_found": False, "max_open_defects": 5}}


def ready_rows():
    rows = release_rows(falling(142, 0.3, 16))
    add_report(rows, "1.0", at(17, day=0), "Invalid")
    return rows


def test_forty_pending_bugs_are_forty_open_ones(site, monkeypatch):
    monkeypatch.setattr(CalendarSettings, "today", lambda _: date(2026, 12, 21))
    shutil.copytree(
        Path(__file__).parents[1] / "data/cases/open-count-shrunk", site.folder, dirs_exist_ok=True
    )
    site.run(None)
    (status,) = site.query("SELECT decision, ship_reason, open_defects, defects_found FROM release_status")
    assert status == ("blocked", "open_defects", 40, pytest.approx(40 * 0.6))


def test_the_count_is_the_same_in_every_table_and_on_the_page(site):
    rows = release_rows([2] * 6, rows=release_rows([], release_id="0.9"))
    for week in (-3, 2, 2, 5):
        add_report(rows, "1.0", at(week), None, status="New")
    original = add_report(rows, "0.9", at(1), None, status="New")
    add_report(rows, "1.0", at(3), "Duplicate", duplicate_of=original["report_id"])
    site.load(rows)
    site.run(after_week(6))
    for query in (
        "open_defects FROM release_status WHERE TRUE",
        "open_defects FROM decision_history WHERE TRUE",
        "open_median FROM ship_options WHERE choice = 'now'",
        "all_open_defects FROM weekly_metrics WHERE week = 6",
        "all_open_defects FROM curve_against_actuals WHERE week = 6",
    ):
        assert site.column(f"SELECT {query} AND release_id = '1.0'") == [5], query
    text = read_page(write_report(site.settings, site.folder / "report").parent, "1.0").text
    assert (
        "Still open 5 " in text
        and "Open now 5 " in text
        and re.search(r" 5 (none|not usable|[\d,]+ [A-Z][a-z ]+) Pending reports", text)
    )


@pytest.mark.parametrize(
    ("count", "severity", "sections", "reason"),
    [
        (0, 2, {}, "criteria_met"),
        (30, 2, COUNTS, "open_defects"),
        (30, 2, {}, "running_spike"),
        (1, None, {}, "severity_unknown"),
        (1, 3, {}, "open_critical"),
        (30, 1, COUNTS, "criteria_met"),
    ],
)
def test_what_was_filed_this_morning_counts(count, severity, sections, reason):
    rows = ready_rows()
    for _ in range(count):
        add_report(rows, "1.0", THIS_MORNING, None, status="Open", severity=severity)
    assert outlook(rows, TODAY, is_now=True, **sections).ship_reason == reason


@pytest.mark.slow
def test_a_blocker_that_was_fixed_this_morning_blocks_only_as_of_the_days_start(team):
    blocker = team.file(severity="Blocker")
    assert team.night().decision == "blocked"
    blocker.update(status="Closed", resolved_at=f"{team.today} 09:00")
    assert team.night(days_later=0, as_of=team.today).decision == "blocked"
    assert team.night(days_later=0).decision == "ready"
    team.gate(0)


def test_as_of_today_still_counts_what_was_filed_since(team):
    for _ in range(30):
        team.file(days_ago=0)
    assert team.night(days_later=0, as_of=team.today).open_defects == 30


def blockers(rows):
    return {name: each.open_critical for name, each in grouped(rows, after_week(4)).backlogs.items()}


def three_releases():
    return release_rows(
        [1], rows=release_rows([1], release_id="0.9", rows=release_rows([1], release_id="0.8"))
    )


@pytest.mark.parametrize("length", [1, 2, 200])
def test_a_blocker_at_the_end_of_a_chain_of_duplicates_is_open_in_every_release_on_it(length):
    rows = three_releases()
    report = add_report(rows, "0.8", at(1), None, status="Open", severity=3)
    for release in [*["0.9"] * length, "1.0"]:
        report = add_report(rows, release, at(2), "Duplicate", duplicate_of=report["report_id"])
    assert blockers(rows) == {"0.8": 1, "0.9": 1, "1.0": 1}
    rows.problem_reports[3].update(resolution="Fixed", status="Closed", resolved_at=at(3))
    assert blockers(rows) == {"0.8": 0, "0.9": 0, "1.0": 0}


def test_a_chain_may_end_in_a_blocker_that_names_no_version(team):
    between = team.file(None, status="Duplicate", duplicate_of=team.file(None, "Blocker")["report_id"])
    team.file("1.0", status="Duplicate", duplicate_of=between["report_id"])
    assert team.night().open_critical == 1


@pytest.mark.parametrize(
    ("original", "critical", "every"),
    [
        ({"resolution": "Fixed", "severity": 3}, 1, 1),
        ({"resolution": None, "status": "Open", "severity": 2}, 1, 2),
        ({"resolution": None, "status": "Open", "severity": 3}, 1, 1),
    ],
)
def test_a_link_does_not_close_a_blocker(original, critical, every):
    rows = release_rows([1])
    link = add_report(rows, "1.0", at(1), **original)["report_id"]
    add_report(rows, "1.0", at(2), None, status="Open", severity=3, duplicate_of=link)
    assert grouped(rows, after_week(4)).backlogs["1.0"][:2] == (every, critical)


def test_an_open_original_from_the_field_is_open_although_its_duplicate_counts_in_its_place():
    rows = release_rows([1], qa_end=after_week(2))
    original = add_report(rows, "1.0", at(4), None, status="Open", severity=3)
    add_report(rows, "1.0", at(1), "Duplicate", duplicate_of=original["report_id"], resolved_at=at(4))
    assert blockers(rows) == {"1.0": 1}


@pytest.mark.parametrize("names", [("bugs.csv", "bugs2.csv"), ("bugs2.csv", "bugs.csv")])
@pytest.mark.parametrize(
    ("closed_on", "open_on", "is_open"), [(None, None, True), (1, 2, True), (2, 1, False), (2, 2, True)]
)
def test_of_overlapping_exports_the_newer_row_wins_or_else_the_open_one(
    team, names, closed_on, open_on, is_open
):
    blocker, columns = (
        team.file(severity="Blocker", days_ago=9),
        [*COLUMNS, "Updated"][: 8 if closed_on else 7],
    )
    closed = blocker | {"status": "Closed", "resolved_at": f"{team.today} 00:00"}
    for name, row, day in zip(names, (closed, blocker), (closed_on, open_on), strict=True):
        team.export([*team.bugs[:-1], row | {"Updated": f"2024-04-2{day} 10:00"}], name, columns)
    team.site.run(None)
    assert team.site.status().open_critical == is_open


@pytest.mark.parametrize(("status", "is_open"), [("Open", False), ("Reopened", True)])
def test_a_closing_after_the_end_of_an_earlier_copy_of_the_export_is_believed(team, status, is_open):
    blocker = team.file(severity="Blocker", days_ago=9, status=status)
    team.export(name="bugs-monday.csv")
    blocker.update(status="Closed", resolved_at=f"{team.today} 00:00")
    team.file(days_ago=0, status="Closed")
    assert team.night().open_critical == is_open


def test_of_two_open_rows_the_more_severe_wins(team):
    bug = team.file(severity="Blocker")
    team.export([bug | {"severity": "Minor"}], "bugs2.csv")
    assert team.night().open_critical == 1


@pytest.mark.slow
def test_limits_on_counts_need_no_weeks_and_no_defects_but_a_living_source(team):
    team.file("2.0", days_ago=0)
    status = team.night(release="2.0", days_later=0)
    assert (status.decision, status.open_defects, status.week) == ("ready", 1, None)
    team.today += timedelta(days=20)
    assert team.night(release="2.0").ship_reason == "source_silent"
    team.file("3.0")
    assert team.night(release="2.0").decision == "ready"


def test_the_newer_row_wins_although_its_version_has_changed(team):
    blocker, columns = team.file(severity="Blocker", days_ago=9), [*COLUMNS, "Updated"]
    team.export([blocker | {"release_id": "2.0", "Updated": "2024-04-22 10:00"}], "bugs2.csv", columns)
    blocker["Updated"] = "2024-04-21 10:00"
    assert (team.night(columns=columns).open_critical, team.site.status("2.0").open_critical) == (0, 1)


def test_a_date_without_a_time_is_not_older_than_a_time_of_that_day(team):
    blocker, columns = team.file(severity="Blocker", Updated="2024-04-22"), [*COLUMNS, "Updated"]
    team.export([blocker | {"status": "Closed", "Updated": "2024-04-22 08:00"}], "bugs2.csv", columns)
    assert team.night(columns=columns).open_critical == 1


def test_an_export_of_one_release_is_no_earlier_copy_of_an_export_of_all(team):
    blocker = team.file(severity="Blocker", days_ago=9, status="To Do")
    closed = blocker | {"status": "Closed", "resolved_at": f"{team.today} 00:00"}
    team.export(name="bugs-1.0.csv")
    team.file("2.0", days_ago=0)
    assert team.night([closed if bug is blocker else bug for bug in team.bugs]).open_critical == 1


@pytest.mark.parametrize(
    ("resolution", "status"), [("Cannot Reproduce", "In Progress"), ("Duplicate", "Open")]
)
def test_an_open_status_overrules_an_old_rejection(resolution, status):
    rows = release_rows([1])
    add_report(rows, "1.0", at(1), resolution, status=status, severity=3, resolved_at=at(2))
    assert blockers(rows) == {"1.0": 1}


@pytest.mark.parametrize("status", ["Reopened", "Awaiting Fix"])
def test_a_blocker_in_the_middle_of_a_chain_counts_too(status):
    rows = three_releases()
    fixed = add_report(rows, "0.8", at(1))
    blocker = add_report(rows, "0.9", at(1), None, status=status, severity=3, duplicate_of=fixed["report_id"])
    add_report(rows, "1.0", at(2), "Duplicate", duplicate_of=blocker["report_id"])
    assert blockers(rows) == {"0.8": 0, "0.9": 1, "1.0": 1}


def test_a_flood_since_the_start_of_today_is_a_spike_as_of_today_too(monkeypatch):
    monkeypatch.setattr(CalendarSettings, "today", lambda _: TODAY)
    rows = ready_rows()
    for _ in range(30):
        add_report(rows, "1.0", THIS_MORNING, None, status="Open")
    assert outlook(rows, TODAY).ship_reason == "running_spike"


@pytest.mark.parametrize(("count", "reason"), [(1, "criteria_met"), (30, "spike_after_testing")])
def test_a_flood_on_the_morning_after_testing_ended_counts_too(count, reason):
    rows = ready_rows()
    rows.releases[0]["qa_end"] = TODAY - timedelta(days=1)
    for _ in range(count):
        add_report(rows, "1.0", THIS_MORNING, None, status="Open")
    assert outlook(rows, TODAY, is_now=True).ship_reason == reason


def test_an_original_without_a_version_may_be_in_two_exports(team):
    original = team.file(None, "Blocker")
    team.file(status="Duplicate", duplicate_of=original["report_id"])
    team.export([original | {"status": "Closed"}], "bugs2.csv")
    assert team.night().open_critical == 1
