"""Fix versions from files, and links to reports."""

import sqlite3
from contextlib import closing

import openpyxl
import pytest
from pydantic import ValidationError

from srgm_engine.config.tracker import TrackerSettings
from tests.support.extracting import extract
from tests.support.site import after_week

JIRA = "Issue key,Created,Affects Version/s,Fix Version/s,Fix Version/s,Summary\n"


def read(tmp_path, *texts, **options):
    for number, text in enumerate(texts):
        (tmp_path / f"bugs{number}.csv").write_text(text)
    settings = TrackerSettings.model_validate({"reports": {"file": tmp_path / "bugs*.csv", **options}})
    return extract(settings, "UTC", after_week(30))


def test_jiras_repeated_heading_is_read_unasked_and_the_title_only_when_named(tmp_path):
    text = (
        f"{JIRA}A-1,2024-01-02,1.0,1.1,2.0,Crash\nA-2,2024-01-03,1.0,,2.0,Hang\nA-3,2024-01-04,1.0,,,Typo\n"
    )
    reports = read(tmp_path, text).reports
    assert reports.fix_version.fillna("").tolist() == ["1.1, 2.0", "2.0", ""]
    assert reports.title.isna().all()
    assert read(tmp_path, text, columns={"title": "Summary"}).reports.title.tolist() == [
        "Crash",
        "Hang",
        "Typo",
    ]
    assert not read(tmp_path, text, columns={"fix_version": ""}).source.has_fix_versions


def test_rows_that_disagree_keep_every_fix_version(tmp_path):
    extracted = read(
        tmp_path, f"{JIRA}A-1,2024-01-02,1.0,2.0,,Crash\n", f"{JIRA}A-1,2024-01-02,1.0,,,Crash\n"
    )
    assert extracted.reports.fix_version.tolist() == ["2.0, none"]
    assert "conflicting_id" not in set(extracted.issues.problem)


def test_a_file_without_the_column_stops_no_run_and_no_part_of_the_marks_is_believed(tmp_path):
    without = "Issue key,Created,Affects Version/s\nA-2,2024-01-03,1.0\n"
    extracted = read(tmp_path, f"{JIRA}A-1,2024-01-02,1.0,2.0,,Crash\n", without)
    assert (len(extracted.reports), extracted.source.has_fix_versions) == (2, False)


def test_a_version_that_a_spreadsheet_holds_as_a_number_may_have_ended_in_zero(tmp_path):
    book = openpyxl.Workbook()
    for row in (["report_id", "reported_at", "release_id", "fix_version"], [1, "2024-01-02", "v3.9", 3.1]):
        book.active.append(row)
    book.save(tmp_path / "bugs.xlsx")
    extracted = extract(TrackerSettings(file=tmp_path / "bugs.xlsx"), "UTC", after_week(30))
    assert extracted.reports.fix_version.tolist() == ["3.1, 3.10"]


@pytest.mark.parametrize(
    ("report_id", "url"),
    [
        ("A-1", "https://x.org/a/b/A-1"),
        ("#7", "https://x.org/a/b/7"),
        ("a)<b>", "https://x.org/a/b/a%29%3Cb%3E"),
        ("..", None),
    ],
)
def test_an_id_stays_text_in_a_link(report_id, url):
    assert (
        TrackerSettings(file="b.csv", link="https://x.org/{project}/{report_id}").link_to("a/b", report_id)
        == url
    )


@pytest.mark.parametrize(
    "link",
    [
        "https://x.org/",
        "javascript:{report_id}",
        "https://{report_id}/",
        "https://me:pw@x.org/{report_id}",
        "https://x.org/{report_id}/{id}",
    ],
)
def test_a_link_needs_a_fixed_host_and_the_id(link):
    with pytest.raises(ValidationError, match="write it like"):
        TrackerSettings(file="b.csv", link=link)


@pytest.mark.parametrize(("further_column", "versions"), [("other", ["3.1, 3.10"]), ("FixVersion", [""])])
def test_a_databases_number_may_have_ended_in_zero_and_two_such_columns_stop_no_run(
    tmp_path, further_column, versions
):
    with closing(sqlite3.connect(tmp_path / "bugs.db")) as database, database:
        database.execute(
            "CREATE TABLE problem_reports "
            f"(report_id, release_id, reported_at, fix_version, {further_column})"
        )
        database.execute("INSERT INTO problem_reports VALUES (1, '3.10', '2024-01-02', 3.10, NULL)")
    off = {"enabled": False}
    settings = TrackerSettings(url=f"sqlite:///{tmp_path}/bugs.db", releases=off, test_hours=off)
    assert extract(settings, "UTC", after_week(30)).reports.fix_version.fillna("").tolist() == versions
