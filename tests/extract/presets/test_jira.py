import pytest

from srgm_engine.errors import InputError
from tests.support.extracting import cells, extracted, problems
from tests.support.site import engine_for


@pytest.fixture
def jira(tracker_in_tokyo):
    return tracker_in_tokyo("jira")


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
    with engine_for(jira["url"].replace("mysql://", "mysql+pymysql://")).begin() as connection:
        connection.exec_driver_sql("UPDATE issuetype SET pname = 'Fehler' WHERE pname = 'Bug'")
    assert len(extracted(**jira).reports) == 5
    with pytest.raises(InputError, match="has no bugs, only the issue types 'Fehler'"):
        extracted(**jira, reports={"bug_types": ["Incident"]})
