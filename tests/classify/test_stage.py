import pytest

from srgm_engine.assign.stage import assign
from srgm_engine.classify.stage import classify
from srgm_engine.errors import InputError
from tests.support.site import add_report, after_week, at, release_rows
from tests.support.trackers import classified, settings_of, tracker_of


def one_report(as_of=None, sections=None, **columns):
    rows = release_rows([0] * 3)
    add_report(rows, "1.0", at(1), **columns)
    result = classified(rows, as_of or after_week(3), **sections or {})
    return result.reports.iloc[0], list(result.issues["problem"])


@pytest.mark.parametrize(
    ("resolution", "status", "expected"),
    [
        ("Fixed", None, "defect"),
        ("WON'T_FIX", None, "defect"),
        ("deferred", "Closed", "defect"),
        (None, "In-Progress", "defect"),
        ("Unresolved", "Confirmed", "defect"),
        ("Rediscovery", None, "duplicate"),
        ("  duplicate ", "Confirmed", "duplicate"),
        ("Works As Designed", None, "non_defect"),
        ("cannot-reproduce", "Confirmed", "non_defect"),
        (None, "New", "pending"),
        ("---", None, "pending"),
    ],
)
def test_words_decide_the_class(resolution, status, expected):
    report, issues = one_report(resolution=resolution, status=status)
    assert (report["report_class"], report["counted"], issues) == (expected, True, [])


def test_an_unknown_resolution_is_pending_and_an_issue():
    report, issues = one_report(resolution="Sent to Mars", status="Confirmed")
    assert (report["report_class"], issues) == ("pending", ["unknown_resolution"])
    assert "Sent to Mars" in report["reason"]


def test_configured_words_add_to_the_defaults_and_win():
    sections = {"classify": {"non_defect_resolutions": ["won't fix"], "defect_resolutions": ["修正済み"]}}
    classes = [
        one_report(resolution=word, sections=sections)[0]["report_class"]
        for word in ("Wontfix", "修正済み", "Fixed")
    ]
    assert classes == ["non_defect", "defect", "defect"]


@pytest.mark.parametrize(
    ("severity", "counted", "issues"),
    [
        (3, True, []),
        ("2.0", True, []),
        (1, False, []),
        (0, False, []),
        ("Minor", False, []),
        (None, True, []),
        ("Spicy", True, ["unknown_severity"]),
    ],
)
def test_severities(severity, counted, issues):
    report, found = one_report(severity=severity)
    assert (report["report_class"], report["counted"], found) == ("defect", counted, issues)


@pytest.mark.parametrize(("severities", "generic"), [((1, 2, 4), True), ((1, 2, 3), False)])
def test_bare_numbers_need_a_mapping_unless_they_are_woods(severities, generic):
    rows = release_rows([0])
    for severity in severities:
        add_report(rows, "1.0", at(1), severity=severity)
    tracker = assign(
        tracker_of(rows, numbers_are_wood_scale=generic), settings_of(), after_week(1)
    ).by_release
    with pytest.raises(InputError, match=r"severities 1, 2.* bare numbers"):
        classify(tracker, settings_of(), after_week(1))
    mapping = {"severities": {"1": 3, "2": 2, "3": 1, "4": 0}}
    assert list(classify(tracker, settings_of(classify=mapping), after_week(1)).reports["counted"]) == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ({"triaged_at": at(3, 0, 0)}, "pending"),
        ({"resolved_at": at(3)}, "pending"),
        ({"triaged_at": at(2, 6, 23), "resolved_at": at(3)}, "duplicate"),
        ({}, "duplicate"),
    ],
)
def test_a_report_analysed_later_is_pending(dates, expected):
    assert one_report(after_week(2), resolution="Duplicate", **dates)[0]["report_class"] == expected


def test_later_rows_do_not_exist():
    rows = release_rows([1, 1, 1])
    add_report(rows, "1.0", at(3, 0, 0))
    snapshot = classified(rows, after_week(2)).snapshot
    assert (len(snapshot.reports), len(snapshot.logs)) == (2, 2)
    assert snapshot.left_out["problem_reports", "after_as_of"] == 2


def test_a_report_pending_for_months_is_an_issue():
    assert one_report(after_week(8), resolution=None)[1] == []
    assert one_report(after_week(10), resolution=None)[1] == ["long_pending"]


def test_the_scale_is_judged_on_all_reports_and_on_the_mapping():
    rows = release_rows([1])
    with pytest.raises(InputError, match="bare numbers"):
        classified(rows, after_week(1), classify={"severities": {"0": 3}})
    add_report(rows, "1.0", at(9), severity=4)
    with pytest.raises(InputError, match="bare numbers"):
        classified(rows, after_week(1))


def test_reports_that_count_or_do_not_against_appearances_are_issues():
    rows = release_rows([0])
    add_report(rows, "1.0", at(0))
    add_report(rows, "1.0", at(1), "Duplicate", duplicate_of=99)
    issues = classified(rows, after_week(1)).issues
    assert issues[["source_id", "problem"]].to_numpy().tolist() == [
        ["1", "before_testing"],
        ["2", "uncounted_original"],
    ]
