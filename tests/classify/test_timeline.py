from datetime import date

import pandas as pd
import pytest

from srgm_engine.classify.snapshot import days_of
from srgm_engine.errors import InputError
from tests.support.site import MONDAY, add_report, after_week, at, release_rows
from tests.support.trackers import classified


def timeline(rows, as_of, **sections):
    return classified(rows, as_of, **sections).snapshot.timelines[0]


@pytest.mark.parametrize(
    ("facts", "as_of", "expected"),
    [
        ({}, date(2023, 12, 31), ("planned", 0, 0)),
        ({}, MONDAY, ("in_test", 0, 0)),
        ({}, date(2024, 1, 7), ("in_test", 1, 0)),
        ({}, date(2024, 1, 8), ("in_test", 1, 1)),
        ({}, date(2024, 1, 9), ("in_test", 2, 1)),
        ({"qa_start": date(2024, 1, 5)}, date(2024, 1, 8), ("in_test", 1, 1)),
        ({"qa_end": date(2024, 1, 17)}, date(2024, 1, 17), ("in_test", 3, 2)),
        ({"qa_end": date(2024, 1, 17)}, date(2024, 1, 18), ("ended", 3, 3)),
        # The last log is of 16 January, so eight silent weeks are over when 13 March starts.
        ({}, date(2024, 3, 12), ("in_test", 11, 10)),
        ({}, date(2024, 3, 13), ("dormant", 3, 3)),
        ({"qa_end": date(2024, 12, 1)}, date(2024, 3, 13), ("in_test", 11, 10)),
        ({"qa_start": None}, date(2024, 1, 2), ("planned", 0, 0)),
        ({"qa_start": None}, date(2024, 1, 8), ("in_test", 1, 1)),
    ],
)
def test_phase_weeks_and_complete_weeks(facts, as_of, expected):
    found = timeline(release_rows([2, 2, 2], **facts), as_of)
    assert (found.phase, found.weeks, found.complete_weeks) == expected


@pytest.mark.parametrize("hours", [100, 0])
def test_reports_keep_a_release_awake_with_logs_or_without(hours):
    rows = release_rows([2, 2, 2], hours=hours)
    add_report(rows, "1.0", at(10))
    assert timeline(rows, after_week(14)).phase == "in_test"


@pytest.mark.parametrize(
    ("weeks", "facts", "phase"),
    [
        ([9] * 10 + [0] * 20 + [1], {}, "dormant"),
        ([9] * 10 + [0] * 20 + [1], {"planned_end": after_week(40)}, "in_test"),
        ([9] * 10 + [0] * 20 + [9], {}, "in_test"),
        ([5] * 30 + [0, 0, 1] * 10, {}, "dormant"),
        ([20] * 30 + [2] * 30, {}, "dormant"),
        ([2] * 60, {}, "in_test"),
        ([5] * 10 + [0, 0, 1] * 5, {}, "in_test"),
    ],
)
def test_late_reports_do_not_put_a_version_in_test_but_all_count(weeks, facts, phase):
    found = timeline(release_rows(weeks, hours=0, **facts), after_week(len(weeks)))
    assert (found.phase, found.complete_weeks) == (phase, len(weeks))


def test_weeks_can_start_on_sunday():
    found = timeline(release_rows([1]), date(2024, 1, 7), calendar={"week_starts": "Sunday"})
    assert (found.first_week_start, found.complete_weeks) == (date(2023, 12, 31), 1)


def test_the_configuration_overrides_the_trackers_facts():
    rows = release_rows([1] * 5, planned_hours=10)
    found = timeline(rows, after_week(5), releases={"1.0": {"qa_end": date(2024, 1, 10)}})
    assert (found.phase, found.weeks, found.facts.planned_hours) == ("ended", 2, 10)


@pytest.mark.parametrize(
    ("facts", "message"),
    [({"qa_end": date(2023, 1, 1)}, "before qa_start"), ({"qa_start": date(1990, 1, 1)}, "limit is 1,040")],
)
def test_impossible_dates_fail_the_release(facts, message):
    assert message in timeline(release_rows([1]), after_week(1), releases={"1.0": facts}).error


def test_a_misspelt_team_is_an_error():
    rows = release_rows([1])
    rows.test_hours[0]["team"] = "QA"
    with pytest.raises(InputError, match=r'"AQ".*Teams found: QA'):
        timeline(rows, after_week(1), grouping={"teams": ["AQ"]})


def test_a_moment_belongs_to_the_day_that_has_begun_and_a_missing_one_to_none():
    moments = pd.Series(["2025-01-06 23:59:59", "2025-01-07", "1969-12-31 12:00", None], dtype="M8[us]")
    assert days_of(moments).tolist() == [date(2025, 1, 6), date(2025, 1, 7), date(1969, 12, 31), None]
