"""The generic tables, on SQLite, where any cell can hold anything."""

import itertools
import random

import pytest

from srgm_engine.errors import InputError
from tests.support.extracting import assert_same_rows, cells, extracted, log, problems, report, sqlite_tracker


@pytest.fixture
def tracker_of(tmp_path):
    names = itertools.count()

    def run(calendar_zone="UTC", settings=None, **tables):
        url = sqlite_tracker(tmp_path / f"{next(names)}.db", **tables)
        return extracted(calendar_zone, url=url, **settings or {})

    return run


def test_every_column_is_read(tracker_of):
    release = {
        "release_id": "3.10",
        "qa_start": "2024-03-04",
        "qa_end": "2024-05-03 17:00",
        "planned_hours": 900,
        "planned_end": "2024-05-10",
        "expected_defects": "80",
    }
    optional = {
        "severity": 2,
        "status": " Closed ",
        "resolution": "",
        "triaged_at": "2024-03-05T08:00",
        "resolved_at": "2024-03-06",
        "duplicate_of": 12.0,
        "component": "ui",
        "reopen_count": 1,
        "fix_version": "3.11",
        "found_by": "Not named either",
        "title": "Not named in the configuration",
    }
    tracker = tracker_of(
        releases=[release],
        problem_reports=[report(7, release_id="3.10", **optional)],
        test_hours=[log(1.0, "1:30", release_id="3.10", test_cases=4, is_rerun=1, team="qa")],
    )
    assert cells(tracker.releases, *tracker.releases) == [
        ("3.10", "2024-03-04", "2024-05-03", 900, "2024-05-10", 80)
    ]
    assert cells(tracker.reports, *tracker.reports) == [
        (
            "7",
            "3.10",
            "2024-03-04 10:00",
            "2",
            "Closed",
            None,
            "2024-03-05 08:00",
            "2024-03-06",
            "12",
            "ui",
            1,
            "3.11",
            None,
            None,
        )
    ]
    assert cells(tracker.test_hours, *tracker.test_hours) == [("1", "3.10", "2024-03-04", 1.5, 4, True, "qa")]
    assert problems(tracker) == []
    assert (tracker.source.vocabulary, tracker.source.numbers_are_wood_scale) == ("generic", True)


def test_optional_columns_may_be_missing(tracker_of):
    tracker = tracker_of(problem_reports=[report(1)], test_hours=[log(1)])
    assert cells(tracker.reports, *tracker.reports) == [("1", "1.0", "2024-03-04 10:00", *[None] * 11)]
    assert cells(tracker.test_hours, "test_cases", "is_rerun", "team") == [(None, False, None)]


@pytest.mark.parametrize("settings", [{}, {"releases": {"enabled": False}, "test_hours": {"enabled": False}}])
def test_an_empty_tracker_has_no_rows(tracker_of, settings):
    tracker = tracker_of(settings=settings, releases=[])
    assert tracker.rows_read == {"releases": 0, "problem_reports": 0, "test_hours": 0}


@pytest.mark.parametrize(
    ("row", "source_id", "problem"),
    [
        (report("x", None), "x", "no_date"),
        (report("x", "0000-00-00 00:00:00"), "x", "no_date"),
        (report("x", "soon"), "x", "bad_date"),
        (report("x", "2024-02-30"), "x", "bad_date"),
        (report("x", "01/02/2024"), "x", "bad_date"),
        (report("x", b"\xff\xfe"), "x", "bad_date"),
        (report("x", "1900-03-04"), "x", "absurd_date"),
        (report("x", "1970-01-01 00:00:00"), "x", "absurd_date"),
        (report("x", "2204-03-04"), "x", "absurd_date"),
        (report("x", "9999-12-31 23:59:59+00:00"), "x", "absurd_date"),
        (report("x", release_id="9.9"), "x", "unknown_release"),
        (report("x", release_id=None), "x", "no_version"),
        (report("x", release_id=" "), "x", "no_version"),
        (report("x", None, None), "x", "no_date"),
        (report(None), "(no id)", "no_id"),
        (report("x" * 3000), "x" * 255, "bad_id"),
    ],
)
def test_a_bad_report_is_excluded_and_the_rest_is_used(tracker_of, row, source_id, problem):
    tracker = tracker_of(problem_reports=[report(1), row, report(2), report(3)])
    assert problems(tracker) == [(source_id, problem, True)]
    assert cells(tracker.reports, "report_id") == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("hours", "problem"),
    [
        (-2, "negative_number"),
        (None, "no_hours"),
        ("lots", "bad_number"),
        ("NaN", "bad_number"),
        ("1,5", "bad_number"),
        (float("inf"), "bad_number"),
        (1e300, "bad_number"),
    ],
)
def test_bad_hours_are_excluded(tracker_of, hours, problem):
    tracker = tracker_of(test_hours=[log(1, 0), log(2, hours), log(3, 1.125)])
    assert problems(tracker) == [("2", problem, True)]
    assert cells(tracker.test_hours, "hours") == [0, 1.125]


def test_an_issue_names_the_column_and_the_value(tracker_of):
    assert cells(tracker_of(test_hours=[log(2, -3)]).issues, "source", "release_id", "detail") == [
        ("test_hours", "1.0", "Its hours, '-3', is negative.")
    ]


def test_a_bad_optional_value_keeps_its_row(tracker_of):
    tracker = tracker_of(
        problem_reports=[report(1, triaged_at="2204-01-01", resolved_at="never", reopen_count=-1)],
        test_hours=[log(9, test_cases="some", is_rerun="perhaps")],
    )
    assert cells(tracker.reports, "triaged_at", "resolved_at", "reopen_count") == [(None, None, None)]
    assert cells(tracker.test_hours, "hours", "test_cases", "is_rerun") == [(8, None, False)]
    assert problems(tracker) == [
        ("1", "absurd_date", False),
        ("1", "bad_date", False),
        ("1", "negative_number", False),
        ("9", "bad_flag", False),
        ("9", "bad_number", False),
    ]


def test_nul_characters_and_broken_text_do_not_get_through(tracker_of):
    tracker = tracker_of(problem_reports=[report("A\0-1", status="\0", component=b"caf\xe9\0")])
    assert cells(tracker.reports, "report_id", "status", "component") == [("A-1", None, "caf\ufffd")]


@pytest.mark.parametrize(
    ("facts", "problem", "left"),
    [
        ({"qa_start": "2024-03-04", "qa_end": "2024-02-01"}, "ends_before_start", (None, None)),
        ({"qa_start": "2024-03-04", "planned_end": "2024-02-01"}, "ends_before_start", ("2024-03-04", None)),
        ({"qa_start": "1900-03-04", "qa_end": "2024-05-01"}, "absurd_date", (None, "2024-05-01")),
        ({"qa_start": "2024-03-04", "qa_end": "2204-05-01"}, "absurd_date", ("2024-03-04", None)),
        ({"qa_start": "2004-03-04"}, "stray_date", (None, None)),
        ({"planned_hours": -5}, "negative_number", (None, None)),
    ],
)
def test_a_release_with_a_wrong_fact_keeps_its_reports(tracker_of, facts, problem, left):
    tracker = tracker_of(releases=[{"release_id": "1.0", **facts}], problem_reports=[report(1)])
    assert problems(tracker) == [("1.0", problem, False)]
    assert cells(tracker.releases, "qa_start", "qa_end", "planned_end", "planned_hours") == [
        (*left, None, None)
    ]
    assert len(tracker.reports) == 1


def test_rows_a_little_after_today_are_kept(tracker_of):
    assert len(tracker_of(problem_reports=[report(1), report(2, "2024-08-01")]).reports) == 2


@pytest.mark.parametrize(
    ("qa_start", "becomes"),
    [(None, "2024-03-04"), ("2024-02-26", "2024-02-26"), ("2004-02-26", "2024-03-04")],
)
def test_a_report_years_before_the_rest_does_not_start_its_release(tracker_of, qa_start, becomes):
    reports = [report("old", "2014-03-04"), report(1), report(2), report(3, "2024-04-01")]
    tracker = tracker_of(releases=[{"release_id": "1.0", "qa_start": qa_start}], problem_reports=reports)
    assert problems(tracker)[-1] == ("old", "stray_date", False)
    assert cells(tracker.releases, "qa_start") == [becomes]


def test_a_log_far_from_the_reports_is_a_stray(tracker_of):
    reports = [report(number, "2015-03-04") for number in range(3)]
    tracker = tracker_of(problem_reports=reports, test_hours=[log("late", logged_at="2024-03-04")])
    assert problems(tracker) == [("late", "stray_date", True)]


@pytest.mark.parametrize(
    ("facts", "years"),
    [
        ({}, [2015, 2024]),
        ({}, [2015] * 20 + [2024] * 3),
        ({}, [2010] * 9 + [2016] + [2022] * 9),
        ({"qa_end": "2015-06-01"}, [2015] * 9 + [2024]),
        ({"qa_start": "2015-03-01"}, [2015] + [2024] * 9),
        ({"qa_end": "2015-06-01"}, [2015] + [2024] * 9),
    ],
    ids=[
        "too few to tell",
        "second period",
        "between two periods",
        "field report",
        "stated start",
        "stated end",
    ],
)
def test_far_dates_that_may_be_true_are_kept(tracker_of, facts, years):
    reports = [report(number, f"{year}-03-04") for number, year in enumerate(years)]
    assert problems(tracker_of(releases=[{"release_id": "1.0", **facts}], problem_reports=reports)) == []


@pytest.mark.slow
def test_repeated_ids_are_resolved_whatever_the_order(tracker_of):
    tables = {
        "releases": [
            {"release_id": "1.0"},
            {"release_id": "1.0", "qa_end": "2024-05-01"},
            {"release_id": "2.0"},
        ],
        "problem_reports": [
            report("copy"),
            report("copy"),
            report("changed", status="Open"),
            report("changed", status="Closed", resolved_at="2024-03-09"),
            report("half bad", None),
            report("half bad"),
            report("in two"),
            report("in two", release_id="2.0"),
        ],
        "test_hours": [log(1, 3), log(1, 5), log(2), log(2)],
    }
    tracker = tracker_of(**tables)
    assert cells(tracker.reports, "release_id", "report_id", "status") == [
        ("1.0", "changed", "Closed"),
        ("1.0", "copy", None),
        ("1.0", "half bad", None),
        ("1.0", "in two", None),
        ("2.0", "in two", None),
    ]
    assert cells(tracker.test_hours, "hours") == [5, 8]
    assert cells(tracker.releases, "qa_end") == ["2024-05-01", None]
    assert cells(tracker.issues, "source_id", "problem") == [
        ("1.0", "conflicting_id"),
        ("changed", "conflicting_id"),
        ("copy", "repeated_row"),
        ("half bad", "no_date"),
        ("1", "conflicting_id"),
        ("2", "repeated_row"),
    ]
    shuffler = random.Random(1)
    for _ in range(4):
        shuffled = {name: shuffler.sample(rows, len(rows)) for name, rows in tables.items()}
        assert_same_rows(tracker_of(**shuffled), tracker)


@pytest.mark.parametrize(
    ("tracker_zone", "written", "in_new_york"),
    [
        (None, "2024-03-04 03:00", "2024-03-04 03:00"),
        (None, "2024-03-10 02:30", "2024-03-10 02:30"),
        (None, "2024-03-04T03:00:00Z", "2024-03-03 22:00"),
        (None, "2024-04-01 08:30:00+05:30", "2024-03-31 23:00"),
        (None, 1709521200, "2024-03-03 22:00"),
        ("UTC", "2024-03-04 03:00", "2024-03-03 22:00"),
        ("UTC", "2024-03-04 00:00:00", "2024-03-03 19:00"),
        ("UTC", "2024-03-04", "2024-03-04"),
        ("Europe/Berlin", "2024-03-31 02:30", "2024-03-30 21:00"),
        ("Europe/Berlin", "2023-10-29 02:30", "2023-10-28 20:30"),
        ("Europe/Berlin", "2023-10-29 02:30+01:00", "2023-10-28 21:30"),
    ],
)
def test_times_become_wall_clock_times_of_the_calendar(tracker_of, tracker_zone, written, in_new_york):
    tracker = tracker_of("America/New_York", {"timezone": tracker_zone}, problem_reports=[report(1, written)])
    assert cells(tracker.reports, "reported_at") == [in_new_york]


def test_a_release_date_at_midnight_is_not_shifted(tracker_of):
    release = {"release_id": "1.0", "qa_start": "2024-03-04 00:00:00", "qa_end": "2024-05-04 02:00:00"}
    tracker = tracker_of("America/New_York", {"timezone": "UTC"}, releases=[release])
    assert cells(tracker.releases, "qa_start", "qa_end") == [("2024-03-04", "2024-05-03")]


def test_a_column_of_ambiguous_dates_needs_the_setting(tracker_of):
    reports = [report(1, "01/02/2024"), report(2, "03/02/2024")]
    with pytest.raises(InputError, match=r"day_first = true under \[tracker.reports\]"):
        tracker_of(problem_reports=reports)
    tracker = tracker_of(settings={"reports": {"day_first": True}}, problem_reports=reports)
    assert cells(tracker.reports, "reported_at") == ["2024-02-01", "2024-02-03"]


def test_a_date_column_without_any_date_is_refused(tracker_of):
    with pytest.raises(InputError, match="column reported_at: no value is a date, such as 'Open' in row 0"):
        tracker_of(problem_reports=[report(number, "Open") for number in range(10)])


def test_versions_stored_as_floats_are_refused_until_the_user_vouches(tracker_of):
    tables = {"releases": [{"release_id": 3.1}], "problem_reports": [report(1, release_id=3.10)]}
    with pytest.raises(InputError, match=r"3\.1 and 3\.10 are the same.*numeric_versions = true"):
        tracker_of(**tables)
    tracker = tracker_of(settings={"reports": {"numeric_versions": True}}, **tables)
    assert cells(tracker.reports, "release_id") == ["3.1"]


def test_a_float_version_stands_for_the_one_listed_version_that_equals_it(tracker_of):
    tracker = tracker_of(
        releases=[{"release_id": version} for version in ("2.1", "2.10", "3.10", "4.0", "10")],
        problem_reports=[
            report(name, release_id=v) for name, v in zip("abcd", (2.1, 3.1, 4.0, 10.0), strict=True)
        ],
    )
    assert cells(tracker.reports, "report_id", "release_id") == [("d", "10"), ("b", "3.10"), ("c", "4.0")]
    assert problems(tracker) == [("a", "ambiguous_release", True)]


def test_whole_numbers_are_good_release_ids(tracker_of):
    tracker = tracker_of(releases=[{"release_id": 4}], problem_reports=[report(1, release_id=4.0)])
    assert cells(tracker.reports, "release_id") == ["4"]
