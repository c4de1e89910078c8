from datetime import date, timedelta

import pytest

from tests.support.site import add_log, add_report, after_week, at, release_rows
from tests.support.trackers import grouped


def weekly(rows, as_of, column, **sections):
    return list(grouped(rows, as_of, **sections).weekly_metrics[column])


def test_empty_and_incomplete_weeks_are_rows_but_only_complete_ones_are_fitted():
    rows = release_rows([3, 0, 2, 4], hours=[10, 0, 30, 5])
    add_report(rows, "1.0", at(1), "Duplicate")
    add_report(rows, "1.0", at(3), None)
    add_report(rows, "1.0", at(3), severity=1)
    result = grouped(rows, at(4, day=3).date())
    assert result.weekly_metrics.drop(columns=["release_id", "test_cases", "cum_test_cases"]).to_dict(
        "list"
    ) == {
        "week": [1, 2, 3, 4],
        "week_start": [date(2024, 1, day) for day in (1, 8, 15, 22)],
        "is_complete": [True, True, True, False],
        "hours": [10, 0, 30, 5],
        "reports": [4, 0, 3, 4],
        "defects": [3, 0, 2, 4],
        "smoke": [1, 0, 0, 0],
        "pending": [0, 0, 1, 0],
        "cum_hours": [10, 10, 40, 45],
        "cum_reports": [4, 4, 7, 11],
        "cum_defects": [3, 3, 5, 9],
        "effective_defects": [3, 3, 5.6, 9.6],
        "defect_share": [0.6] * 4,
        "open_defects": [0, 0, 1, 1],
        "all_open_defects": [0, 0, 1, 1],
        "all_open_critical": [0, 0, 0, 0],
        "open_critical": [0] * 4,
        "closed_defects": [3, 0, 2, 4],
    }
    series = result.series["1.0"]
    assert list(series.defects) == [3, 0, 2.6]
    assert series.running_defects == 4
    assert list(series.daily_defects) == [0, 3, *[0] * 13, 2.6, *[0] * 5]


def test_the_defect_share_comes_from_mature_weeks_with_twenty_analysed_reports():
    rows = release_rows([15, 0, 50, 50])
    for _ in range(5):
        add_report(rows, "1.0", at(2), "Invalid")
    assert weekly(rows, after_week(4) - timedelta(days=1), "defect_share")[0] == 0.6
    assert weekly(rows, after_week(4), "defect_share")[0] == 0.75


def test_reruns_are_weighted_and_teams_chosen():
    rows = release_rows([1], hours=0)
    add_log(rows, "1.0", at(1), 10, team="QA", test_cases=4)
    add_log(rows, "1.0", at(1), 8, team="qa", is_rerun=True, test_cases=4)
    add_log(rows, "1.0", at(1), 100, team="Dev")
    add_log(rows, "1.0", at(1), 1000)
    assert weekly(rows, after_week(1), "hours") == [1118]
    chosen = {"grouping": {"teams": ["QA"], "rerun_weight": 0.5}}
    assert weekly(rows, after_week(1), "hours", **chosen) == [14]
    assert weekly(rows, after_week(1), "test_cases", **chosen) == [6]
    assert weekly(rows, after_week(1), "hours", **chosen, releases={"1.0": {"teams": ["Dev"]}}) == [100]


def test_rows_outside_testing_are_kept_apart():
    qa_end = date(2024, 1, 10)
    rows = release_rows([1, 1, 0], qa_end=qa_end)
    add_report(rows, "1.0", at(0))
    add_report(rows, "1.0", at(2, day=2, hour=23))
    for days, resolution in ((1, "Fixed"), (365, "Fixed"), (366, "Fixed"), (9, "Duplicate"), (9, None)):
        add_report(rows, "1.0", at(2, day=2) + timedelta(days=days), resolution)
    result = grouped(rows, date(2026, 1, 1))
    assert list(result.weekly_metrics["defects"]) == [1, 2]
    assert result.field_counts.to_dict("index") == {"1.0": {"field_defects": 2, "field_pending": 1}}
    assert list(result.report_classes["period"]) == ["test", "test", "before_test", "test", *["field"] * 5]
    assert list(result.report_classes["week"].fillna(0)) == [1, 2, 0, 2, 0, 0, 0, 0, 0]
    assert result.issues[["source_id", "problem", "excluded"]].to_numpy().tolist() == [
        ["3", "after_testing", True]
    ]


def test_a_dormant_series_keeps_the_reports_after_its_last_log_and_says_so():
    rows = release_rows([5, 3, 0, 0, 2], hours=[10, 10, 0, 0, 0])
    result = grouped(rows, after_week(20))
    assert list(result.series["1.0"].defects) == [5, 3, 0, 0, 2]
    assert result.issues["detail"].item().startswith("2 reports came well after the last log")


def test_defects_can_be_grouped_by_the_day_they_were_resolved():
    rows = release_rows([0, 0, 0])
    add_report(rows, "1.0", at(1), resolved_at=at(3))
    add_report(rows, "1.0", at(1), None, status="Confirmed")
    add_report(rows, "1.0", at(2), triaged_at=at(2), resolved_at=at(5))
    assert weekly(rows, after_week(3), "defects") == [2, 1, 0]
    assert weekly(rows, after_week(3), "defects", grouping={"defect_date": "resolved_at"}) == [1, 1, 1]


def test_components_and_reopenings_of_each_release():
    rows = release_rows([1, 0], release_id="A")
    release_rows([0, 0], release_id="B", rows=rows)
    add_report(rows, "B", at(1), component="ui", reopen_count=2)
    add_report(rows, "B", at(2), None, component="db")
    add_report(rows, "B", at(2), "Invalid", component="docs", reopen_count=5)
    series = grouped(rows, after_week(2)).series
    assert {name: list(counts) for name, counts in series["B"].components.items()} == {
        "db": [0, pytest.approx(0.6)],
        "ui": [1, 0],
    }
    assert (list(series["A"].components), series["A"].reopens, list(series["B"].reopens)) == (
        [""],
        None,
        [2, 0],
    )


@pytest.mark.parametrize(("day", "is_overdue"), [(2, False), (3, True)])
def test_a_planned_end_can_pass_within_the_running_week(day, is_overdue):
    rows = release_rows([3, 2], planned_end=at(2, day=2).date())
    assert grouped(rows, at(2, day=day).date()).series["1.0"].is_overdue == is_overdue
