"""The rules by which columns and values are questioned, on small files."""

import re
import tomllib
from datetime import date, timedelta

import pandas as pd
import pytest

from srgm_engine import api
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_engine.files.origin import Origin
from srgm_engine.files.times import parse_times
from srgm_engine.guess.headings import legend_of
from srgm_engine.guess.series import read_series
from srgm_engine.pipeline.reading import read_tracker
from srgm_engine.runtime.runner import Runner
from tests.support.extracting import cells, extracted

DAYS = [date(2024, 3, 4) + timedelta(days=3 * n) for n in range(12)]
CLOSED_ON = [*DAYS[1:10], None, None, None]


def write(path, **columns):
    """Twelve rows; a shorter list of values is repeated."""
    pd.DataFrame({heading: (list(values) * 12)[:12] for heading, values in columns.items()}).to_csv(
        path, index=False
    )
    return path


@pytest.fixture
def bugs(tmp_path):
    return lambda **columns: write(tmp_path / "bugs.csv", id=range(1, 13), created=DAYS, **columns)


def first_run(**tracker):
    """The message with which it stops, or else its lesser doubts."""
    settings = Settings.model_validate({"tracker": tracker})
    try:
        return "goes on", read_tracker(settings, Runner(settings.run), None).news
    except InputError as error:
        return "stops", str(error)


@pytest.mark.parametrize(
    "heading", ["Closing Date", "Completed", "Date fixed (dd/mm)", "closedAt", "Geschlossen am", "Done on"]
)
def test_a_closing_date_is_offered(bugs, heading):
    outcome, message = first_run(file=bugs(**{heading: CLOSED_ON, "Due date": CLOSED_ON, "Updated": DAYS}))
    assert outcome == "stops" and f'resolved_at = "{heading}"  # or "" to do without' in message


def test_beside_a_status_a_closing_date_stops_nothing(bugs):
    outcome, message = first_run(file=bugs(status=["Fixed"], Completed=CLOSED_ON))
    assert outcome == "goes on" and 'resolved_at = "Completed"' in message


@pytest.mark.parametrize(
    ("heading", "values", "role"),
    [
        ("Severity\n1 = worst", [1, 2, 3], "severity"),
        ("Bug severity [A-C]", ["A", "B"], "severity"),
        ("Current Status", ["Parked", "Shipped"], "status"),
        ("Closed?", ["Yes", "No"], "status"),
        ("Tags", ["Bug", None, "Feature"], "labels"),
        ("Dup of", [None, None, 2], "duplicate_of"),
        ("Version (found in)", ["Spring", "Autumn"], "release_id"),
    ],
)
def test_a_heading_is_known_by_its_words(bugs, heading, values, role):
    outcome, message = first_run(file=bugs(**{heading: values}))
    assert outcome == "stops" and re.search(rf'\n{role} = .*"{re.escape(heading[:6])}', message)


def test_the_other_end_of_a_duplicate_link_is_not_offered(bugs):
    assert first_run(file=bugs(Duplicates=[11, 12] + [None] * 10)) == ("goes on", "")


def test_a_resolution_in_sentences_is_no_resolution(bugs):
    _, message = first_run(file=bugs(resolution=[f"Changed the query in module {n}" for n in range(12)]))
    assert 'resolution = ""' in message


def test_a_tracker_names_the_column_to_export(tmp_path):
    outcome, message = first_run(file=write(tmp_path / "bugs.csv", **{"Bug ID": range(12), "Changed": DAYS}))
    assert outcome == "stops" and "export the column Opened too" in message


@pytest.mark.parametrize(
    ("heading", "levels"),
    [
        ("Severity (1 - Critical, 2 - Major, 3 - Minor)", {"1": 3, "2": 2, "3": 1}),
        ("Sev [S1=Blocker S2=High S3=whenever]", {"S1": 3, "S2": 2}),
        ("Severity (1-4)", {}),
    ],
)
def test_a_legend_gives_the_levels(heading, levels):
    assert legend_of(heading) == levels


@pytest.mark.parametrize(
    ("cell", "versions"),
    [
        ("1.0, 2.0", ["1.0", "2.0"]),
        ("1.0;3.0", ["1.0", "3.0"]),
        ("1.0 / 2.0", ["1.0", "2.0"]),
        ("1.0 and 2.0", ["1.0", "2.0"]),
        ("['1.0', '2.0']", ["1.0", "2.0"]),
        ("8.0/8.1", ["8.0/8.1"]),
        ("1.0, build 7", ["1.0, build 7"]),
    ],
)
def test_a_cell_may_list_versions(bugs, cell, versions):
    reports = extracted(file=bugs(version=[cell] + ["1.0"] * 11)).reports
    assert cells(reports[reports["report_id"] == "1"], "release_id") == versions


@pytest.mark.parametrize(
    ("versions", "outcome", "doubt"),
    [
        (["4.2", "Release 4.2"], "stops", "one version"),
        (["Spring", "spring"], "stops", "one version"),
        (["4.2", "TBD"], "stops", "no version"),
        (["4.2", "4.2.0"], "goes on", "one version"),
        (["4.1", "4.01", "4.10", "4.1-rc1", "iOS 4.1"], "goes on", ""),
    ],
)
def test_spellings_of_versions(bugs, versions, outcome, doubt):
    found, message = first_run(file=bugs(version=versions))
    assert (found, bool(message)) == (outcome, bool(doubt)) and doubt in message


def test_a_list_of_releases_may_be_ahead_of_the_reports(bugs, tmp_path):
    def outcome(version):
        (tmp_path / "releases.csv").write_text(f"release\n{version}\n")
        return first_run(file=bugs(version=["7.0"]), releases={"file": tmp_path / "releases.csv"})[0]

    assert (outcome("8.0"), outcome("Autumn")) == ("goes on", "stops")


@pytest.mark.parametrize(
    "cell",
    [
        "Mon Oct 05 2026 12:20:30 GMT+0200 (Central European Summer Time)",
        "Mon Oct 05 10:20:30 UTC 2026",
        "Mon Oct  5 12:20:30 2026 +0200",
        "2026-10-05 12:20:30 +0200 CEST",
        "2026-10-05T12:20:30+02:00[Europe/Berlin]",
        "1791195630000000",
        "October 5, 2026 12:20:30 PM (GMT+2)",
    ],
)
def test_times_as_programs_print_them(cell):
    assert str(parse_times(pd.Series([cell]), "UTC", None, Origin("")).values[0]) == "2026-10-05 10:20:30"


def test_a_mistyped_date_hides_no_swap(bugs, tmp_path):
    days = [
        "28/1/2024",
        "29/1/2024",
        "30/1/2024",
        "31/1/2024",
        "2/2/0206",
        "2024-01-02",
        "2024-02-02",
        "2024-03-02",
    ]
    with pytest.raises(InputError, match="swapped their day and month"):
        extracted(file=write(tmp_path / "bugs.csv", id=range(12), created=days))
    in_order = [*days[:4], "2024-02-01", "2024-02-02"]
    assert len(extracted(file=write(tmp_path / "bugs.csv", id=range(12), created=in_order)).reports) == 12


def test_skipping_unreadable_rows_never_drops_them_all(tmp_path):
    (tmp_path / "bugs.csv").write_text("id,created\n1,day 1\n2,day 2\n3,day 3\n")
    with pytest.raises(InputError, match="no value is a date"):
        extracted(reports={"file": tmp_path / "bugs.csv", "skip_unreadable": True})


def test_hours_that_go_on_in_a_column_without_a_heading(bugs, tmp_path):
    hours = tmp_path / "hours.csv"
    hours.write_text("date,hours,,defects\n2024-03-04,8,,5\n2024-03-11,,6,3\n2024-03-18,4,3,1\n")
    outcome, message = first_run(file=bugs(), test_hours={"file": hours})
    assert outcome == "stops" and "column 3, has no heading" in message
    with pytest.raises(InputError, match="add the two up"):
        read_series(hours)
    hours.write_text("date,hours,,defects\n2024-03-04,8,8,5\n2024-03-11,6,14,3\n2024-03-18,4,18,1\n")
    assert read_series(hours)[0].cum_time.tolist() == [8, 14, 18]


def test_the_parts_of_a_count_are_no_test_time():
    frame = pd.DataFrame({"defects": [9, 7, 4, 2], "ui": [5, 3, 3, 0], "core": [4, 4, 1, 2]})
    assert api.fit(frame).defects_found[0] == 22


@pytest.mark.parametrize(
    ("columns", "heading"),
    [
        ({"resolved_at": CLOSED_ON, "Retest (Pass/Fail)": ["Pass", "Fail", None]}, "Retest (Pass/Fail)"),
        ({"Sorted ✓": ["✓", None]}, "Sorted ✓"),
    ],
)
def test_a_retest_or_a_tick_may_be_the_status(bugs, columns, heading):
    assert f'status = "?"  # "{heading}" to use it' in first_run(file=bugs(**columns))[1]


@pytest.mark.parametrize(
    ("labels", "severity"),
    [
        ("Bug (red), Critical (purple)", "Critical"),
        ("bug, P2, 🚨 release-blocker", "🚨 release-blocker"),
        ("bug, P3, P0", "P0"),
    ],
)
def test_the_gravest_label_is_the_severity(bugs, labels, severity):
    reports = extracted(reports={"file": bugs(Labels=[labels]), "columns": {"labels": "Labels"}}).reports
    assert set(reports["severity"]) == {severity}


@pytest.mark.parametrize(
    ("heading", "outcome", "doubt"),
    [
        ("Mins", "stops", "as 1.5 or 1:30"),
        ("Overtime", "goes on", "and not 'Overtime'"),
        ("Planned hours", "goes on", ""),
    ],
)
def test_hours_in_a_second_column(bugs, tmp_path, heading, outcome, doubt):
    hours = write(tmp_path / "hours.csv", date=DAYS, hours=[8, 6, 7], **{heading: [0, 30, 15]})
    found, message = first_run(file=bugs(), test_hours={"file": hours})
    assert (found, bool(message)) == (outcome, bool(doubt)) and doubt in message


def test_maintenance_may_be_a_type_of_bug(bugs, caplog):
    extracted(reports={"file": bugs(Type=["Bug", "Maintenance"]), "columns": {"issue_type": "Type"}})
    assert "'Maintenance' are taken for no bugs" in caplog.text


def test_maintenance_is_no_testing(bugs, tmp_path):
    hours = write(tmp_path / "hours.csv", date=DAYS, hours=[8, 6, 7], team=["Testing", "Maintenance"])
    assert "other work than testing: Maintenance" in first_run(file=bugs(), test_hours={"file": hours})[1]


def test_the_date_of_an_unreleased_version_is_a_plan(bugs, tmp_path):
    listed = tmp_path / "releases.csv"
    listed.write_text("Version,Status,Release date\n7,RELEASED,2024-03-01\n8,UNRELEASED,2024-04-01\n")
    source = {"file": listed, "columns": {"qa_end": "Release date"}}
    releases = extracted(file=bugs(version=[7, 8]), releases=source).releases
    assert cells(releases, "qa_end", "planned_end") == [("2024-03-01", None), (None, "2024-04-01")]


def test_a_severity_that_is_always_the_default_has_rivals(bugs):
    file = bugs(severity=["Normal"], **{"Niveau de gêne": ["Bloquante", "Majeure", "Mineure"]})
    assert 'severity = "?"  # "Niveau de gêne" to use it' in first_run(file=file)[1]


@pytest.mark.parametrize(
    ("versions", "releases"),
    [
        (["4.1 (425)", "4.1 (431)", "4.2 (502)"], ["4.1", "4.2"]),
        (["Shop\\R 4.1\\Sprint 1", "Shop\\R 4.1\\Sprint 2"], ["Shop\\R 4.1"]),
    ],
)
def test_builds_and_sprints_are_joined_by_the_advice(bugs, versions, releases):
    lines = re.search(r"(?s)version_patterns = .*\n\]", first_run(file=bugs(version=versions))[1])[0]
    assert (
        cells(extracted(file=bugs(version=versions), **tomllib.loads(lines)).releases, "release_id")
        == releases
    )


def test_counts_by_severity_are_to_be_added_up(tmp_path):
    (tmp_path / "trend.csv").write_text("Week,Critical bugs,Major bugs\n1,2,9\n2,1,7\n3,0,4\n")
    with pytest.raises(InputError, match="a column defects with the sum"):
        read_series(tmp_path / "trend.csv")
