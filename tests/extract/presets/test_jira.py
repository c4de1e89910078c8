from importlib.resources import files

import pytest

from srgm_engine.errors import InputError
from tests.support.extracting import cells, extracted, problems
from tests.support.site import engine_for


@pytest.fixture
def jira(tracker_in_tokyo):
    return tracker_in_tokyo("jira")


def run_sql(jira, statement):
    with engine_for(jira["url"].replace("mysql://", "mysql+pymysql://")).begin() as connection:
        connection.exec_driver_sql(statement)


def test_each_bug_comes_once_for_each_version_it_affects(jira):
    tracker = extracted(**jira)
    columns = ("release_id", "report_id", "severity", "status", "resolution", "duplicate_of", "component")
    assert cells(tracker.reports, *columns) == [
        ("APP 1.0", "APP-1", None, "Closed", "Duplicate", "SHOP-2", None),
        ("SHOP 1.0", "SHOP-1", "Highest", "Closed", "Fixed", None, "Checkout"),
        ("SHOP 1.0", "SHOP-2", "Medium", "Open", None, None, None),
        ("SHOP 1.0", "SHOP-3", "Medium", "Closed", "Duplicate", "SHOP-1", None),
        ("SHOP 3.10", "SHOP-2", "Medium", "Open", None, None, None),
    ]
    assert cells(tracker.reports, "reopen_count") == [0, 1, 0, 0, 0]
    # A bug with only a fix version, and time on a test that has no version.
    assert problems(tracker) == [("SHOP-4", "no_version", True), ("5/0", "no_version", True)]


def test_times_arrive_in_the_calendars_zone(jira):
    reports = extracted("UTC", **jira).reports
    assert cells(reports, "reported_at", "resolved_at")[1] == ("2024-03-03 20:00", "2024-03-06 01:30")


def test_only_time_on_tests_counts_and_no_hour_counts_twice(jira):
    assert cells(extracted("Asia/Tokyo", **jira).test_hours, "release_id", "logged_at", "hours") == [
        ("SHOP 1.0", "2024-03-05 09:00", 1.5),
        ("SHOP 1.0", "2024-03-05 09:00", 2),
        ("SHOP 3.10", "2024-03-05 09:00", 2),
    ]


def test_hours_shared_among_versions_add_up_again_in_one_release(jira):
    tracker = extracted(**jira, projects=["SHOP"], version_patterns=[{"match": ".*", "release": "any"}])
    assert tracker.test_hours["hours"].sum() == 5.5


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "UTC"])
def test_a_released_version_ends_testing_on_its_release_date(jira, zone):
    assert cells(extracted(zone, **jira).releases, "release_id", "qa_start", "qa_end", "planned_end") == [
        ("APP 1.0", None, None, None),
        ("SHOP 1.0", None, "2024-04-30", "2024-04-30"),
        ("SHOP 3.10", None, None, "2024-09-30"),
    ]


def test_projects_are_chosen_by_key(jira):
    tracker = extracted(**jira, projects=["app"])
    assert cells(tracker.reports, "release_id", "report_id") == [("1.0", "APP-1")]
    assert tracker.rows_read == {"releases": 1, "problem_reports": 1, "test_hours": 0}


def test_the_type_of_a_bug_may_have_another_name(jira):
    run_sql(jira, "UPDATE issuetype SET pname = 'Fehler' WHERE pname = 'Bug'")
    assert len(extracted(**jira).reports) == 5
    with pytest.raises(InputError, match="has no bugs, only the issue types 'Fehler'"):
        extracted(**jira, reports={"bug_types": ["Incident"]})


def test_a_bug_has_all_its_fix_versions_in_one_row(jira):
    tracker = extracted(**jira, projects=["SHOP"])
    assert cells(tracker.reports, "release_id", "report_id", "fix_version") == [
        ("1.0", "SHOP-1", "3.10"),
        ("1.0", "SHOP-2", "1.0, 3.10"),
        ("1.0", "SHOP-3", None),
        ("3.10", "SHOP-2", "1.0, 3.10"),
    ]
    assert [problem for _, problem, _ in problems(tracker)] == ["no_version"] * 2


def test_fix_versions_that_are_ignored_repeat_no_row(jira):
    tracker = extracted(**jira, reports={"columns": {"fix_version": ""}})
    assert cells(tracker.reports, "fix_version") == [None] * 5
    assert [problem for _, problem, _ in problems(tracker)] == ["no_version"] * 2


def test_a_project_whose_bugs_have_no_fix_version_is_read(jira):
    run_sql(jira, "DELETE FROM nodeassociation WHERE association_type = 'IssueFixVersion'")
    assert cells(extracted(**jira).reports, "fix_version") == [None] * 5


@pytest.mark.parametrize("is_copy", [False, True])
def test_the_summary_is_needed_and_read_only_when_named(jira, is_copy):
    path = files("srgm_sql") / "trackers" / "jira" / "reports.sql"
    query = {"query": str(path), "bug_types": ["Bug"]} if is_copy else {}
    assert cells(extracted(**jira, reports=query).reports, "title") == [None] * 5
    run_sql(jira, "ALTER TABLE jiraissue ADD summary varchar(255)")
    run_sql(jira, "UPDATE jiraissue SET summary = 'Cart is empty' WHERE id = 102")
    tracker = extracted(**jira, reports=query | {"columns": {"title": "title"}})
    assert cells(tracker.reports, "title") == [None, None, "Cart is empty", None, "Cart is empty"]
    assert [problem for _, problem, _ in problems(tracker)] == ["no_version"] * 2
