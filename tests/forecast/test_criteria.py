from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from benchmarks.forecast_simulation import MONDAY, tandem_weeks, weekly_series
from srgm_engine.config.criteria import CriteriaSettings
from tests.support.outlook import outlook_for, tables_for
from tests.support.words import has_figures

LENIENT = {"max_residual": 1000, "min_share_found": 0.1, "max_defects_per_week": 1000}


def decaying(weeks, **facts):
    """1,000 defects, of which each week of 100 hours finds a tenth of those left."""
    return weekly_series(np.rint(100 * 0.9 ** np.arange(weeks)), **facts)


def end_of_week(week):
    return MONDAY + timedelta(days=7 * week - 1)


@pytest.mark.parametrize(
    ("criterion", "true_week"),
    [
        ({"max_residual": 50}, 29),
        ({"min_share_found": 0.95}, 29),
        ({"max_defects_per_week": 5}, 29),
        ({"max_defects_per_100_hours": 10}, 22),
    ],
)
def test_the_date_foretells_when_the_verdict_turns(criterion, true_week):
    turns = next(n for n in range(15, 50) if outlook_for(decaying(n), **criterion).ship_verdict == "met")
    assert true_week <= turns <= true_week + 8

    early = outlook_for(decaying(18), **criterion)
    assert early.ship_verdict == "not_met"
    assert end_of_week(19) <= early.ship_date_low < early.ship_date < (early.ship_date_high or date.max)
    assert abs(early.ship_date - end_of_week(turns)) <= timedelta(weeks=4)
    assert early.further_hours == pytest.approx((early.ship_date - end_of_week(18)).days * 100 / 7, abs=15)
    assert str(early.ship_date) in early.ship_note


def test_a_met_release_needs_no_more_testing():
    outlook = outlook_for(decaying(40))
    assert (outlook.ship_verdict, outlook.further_hours, outlook.ship_date) == ("met", 0, end_of_week(40))
    assert outlook.residual_low <= 15 <= outlook.residual_high


@pytest.mark.parametrize("defects", [[], [0] * 30, [50, 5, 0], [5, 3, 1] + [0] * 20])
def test_too_little_evidence_is_never_met(defects):
    tables = tables_for(weekly_series(defects, planned_end=date(2027, 1, 1)), **LENIENT)
    outlook = tables["release_outlook"].iloc[0]
    verdicts = tables["release_criteria"].set_index("criterion").verdict
    assert {outlook.ship_verdict, *verdicts[list(LENIENT)]} == {"cannot_tell"}
    assert outlook[["ship_date", "further_hours", "probability_by_planned_end"]].isna().all()


def test_a_spike_suspends_a_met_verdict_until_the_next_week():
    calm = decaying(40).confirmed
    verdicts = [outlook_for(weekly_series([*calm, *more])).ship_verdict for more in ([], [12], [12, 1])]
    assert verdicts == ["met", "cannot_tell", "met"]


def test_a_small_project_can_lower_the_defects_needed():
    assert outlook_for(weekly_series([5, 3, 1] + [0] * 20), min_defects=5).ship_verdict == "met"


@pytest.mark.parametrize("defects", [[10] * 20, range(5, 25), [40, 0, 0] * 6 + [10, 0]])
def test_without_growth_there_is_no_date_and_no_verdict_from_the_residual(defects):
    series = weekly_series(list(defects))
    outlook = outlook_for(series)
    assert (outlook.ship_verdict, outlook.trend, outlook.ship_date) == ("not_met", "no_growth", None)
    assert outlook_for(series, max_residual=5000).ship_verdict == "cannot_tell"


def test_bemar_gives_a_second_opinion_only_while_there_is_no_growth():
    plan = {"planned_end": end_of_week(12)}
    # Every day has failed, weekends too, with two defects each, and 14 days are left.
    assert outlook_for(weekly_series([14] * 10, **plan)).bemar_by_planned_end == pytest.approx(28)
    assert pd.isna(outlook_for(decaying(10, **plan)).bemar_by_planned_end)


def test_bemar_counts_working_days_and_is_withheld_where_it_would_be_too_low():
    daily, plan = np.tile([1.0] * 5 + [0.0] * 2, 20), {"planned_end": end_of_week(26)}
    series = weekly_series([5] * 20, daily_defects=daily, **plan)
    assert outlook_for(series).bemar_by_planned_end == pytest.approx(30)
    # One holiday would halve it.
    series = weekly_series([4] + [5] * 19, daily_defects=np.append(0, daily[1:]), **plan)
    assert pd.isna(outlook_for(series).bemar_by_planned_end)


@pytest.mark.parametrize(
    "plan",
    [{"planned_end": end_of_week(20)}, {"planned_end": end_of_week(20) + timedelta(2), "is_overdue": True}],
)
def test_nothing_is_said_of_a_planned_end_that_has_passed(plan):
    tables = tables_for(decaying(20, **plan))
    assert tables["release_outlook"].probability_by_planned_end.isna().all()
    assert tables["release_criteria"].probability_by_planned_end.isna().all()
    assert pd.isna(outlook_for(weekly_series([14] * 20, **plan)).bemar_by_planned_end)


def test_falling_behind_the_plan_promises_no_sprint():
    friday = end_of_week(20) + timedelta(days=5)
    outlook = outlook_for(decaying(20, planned_end=friday, planned_hours=4000), max_residual=50)
    assert outlook.weekly_effort == 200
    # 143 more hours leave about 105 defects.
    assert outlook.probability_by_planned_end < 0.1
    assert has_figures(outlook.ship_note, 2800, 200)


def test_the_date_waits_for_the_week_to_end_but_the_hours_do_not():
    series = decaying(20)
    limit = next(n for n in range(8, 30) if outlook_for(series, max_defects_per_week=n).ship_verdict == "met")
    outlook = outlook_for(series, max_defects_per_week=limit - 1)
    assert outlook.ship_date == outlook.ship_date_low == end_of_week(21)
    assert 0 < outlook.further_hours < 100


@pytest.mark.parametrize(
    ("criterion", "words"),
    [
        (
            {},
            "testing has found at least 80% of the defects that twice as much testing would find "
            "(the default rule)",
        ),
        ({"max_residual": 1}, "as much testing again would find at most 1 defect"),
    ],
)
def test_the_words_name_the_residuals_horizon(criterion, words):
    outlook = outlook_for(decaying(10), **criterion)
    assert outlook.ship_criteria.endswith(f"{words}; no critical defect is open")
    assert f"(90% is needed) that {outlook.ship_criteria.split(';')[0]}." in outlook.ship_note


def test_an_s_shaped_release_counts_as_growing_once_it_falls():
    rise = [1, 2, 4, 8, 14, 22, 28, 30]
    assert outlook_for(weekly_series(rise + rise[::-1] + [0] * 6)).ship_verdict == "met"


def test_testing_less_does_not_meet_a_weekly_limit():
    series = weekly_series([20] * 12 + [1] * 4, [100] * 12 + [5] * 4)
    assert outlook_for(series, max_defects_per_week=5).ship_verdict == "not_met"


def test_the_hardest_criterion_decides():
    series = decaying(20, planned_end=end_of_week(30))
    tables = tables_for(series, max_residual=500, max_defects_per_week=5, max_defects_per_100_hours=8)
    criteria, outlook = tables["release_criteria"].set_index("criterion"), tables["release_outlook"].iloc[0]
    assert criteria.verdict.tolist() == ["met", "not_met", "not_met", "met"]
    assert outlook.ship_date == criteria.met_date["max_defects_per_week"] == criteria.met_date.max()
    assert outlook.probability_by_planned_end <= criteria.probability_by_planned_end.min()
    assert "5 defects a week" in outlook.ship_note


def test_a_later_planned_end_is_more_likely_to_be_met():
    """The true rate passes 5 a week in week 29."""
    soon, before, after, late = (
        outlook_for(
            decaying(20, planned_end=end_of_week(week)), max_defects_per_week=5
        ).probability_by_planned_end
        for week in (22, 26, 29, 60)
    )
    assert soon < 0.05 < before < 0.5 < after < late
    assert late > 0.85


def test_more_planned_hours_bring_the_date_forward():
    slow, fast = (
        outlook_for(decaying(20, planned_end=end_of_week(40), planned_hours=hours), max_residual=50)
        for hours in (4000, 5600)
    )
    assert fast.further_hours == slow.further_hours
    assert "plan needs" not in fast.ship_note
    assert (fast.ship_date - end_of_week(20)).days == pytest.approx(fast.further_hours / 180 * 7, abs=1)


def test_hours_are_never_invented_for_a_release_without_any():
    series = decaying(20, hours=0)
    outlook = outlook_for(series, max_residual=50)
    assert outlook.ship_date > end_of_week(20)
    assert outlook[["further_hours", "probability_quiet"]].isna().all()
    assert outlook_for(series, max_defects_per_100_hours=1000).ship_verdict == "cannot_tell"


@pytest.mark.parametrize("basis", ["execution", "calendar"])
def test_the_chance_of_quiet_is_near_poissons_for_a_short_span(basis):
    outlook = outlook_for(weekly_series([10] * 30), basis=basis, quiet_hours=10)
    assert outlook.probability_quiet == pytest.approx(np.exp(-1), abs=0.07)


@pytest.mark.parametrize(("release", "field_defects"), [("R1", 34), ("R3", 20), ("R4", 9)])
def test_an_ended_release_has_a_residual_but_no_future(release, field_defects):
    tables = tables_for(weekly_series(*tandem_weeks(release), phase="ended"))
    outlook = tables["release_outlook"].iloc[0]
    assert outlook.residual_low <= field_defects <= outlook.residual_high
    assert outlook.ship_date is None
    assert tables["forecasts"].empty
    assert tables["forecast_history"].empty


@pytest.mark.parametrize(
    "wrong", [{"min_share_found": 95}, {"max_residual": -1}, {"confidence": 0.2}, {"level": 90}]
)
def test_impossible_settings_are_refused(wrong):
    with pytest.raises(ValidationError):
        CriteriaSettings(**wrong)
