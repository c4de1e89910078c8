"""What looks like a finished release and is not: a pause, a bad week under way, new code."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from benchmarks.forecast_simulation import MONDAY, weekly_series
from tests.support.outlook import outlook_for, tables_for

PAUSE = np.repeat([100.0, 0.0], [14, 6])
NO_PROMISE = ["ship_date", "further_hours", "probability_by_planned_end"]


def exponential(rate, weeks):
    """Weekly counts from a total of 200 defects."""
    return list(np.diff(np.rint(200 * -np.expm1(-rate * np.arange(weeks + 1)))))


def monday(week):
    return MONDAY + timedelta(weeks=week - 1)


@pytest.mark.parametrize("logs", [{"hours": PAUSE}, {"hours": 0, "test_cases": PAUSE}])
def test_calendar_weeks_without_testing_prove_nothing(logs):
    paused = outlook_for(weekly_series(exponential(0.1, 14) + [0] * 6, **logs), basis="calendar")
    before = outlook_for(weekly_series(exponential(0.1, 14)), basis="calendar")
    assert paused.ship_verdict == "not_met"
    assert paused.residual_median == before.residual_median
    # The curve has 37 defects in its next 14 weeks.
    assert paused.residual_low < 37 < paused.residual_high


@pytest.mark.parametrize("pause", [1, 5])
def test_a_pause_does_not_clear_a_spike(pause):
    series = weekly_series([*exponential(0.2, 25), 8] + [0] * pause, [100] * 26 + [0] * pause)
    assert outlook_for(series).ship_reason == "spike"


@pytest.mark.parametrize(
    ("rate", "phase", "verdict"),
    [(0.1, "in_test", "cannot_tell"), (0.3, "in_test", "met")],
)
def test_without_logs_silence_alone_meets_nothing_while_in_test(rate, phase, verdict):
    outlook = outlook_for(weekly_series(exponential(rate, 14) + [0] * 6, hours=0, phase=phase))
    assert outlook.ship_verdict == verdict
    assert (outlook.ship_reason == "idle") == (verdict == "cannot_tell")


@pytest.mark.parametrize(("rate", "silent", "reason"), [(0.1, 6, "reports_fell"), (0.22, 2, "criteria_met")])
def test_after_qa_end_silence_counts_as_testing_unless_it_is_a_fall(rate, silent, reason):
    series = weekly_series(exponential(rate, 14) + [0] * silent, hours=0, phase="ended")
    assert outlook_for(series).ship_reason == reason


@pytest.mark.parametrize(
    ("rate", "running", "verdict"), [(0.2, 1, "met"), (0.2, 40, "cannot_tell"), (0.1, 40, "not_met")]
)
def test_a_spike_counts_before_its_week_is_over(rate, running, verdict):
    series = weekly_series(exponential(rate, 20), running_defects=running, planned_end=monday(30))
    outlook = outlook_for(series)
    assert outlook.ship_verdict == verdict
    assert outlook[NO_PROMISE].isna().all() == (outlook.ship_reason == "running_spike") == (running == 40)


@pytest.mark.parametrize("running", [1, 2.4, 40])
def test_no_figure_is_below_what_the_running_week_has_found(running):
    blind, tables = (tables_for(weekly_series(exponential(0.2, 20), running_defects=n)) for n in (0, running))
    weeks, outlook = tables["forecasts"], tables["release_outlook"].iloc[0]
    assert running <= weeks.low[0] < weeks.high[0]
    assert running <= min(weeks.expected_defects[0], weeks.cum_low.min(), outlook.residual_low)
    assert outlook.residual_high > weeks.high[0]
    pd.testing.assert_series_equal(weeks.high[1:], blind["forecasts"].high[1:])
    pd.testing.assert_frame_equal(tables["forecast_history"], blind["forecast_history"])


@pytest.mark.parametrize(
    ("week", "facts", "is_new"),
    [
        (30, {}, True),
        (22, {}, True),
        (21, {}, False),
        (21, {"hours": [100] * 23 + [0]}, True),
        (-5, {}, False),
        (22, {"phase": "ended", "finished_on": monday(24)}, True),
        (30, {"phase": "ended", "finished_on": monday(24)}, False),
    ],
)
def test_new_code_needs_four_weeks_of_testing(week, facts, is_new):
    series = weekly_series(exponential(0.2, 24), planned_end=monday(40), **facts)
    outlook = outlook_for(series, stage_dates=(monday(week),))
    assert outlook.ship_verdict == ("cannot_tell" if is_new else "met")
    if is_new:
        assert outlook.ship_reason == "new_code"
        assert outlook[NO_PROMISE].isna().all()


def test_a_continued_release_says_whose_defects_count():
    note = outlook_for(weekly_series(exponential(0.2, 24)), continues="R2").ship_note
    assert "own defects" in note and "R2" in note
