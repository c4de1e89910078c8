"""Files as sources: Jira's and Bugzilla's exports, mapped files and timesheets."""

import csv
import io
from datetime import date, datetime

import openpyxl
import pytest

from srgm_engine.errors import InputError
from tests.support.extracting import assert_same_rows, cells, extracted, problems

JIRA = """\
Summary,Issue key,Issue id,Issue Type,Status,Project key,Priority,Resolution,Created,Resolved,\
Affects Version/s,Affects Version/s,Fix Version/s,Component/s,Component/s,\
Inward issue link (Duplicate),Outward issue link (Duplicate)
"Crash, then
a hang",CORE-1,101,Bug,Closed,CORE,Major,Fixed,04/Mar/24 17:20,06/Mar/24 9:00 AM,3.10,3.1,4.0,Größe,ui,CORE-2,
Again,CORE-2,102,Bug,Closed,CORE,Minor,Duplicate,05/Mar/24 12:05 AM,05/Mar/24 12:05 PM,3.10,,,,,,CORE-1
A wish,CORE-3,103,Story,Open,CORE,Minor,,05/Mar/24 10:00,,3.10,,,,,,
Vague,CORE-4,104,Bug,Open,CORE,Minor,,06/Mar/24 10:00,,,,4.0,,,,
Other,WEB-1,105,Bug,Closed,WEB,Blocker,Duplicate,07/Mar/24 10:00,,3.1,,,,,,101
"""
REPORTS = "report_id,release_id,reported_at\n1,3.10,2024-03-04\n2,4.2,2024-03-05\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="reports.csv", encoding="utf-8"):
        if isinstance(content, str):
            (tmp_path / name).write_bytes(content.encode(encoding))
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(tmp_path / name)
        return tmp_path / name

    return save


def test_a_jira_export_needs_no_mapping(saved):
    tracker = extracted(file=saved(JIRA))
    columns = (
        "release_id",
        "report_id",
        "reported_at",
        "resolved_at",
        "severity",
        "duplicate_of",
        "component",
    )
    assert cells(tracker.reports, *columns) == [
        ("CORE 3.1", "CORE-1", "2024-03-04 17:20", "2024-03-06 09:00", "Major", None, "Größe"),
        ("CORE 3.10", "CORE-1", "2024-03-04 17:20", "2024-03-06 09:00", "Major", None, "Größe"),
        ("CORE 3.10", "CORE-2", "2024-03-05 00:05", "2024-03-05 12:05", "Minor", "CORE-1", None),
        ("WEB 3.1", "WEB-1", "2024-03-07 10:00", None, "Blocker", "CORE-1", None),
    ]
    assert problems(tracker) == [("CORE-3", "not_a_bug", True), ("CORE-4", "no_version", True)]
    assert (tracker.source.vocabulary, tracker.source.numbers_are_wood_scale) == ("jira", False)


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def delimited(text, delimiter):
    written = io.StringIO()
    csv.writer(written, delimiter=delimiter).writerows(rows_of(text))
    return written.getvalue()


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (JIRA, "utf-8-sig"),
        (delimited(JIRA, "\t"), "utf-16"),
        (delimited(JIRA, ";"), "cp1252"),
        (f"Bugs in March\n\n{JIRA}\n\n", "utf-8"),
        (JIRA.replace("Version/s", "versions").replace("Component/s", "Components"), "utf-8"),
        (JIRA.replace("Issue key", " ISSUE_KEY ").replace("Created", "created"), "utf-8"),
        (rows_of(JIRA), None),
    ],
    ids=["BOM", "UTF-16 with tabs", "Windows with semicolons", "title", "Jira Cloud", "headers", "xlsx"],
)
def test_each_saved_form_gives_the_clean_result(saved, content, encoding):
    assert_same_rows(extracted(file=saved(content, "other", encoding)), extracted(file=saved(JIRA)))


def test_other_projects_in_an_export_are_accounted_for(saved):
    tracker = extracted(file=saved(JIRA), projects=["web"])
    assert cells(tracker.reports, "release_id", "report_id") == [("3.1", "WEB-1")]
    assert set(cells(tracker.issues, "problem")) == {"other_project"}


def test_another_project_s_hours_do_not_count_for_the_chosen_one(saved):
    hours = saved("Date,Release,Hours\n2024-03-04,CORE 3.1,8\n2024-03-04,WEB 3.1,5\n", "hours.csv")
    assert cells(
        extracted(file=saved(JIRA), projects=["WEB"], test_hours={"file": hours}).test_hours, "hours"
    ) == [5]


def test_the_tracker_s_zone_is_the_export_s_and_not_the_timesheet_s(saved):
    hours = saved("Date,Hours\n2024-03-04 20:00,8\n", "hours.csv")
    export = saved("Issue key,Created\nA-1,04/Mar/24 20:00\n")
    tracker = extracted("Asia/Tokyo", file=export, timezone="UTC", test_hours={"file": hours})
    assert cells(tracker.reports, "reported_at") == ["2024-03-05 05:00"]
    assert cells(tracker.test_hours, "logged_at") == ["2024-03-04 20:00"]


def test_two_products_without_a_project_column_are_not_merged_silently(saved):
    export = saved(JIRA.replace("Project key", "Team"))
    with pytest.raises(
        InputError, match=r"version '3.1' in several projects.*projects = \[\"CORE\", \"WEB\"\]"
    ):
        extracted(file=export)
    assert len(extracted(file=export, projects=["CORE", "WEB"]).releases) == 3
    assert len(extracted(file=export, reports={"columns": {"project": ""}}).releases) == 2


def test_issue_types_that_are_bugs_can_be_named(saved):
    export = saved(JIRA.replace(",Bug,", ",Fault,"))
    with pytest.raises(InputError, match=r"only the issue types 'Fault', 'Story'.*bug_types"):
        extracted(file=export)
    assert len(extracted(file=export, reports={"bug_types": ["fault"]}).reports) == 4


def test_several_versions_in_one_cell(saved):
    export = """Key,Created,Affects Version/s
A-1,04/Mar/24,"3.9, 3.10"
A-2,04/Mar/24,"Spring, 2024"
A-3,04/Mar/24,
"""
    assert cells(extracted(file=saved(export)).reports, "release_id") == ["3.10", "3.9", "Spring, 2024"]
    mapped = {
        "file": saved("id,version,created\n1,a | b,2024-03-04\n2,|,2024-03-04\n"),
        "version_separator": "|",
    }
    tracker = extracted(reports=mapped)
    assert cells(tracker.reports, "release_id") == ["a", "b"]
    assert problems(tracker) == [("2", "no_version", True)]


def test_without_a_version_column_all_reports_and_hours_are_one_release(saved):
    export = saved("Issue key,Created,Fix Version/s\nA-1,04/Mar/24 10:00,1.0\nA-2,05/Mar/24 10:00,\n")
    tracker = extracted(file=export, test_hours={"file": saved("Date,Hours\n2024-03-04,8\n", "hours.csv")})
    assert cells(tracker.reports, "release_id") + cells(tracker.test_hours, "release_id") == ["all"] * 3


@pytest.mark.parametrize(
    "header",
    [
        '"Bug ID","Product","Component","Status","Resolution","Severity","Version","Opened","Duplicate of"',
        "bug_id,product,component,bug_status,resolution,bug_severity,version,opendate,dupe_of",
    ],
)
def test_a_bugzilla_export_needs_no_mapping(saved, header):
    export = f"""{header}
11,"Mail","IMAP","NEW"," ---","--","3.10",2024-03-04 10:00:00,
12,"Mail","IMAP","RESOLVED","DUPLICATE","major","3.10",2024-03-05 10:00:00,11
13,"Mail","IMAP","NEW"," ---","enhancement","3.10",2024-03-05 10:00:00,
14,"Mail","IMAP","NEW"," ---","major","unspecified",2024-03-05 10:00:00,
15,"Mail","IMAP","NEW"," ---","major","---",2024-03-05 10:00:00,
"""
    tracker = extracted(file=saved(export))
    assert cells(tracker.reports, "release_id", "status", "resolution", "severity", "duplicate_of") == [
        ("Mail 3.10", "NEW", None, None, None),
        ("Mail 3.10", "RESOLVED", "DUPLICATE", "major", "11"),
    ]
    assert problems(tracker) == [
        ("13", "not_a_bug", True),
        ("14", "no_version", True),
        ("15", "no_version", True),
    ]
    assert tracker.source.vocabulary == "bugzilla"


def test_any_file_works_through_a_mapping(saved):
    content = (
        "Ticket;Build;Found;Status;State;Same as\n7;3.10;01.02.2024;x;open;\n8;3.10;03.02.2024;y;dup;7.0\n"
    )
    columns = {"report_id": "ticket", "release_id": "Build", "reported_at": "Found", "status": "State"}
    source = {"file": saved(content), "columns": {**columns, "duplicate_of": "Same as"}}
    with pytest.raises(InputError, match=r"line 2.*day_first = true under \[tracker.reports\]"):
        extracted(reports=source)
    tracker = extracted(reports={**source, "day_first": True})
    assert cells(tracker.reports, "report_id", "reported_at", "status", "duplicate_of") == [
        ("7", "2024-02-01", "open", None),
        ("8", "2024-02-03", "dup", "7"),
    ]


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        ("Ticket,Found\n1,2024-03-04\n", {}, r"(?s)it has 'Ticket', 'Found'.*\[tracker.reports.columns\]"),
        (REPORTS, {"severity": "Impact"}, "no column 'Impact'"),
        (REPORTS, {"severty": "Impact"}, "did you mean severity"),
        ("id,created,Created\n1,2024-03-04,2024-03-05\n", {}, "2 columns called 'created'"),
        ("", {}, "is empty"),
    ],
)
def test_wrong_columns_are_explained(saved, content, columns, message):
    with pytest.raises(InputError, match=message):
        extracted(reports={"file": saved(content), "columns": columns})


@pytest.mark.parametrize("nothing", ["-", "N/A", "#N/A", "#REF!", "NULL", "None", "0"])
def test_a_word_for_nothing_is_no_link_to_a_duplicate(saved, nothing):
    tracker = extracted(file=saved(f"id,created,duplicate_of,severity\n1,2024-03-04,{nothing},None\n"))
    assert cells(tracker.reports, "duplicate_of", "severity") == [(None, "None")]


def test_a_version_saved_with_a_decimal_comma_is_a_number(saved):
    hours = saved("Date;Release;Hours\n2024-03-04;3,1;7,5\n2024-03-04;#N/A;1\n", "hours.csv")
    tracker = extracted(file=saved(REPORTS), test_hours={"file": hours})
    assert cells(tracker.test_hours, "release_id", "hours") == [("3.10", 7.5)]
    assert problems(tracker) == [("line 3", "no_version", True)]


def test_a_version_column_that_nobody_fills_in_can_be_ignored(saved):
    export = saved("Issue key,Created,Affects Version/s\nA-1,04/Mar/24 10:00,\n")
    assert problems(extracted(file=export)) == [("A-1", "no_version", True)]
    assert cells(extracted(file=export, reports={"columns": {"release_id": ""}}).reports, "release_id") == [
        "all"
    ]


def test_an_export_with_no_rows_is_an_empty_tracker(saved):
    assert extracted(file=saved(JIRA.splitlines()[0])).rows_read["problem_reports"] == 0


def test_a_timesheet_needs_no_ids(saved):
    timesheet = """Date;Release;Hours;Rerun
2024-03-04;3.10;7,5;
2024-03-04;3.10;7,5;yes
2024-03-05;3.10;1h 30m;
2024-03-05;3.1;2;
Total;;18,5;
"""
    tracker = extracted(file=saved(REPORTS), test_hours={"file": saved(timesheet, "hours.csv")})
    assert cells(tracker.test_hours, "log_id", "hours", "is_rerun") == [
        ("line 2", 7.5, False),
        ("line 3", 7.5, True),
        ("line 4", 1.5, False),
    ]
    assert problems(tracker) == [("line 5", "unknown_release", True), ("line 6", "not_data", True)]


def test_hours_for_several_releases_must_name_theirs(saved):
    with pytest.raises(InputError, match="which release its hours are for"):
        extracted(file=saved(REPORTS), test_hours={"file": saved("Date,Hours\n2024-03-04,8\n", "hours.csv")})


def test_a_spreadsheet_s_numbers_find_their_versions(saved):
    hours = [["Date", "Release", "Hours"], [date(2024, 3, 4), 3.10, 1.125], [datetime(2024, 3, 5, 9), 4.2, 8]]
    releases = [["Release", "QA start"], [3.10, date(2024, 3, 1)], [4.2, None], [5.1, None]]
    tracker = extracted(
        file=saved(REPORTS),
        test_hours={"file": saved(hours, "hours.xlsx")},
        releases={"file": saved(releases, "releases.xlsx")},
    )
    assert cells(tracker.releases, "release_id", "qa_start") == [
        ("3.10", "2024-03-01"),
        ("4.2", None),
        ("5.1", None),
    ]
    assert cells(tracker.test_hours, "release_id", "hours") == [("3.10", 1.125), ("4.2", 8)]


def test_a_spreadsheet_s_number_that_fits_two_grouped_releases_is_an_issue(saved):
    reports = saved("id,version,created\n1,3.1.2,2024-03-04\n2,3.10.0,2024-03-04\n")
    hours = saved([["Date", "Release", "Hours"], [date(2024, 3, 4), 3.10, 8]], "hours.xlsx")
    tracker = extracted(file=reports, test_hours={"file": hours}, version_patterns=[r"(.*)\.\d+"])
    assert problems(tracker) == [("line 2", "ambiguous_release", True)]


def test_reports_with_versions_that_a_spreadsheet_made_numbers_are_refused(saved):
    reports = [["id", "version", "created"], [1, 3.10, date(2024, 3, 4)], [2, "3.1.1", date(2024, 3, 4)]]
    with pytest.raises(InputError, match="holds versions as numbers"):
        extracted(file=saved(reports, "reports.xlsx"))


def test_every_hadoop_report_is_accounted_for(outside_data):
    tracker = extracted(file=outside_data("hadoop_jira.csv"))
    assert tracker.rows_read["problem_reports"] == 2503
    assert cells(tracker.issues[tracker.issues["excluded"]], "problem") == ["no_version"] * 741
    # A bug of August 2020 against 3.5.0, whose other reports are all of 2024.
    assert [issue for issue in problems(tracker) if not issue[2]] == [("13320586", "stray_date", False)]
    assert len(tracker.reports) == 2503 - 741
    assert (tracker.reports["release_id"] == "3.4.0").sum() == 546
    assert tracker.source.vocabulary == "jira"
