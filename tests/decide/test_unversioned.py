"""By version: bugs that name none, planned releases without bugs, and which releases were the last."""

from datetime import timedelta

import pytest

from srgm_engine.demo.rows import TrackerRows
from tests.support.site import add_report, after_week, at, release_rows
from tests.support.trackers import classified, grouped, outlook

COUNTS_ONLY = {"min_share_found": False}
BUILDS = [
    "20261230.3",
    "Shop-CI_20261230.3",
    "2026.12.30.3",
    "0.1.20261230.3",
    "CI #7",
    "412",
    "main-a1b2c3d",
]


def with_unversioned(severity=3, release_id=None, week=5, **facts):
    rows = release_rows([3] * 10, hours=0, **facts)
    add_report(rows, release_id, at(week), None, status="Open", severity=severity)
    return rows


@pytest.mark.parametrize(
    ("rows", "decision"),
    [
        (with_unversioned(), "blocked"),
        (with_unversioned(release_id="Unknown"), "blocked"),
        *((with_unversioned(release_id=stamp), "blocked") for stamp in BUILDS),
        (with_unversioned(release_id="2.0"), "ready"),
        (with_unversioned(severity=None), "cannot_tell"),
        (with_unversioned(severity=2), "ready"),
        (with_unversioned(release_id="0.3"), "ready"),
        (with_unversioned(week=10, qa_end=after_week(8)), "blocked"),
    ],
)
def test_an_open_critical_without_a_version_stands_in_the_way(rows, decision):
    assert outlook(rows, after_week(10), criteria=COUNTS_ONLY).decision == decision


@pytest.mark.parametrize(("version", "count"), [("202508", 0), ("1.0", 0), ("20261230.3", 1)])
def test_releases_with_calendar_numbers_are_no_builds(version, count):
    rows = release_rows([3] * 10, release_id="202608")
    add_report(rows, version, at(5), None, status="Open", severity=3)
    assert grouped(rows, after_week(10)).backlogs["202608"].open_critical == count


@pytest.mark.parametrize(("weeks", "count"), [([1, 1, 1, 1, 2], 5), ([1, 1, 1, 1, 4], 0)])
def test_another_numbering_is_a_version_once_it_has_lived_longer_than_a_build(weeks, count):
    rows = release_rows([3] * 10)
    for week in weeks:
        add_report(rows, "2019.1", at(week), None, status="Open", severity=3)
    assert grouped(rows, after_week(10)).backlogs["1.0"].open_critical == count


def test_a_word_that_has_become_a_release_is_still_no_version():
    rows = with_unversioned(release_id="unspecified")
    rows.releases.append({"release_id": "unspecified"})
    backlogs = grouped(rows, after_week(10)).backlogs
    assert (backlogs["1.0"].open_critical, backlogs["unspecified"].open_critical) == (1, 1)


def test_the_empty_severity_can_be_given_a_level():
    rows, classify = with_unversioned(severity=None), {"severities": {"": 2}}
    assert outlook(rows, after_week(10), criteria=COUNTS_ONLY, classify=classify).is_ready


def test_it_stops_neither_another_project_nor_a_release_that_shipped_before_it():
    rows = with_unversioned(week=10, qa_end=after_week(8))
    release_rows([3] * 10, hours=0, release_id="2.0", rows=rows)
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Shop"
    rows.releases.append({"release_id": "App 1", "project": "App"})
    add_report(rows, "App 1", at(10), project="App")
    backlogs = grouped(rows, after_week(10)).backlogs
    assert {name: each.open_critical for name, each in backlogs.items()} == {"1.0": 0, "2.0": 1, "App 1": 0}


def test_the_newest_release_is_stopped_although_it_looks_dormant():
    rows = with_unversioned(week=30)
    assert outlook(rows, after_week(30), criteria=COUNTS_ONLY).decision == "blocked"


@pytest.mark.slow
def test_one_that_vanishes_is_not_fixed(team):
    blocker = team.file(None, "Critical")
    status = team.night()
    assert (status.decision, status.project_open_critical, status.project_open_defects) == ("blocked", 1, 1)
    assert "with no version" in team.gate(1)
    team.file(status="Closed")
    team.bugs.remove(blocker)
    assert team.night().ship_reason == "rows_lost"
    team.bugs.append(blocker | {"status": "Closed"})
    assert team.night().is_ready


@pytest.mark.parametrize(("weeks_ahead", "phase"), [(0, "in_test"), (30, "in_test"), (-1, "dormant")])
def test_a_release_with_a_planned_end_ahead_is_never_dormant(weeks_ahead, phase):
    rows = release_rows([3, 1], hours=0, planned_end=after_week(40 + weeks_ahead))
    assert classified(rows, after_week(40)).snapshot.timelines[0].phase == phase


def test_the_last_releases_are_the_last_however_small():
    rows = TrackerRows()
    for number, still_open in enumerate([41, 41, 41, 18, 24, 4, 0]):
        name, end = f"{number}.0", after_week(30 * number + 10)
        rows.releases.append({"release_id": name, "qa_end": end})
        for _ in range(still_open):
            add_report(rows, name, at(30 * number + 2), None, status="Confirmed")
        add_report(rows, name, at(30 * number + 12))
    rows.releases.append({"release_id": "6.5", "qa_end": after_week(195)})
    rows.releases.append({"release_id": "7.0", "planned_end": after_week(204) + timedelta(days=4)})
    add_report(rows, "7.0", at(198))
    # 6.0 had reports only from the field, and counts with none open.
    # No report names 6.5, so it does not count.
    assert outlook(rows, after_week(200), "7.0").past_open_defects == 4
    assert outlook(rows, after_week(200), "6.0").past_open_defects is None
    assert outlook(rows, after_week(200), "5.0").past_open_defects == 24
