import pytest

from tests.support.extracting import cells, extracted, problems
from tests.support.site import engine_for


@pytest.fixture
def bugzilla(tracker_in_tokyo):
    return tracker_in_tokyo("bugzilla")


def run_sql(bugzilla, statement):
    with engine_for(bugzilla["url"].replace("mysql://", "mysql+pymysql://")).begin() as connection:
        connection.exec_driver_sql(statement)


def test_bugs_come_under_the_version_they_were_found_in(bugzilla):
    tracker = extracted(**bugzilla)
    columns = ("release_id", "report_id", "severity", "status", "resolution", "duplicate_of", "component")
    assert cells(tracker.reports, *columns) == [
        ("App 1.0", "7", "minor", "RESOLVED", "WORKSFORME", None, "Login"),
        ("Shop 1.0", "1", "critical", "VERIFIED", "FIXED", None, "Checkout"),
        ("Shop 1.0", "2", "normal", "RESOLVED", "DUPLICATE", "1", "Checkout"),
        ("Shop 3.10", "3", None, "CONFIRMED", None, None, "Checkout"),
    ]
    assert cells(tracker.releases, "release_id") == ["App 1.0", "Shop 1.0", "Shop 3.10"]
    assert problems(tracker) == [("4", "no_version", True)]


def test_a_bug_is_resolved_when_it_last_got_its_resolution(bugzilla):
    reports = extracted("UTC", **bugzilla).reports
    assert cells(reports, "report_id", "reported_at", "resolved_at", "reopen_count") == [
        ("7", "2024-03-05 03:00", None, 0),
        ("1", "2024-03-03 20:00", "2024-03-06 01:30", 1),
        ("2", "2024-03-05 03:00", None, 0),
        ("3", "2024-03-05 03:00", None, 1),
    ]


def test_only_hours_marked_as_test_effort_count_net_of_corrections(bugzilla):
    assert cells(extracted("Asia/Tokyo", **bugzilla).test_hours, "release_id", "logged_at", "hours") == [
        ("Shop 1.0", "2024-03-06 17:00", 6.5),
        ("Shop 1.0", "2024-03-12 17:00", 4),
    ]


def test_products_are_chosen_by_name(bugzilla):
    tracker = extracted(**bugzilla, projects=["App"])
    assert cells(tracker.reports, "release_id", "report_id") == [("1.0", "7")]
    assert tracker.rows_read == {"releases": 1, "problem_reports": 1, "test_hours": 0}


def test_the_target_milestone_and_the_summary_are_read_when_named(bugzilla):
    run_sql(bugzilla, "ALTER TABLE bugs ADD short_desc varchar(255)")
    run_sql(bugzilla, "UPDATE bugs SET short_desc = 'Cart is empty' WHERE bug_id = 2")
    named = {"columns": {"fix_version": "fix_version", "title": "title"}}
    assert cells(extracted(**bugzilla, reports=named).reports, "report_id", "fix_version", "title") == [
        ("7", None, None),
        ("1", "3.10", None),
        ("2", None, "Cart is empty"),
        ("3", None, None),
    ]


def test_unless_named_neither_is_needed(bugzilla):
    """A user may have been granted only the other columns."""
    run_sql(bugzilla, "ALTER TABLE bugs DROP COLUMN target_milestone")
    assert cells(extracted(**bugzilla).reports, "fix_version", "title") == [(None, None)] * 4
