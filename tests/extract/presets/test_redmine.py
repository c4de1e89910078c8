"""On databases that Redmine itself migrated and filled, running in Tokyo; see redmine_issues.rb."""

import re
import tomllib
from pathlib import Path

import psycopg
import pytest

from srgm_engine.classify.stage import classify
from srgm_engine.config.settings import Settings
from tests.support.extracting import TODAY, cells, extracted, problems
from tests.support.redmine import install_redmine

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("redmine")


@pytest.fixture(scope="module", params=["postgresql", "mariadb"])
def redmine(request, folder):
    if request.param == "postgresql":
        server = request.getfixturevalue("postgres_server")
        with psycopg.connect(server.get_uri(), autocommit=True) as connection:
            connection.execute("DROP DATABASE IF EXISTS redmine")
            connection.execute("CREATE DATABASE redmine")
        url = server.get_uri("redmine")
    else:
        url = request.getfixturevalue("mariadb").new_database()
    script = Path(__file__).with_name("redmine_issues.rb")
    install_redmine(folder, url, script, "Asia/Tokyo")
    return {"url": url, "preset": "redmine", "timezone": "Asia/Tokyo"}


def test_without_a_found_in_field_bugs_come_under_their_target_version(redmine):
    tracker = extracted(**redmine, projects=["shop"])
    columns = ("release_id", "report_id", "severity", "status", "duplicate_of", "component", "reopen_count")
    assert cells(tracker.reports, *columns) == [
        ("1.0", "1", "Urgent", "Closed", None, "Checkout", 0),
        ("1.0", "2", "Normal", "Rejected", None, None, 0),
        # Redmine closed these two along with their original.
        ("1.0", "3", "Normal", "Closed", "1", None, 0),
        ("1.0", "4", "Normal", "Closed", "1", None, 0),
        ("1.0", "5", "Normal", "In Progress", None, None, 2),
        ("1.0", "6", "Normal", "Feedback", None, None, 0),
        # Filed in a subproject, against the shared version.
        ("1.0", "9", "Normal", "New", None, None, 0),
        ("3.10", "16", "Normal", "New", None, None, 0),
        ("3.10", "7", "Low", "New", None, None, 0),
    ]
    # A bug with no version, and testing time on no issue.
    assert problems(tracker) == [("8", "no_version", True), ("5", "no_version", True)]


def test_a_found_in_field_of_any_format_replaces_the_target_version(redmine):
    tracker = extracted(**redmine, projects=["app", "site", "desk"])
    assert cells(tracker.reports, "release_id", "report_id") == [
        ("app 1.0", "11"),
        ("app 1.0", "12"),
        ("app 2.0", "12"),
        ("desk 5.0", "15"),
        ("site 7", "17"),
        ("site spring", "14"),
    ]
    assert cells(tracker.releases, "release_id", "planned_end")[-2:] == [
        ("site 7", "2024-07-01"),
        ("site spring", None),
    ]
    assert problems(tracker) == [("13", "no_version", True)]


def test_the_target_version_is_the_fix_version_and_the_subject_is_read_when_named(redmine):
    assert cells(extracted(**redmine, projects=["app"]).reports, "report_id", "fix_version", "title") == [
        ("11", "2.0", None),
        ("12", None, None),
        ("12", None, None),
    ]
    named = extracted(**redmine, projects=["shop"], reports={"columns": {"title": "title"}})
    assert cells(named.reports, "fix_version", "title")[-1] == ("3.10", "Issue 7")


def test_times_are_the_servers_and_a_reopened_bug_is_unresolved(redmine):
    reports = extracted("UTC", **redmine, projects=["shop"]).reports
    times = cells(reports[reports["report_id"].isin(["1", "5"])], "reported_at", "resolved_at")
    assert times == [("2024-03-03 20:00", "2024-03-06 01:30"), ("2024-03-03 20:00", None)]


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/Los_Angeles"])
def test_only_testing_time_outside_bugs_counts_on_the_day_it_names(redmine, zone):
    assert cells(extracted(zone, **redmine).test_hours, "release_id", "logged_at", "hours") == [
        ("shop 1.0", "2024-03-05", 6.5),
        ("shop 1.0", "2024-03-05", 1.25),
    ]


def test_a_closed_version_ends_testing_on_its_due_date(redmine):
    releases = extracted(**redmine, projects=["shop"]).releases
    assert cells(releases, "release_id", "qa_end", "planned_end") == [
        ("1.0", "2024-04-30", "2024-04-30"),
        ("3.10", None, "2024-09-30"),
    ]


def test_redmines_own_words_give_the_classes(redmine):
    tracker = extracted(**redmine, projects=["shop"])
    reports = classify(tracker, Settings.model_validate({"tracker": redmine}), TODAY).reports
    assert cells(reports, "report_id", "report_class", "counted") == [
        ("1", "defect", True),
        ("2", "non_defect", True),
        ("3", "duplicate", True),
        ("4", "duplicate", True),
        ("5", "defect", True),
        ("6", "pending", True),
        ("9", "pending", True),
        ("16", "pending", True),
        ("7", "pending", False),
    ]


def test_the_documented_configuration_reads_redmines_own_export(redmine, folder):
    page = Path(__file__).parents[3] / "docs" / "trackers" / "redmine.md"
    settings = tomllib.loads(re.findall(r"```toml\n(.*?)```", page.read_text(), re.DOTALL)[-1])["tracker"]
    settings["reports"]["file"] = folder / "issues.csv"
    columns = ("release_id", "report_id", "reported_at", "severity", "status", "component")
    stored = extracted("Asia/Tokyo", **redmine, projects=["shop"]).reports
    # The export is filtered to the tracker Bug, and to bugs that are not duplicates.
    expected = cells(stored[~stored["report_id"].isin(["3", "4", "16"])], *columns)
    assert cells(extracted("Asia/Tokyo", **settings).reports, *columns) == expected
