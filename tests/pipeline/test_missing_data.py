"""Missing data never looks like good software."""

import random
from datetime import timedelta

import pytest

from srgm_engine.errors import SrgmError
from tests.support.damage import damages, healthy
from tests.support.site import HEADLINE_ONLY, add_log, add_report, after_week, at, falling, release_rows
from tests.support.trackers import outlook, settings_of
from tests.support.words import has_figures


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, slow))]


def mailed(site):
    return site.column("SELECT summary FROM alerts WHERE kind = 'stale_data'")


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(6, 60))
def test_no_damage_makes_an_unfinished_release_ready_on_a_first_run(seed):
    rows, day = healthy(seed)
    assert (outlook(rows, day).ship_verdict, outlook(rows, day).data_problem) == ("not_met", None)
    damaged = damages(rows, day, random.Random(seed))
    assert [kind for kind, left in damaged.items() if outlook(left, day).ship_verdict == "met"] == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(1, 8))
def test_no_damage_turns_a_published_verdict_to_met(site, seed):
    rows, day = healthy(1000 + seed)
    for kind, left in damages(rows, day, random.Random(seed)).items():
        site.load(rows)
        site.run(day)
        assert (site.status().ship_verdict, site.status().data_problem) == ("not_met", None), kind
        site.load(left)
        try:
            site.run(day)
        except SrgmError as refusal:
            assert "--allow-shrink" in str(refusal)
        assert site.status().ship_verdict != "met", kind


@pytest.mark.slow
def test_reports_stay_counted_when_hours_stop(site):
    before = falling(180, 0.3, 16)
    site.load(release_rows([*before, *[15] * 10], [100] * 16 + [0] * 10))
    for week in (16, 18, 23, 26):
        site.run(after_week(week))
        status = site.status()
        assert (status.phase, status.defects_found) == ("in_test", 179 + 15 * (week - 16))
        assert status.ship_reason == ("criteria_met" if week == 16 else "hours_missing")
    assert [has_figures(text, 16, 30) for text in mailed(site)] == [True]
    assert ("verdict_changed", 18) in site.alerts()


@pytest.mark.slow
def test_one_stray_log_changes_nothing(site):
    rows = release_rows(falling(180, 0.3, 16), hours=0)
    site.load(rows)
    site.run(after_week(16))
    before = site.status()
    add_log(rows, "1.0", at(2), 1)
    site.load(rows)
    site.run(after_week(16))
    after = site.status()
    assert (after.defects_found, after.time_basis, site.alerts()) == (179, "calendar", [])
    assert (after.total_defects, after.ship_verdict) == (before.total_defects, before.ship_verdict)
    assert "logs cover too little" in after.ship_note


def test_hours_that_are_logged_once_a_month_are_not_missing():
    found = outlook(release_rows(falling(300, 0.15, 32), [0, 0, 0, 400] * 8), after_week(32))
    assert (found.time_basis, found.ship_verdict) == ("execution", "met")


@pytest.mark.slow
@pytest.mark.parametrize("hours", [100, 0])
def test_an_export_that_stops_gives_an_alert_and_no_verdict_until_it_is_alive(site, hours):
    site.load(release_rows([20] * 12 + [0] * 4, hours))
    for week in range(12, 17):
        site.run(after_week(week))
        if week > 12:
            assert (site.status().ship_verdict, site.status().ship_date) == ("cannot_tell", None)
    assert len(mailed(site)) == 1
    site.load(release_rows([20] * 17, hours))
    site.run(after_week(17))
    assert (site.status().ship_verdict, site.status().data_problem) == ("not_met", None)


def test_a_fall_is_not_met_although_the_source_lives_until_the_user_vouches_for_it():
    rows = release_rows([20] * 12 + [0] * 4)
    release_rows([1] * 16, release_id="2.0", rows=rows)
    add_report(rows, "2.0", at(16, day=6))
    doubted = outlook(rows, after_week(16))
    assert (doubted.ship_reason, doubted.data_problem_week) == ("reports_fell", 13)
    tracker = {"url": "sqlite:///unused.db", "complete_through": after_week(16)}
    assert outlook(rows, after_week(16), tracker=tracker).ship_verdict == "met"


def test_the_end_of_testing_does_not_excuse_a_fall():
    rows = release_rows([20] * 12 + [0] * 4, qa_end=after_week(16) - timedelta(days=1))
    assert outlook(rows, after_week(17)).ship_reason == "reports_fell"
    release_rows([1] * 17, release_id="2.0", rows=rows)
    assert outlook(rows, after_week(17)).ship_reason == "reports_fell"


@pytest.mark.slow
def test_lost_reports_are_missed_until_they_return_or_the_loss_is_accepted(site):
    rows = release_rows(falling(300, 0.3, 16))
    for change, reason in [
        (None, "criteria_met"),
        ("cut", "rows_lost"),
        (None, "criteria_met"),
        ("cut", "rows_lost"),
    ]:
        site.load(rows)
        if change:
            site.edit_tracker("DELETE FROM problem_reports WHERE report_id <= 40")
        for _ in range(2):
            site.run(after_week(16))
            assert site.status().ship_reason == reason
    assert "40 reports" in mailed(site)[0]
    site.run(after_week(16), allow_shrink=True)
    site.run(after_week(16))
    assert site.status().ship_reason == "criteria_met"


def test_unreadable_reports_withhold_the_verdict(site):
    site.load(release_rows(falling(300, 0.3, 16)))
    site.edit_tracker("UPDATE problem_reports SET reported_at = 'soon' WHERE report_id % 10 = 0")
    site.run(after_week(16))
    assert site.status().ship_reason == "rows_unreadable"


def test_the_plan_is_in_hours_as_they_are_logged(site):
    """1,000 of 1,500 hours are logged, half of them reruns: 500 are left, which count as 375."""
    rows = release_rows(
        falling(200, 0.1, 10), 50, planned_hours=1500, planned_end=after_week(15) - timedelta(1)
    )
    for week in range(1, 11):
        add_log(rows, "1.0", at(week), 50, is_rerun=True)
    site.configure(HEADLINE_ONLY + "[grouping]\nrerun_weight = 0.5")
    site.load(rows)
    site.run(after_week(10))
    assert site.column("SELECT planned_effort FROM forecasts") == [75] * 5
    status = site.status()
    weeks_to_go = ((status.ship_date - after_week(10)).days + 1) / 7
    assert status.further_hours == pytest.approx(100 * weeks_to_go, abs=100 / 7)


def test_nobody_can_vouch_for_days_to_come():
    with pytest.raises(ValueError, match="in the future"):
        settings_of(tracker={"file": "bugs.csv", "complete_through": "2099-01-01"})


@pytest.mark.parametrize(("weekly", "is_news"), [(12, False), (1, True)])
def test_without_logs_a_holiday_is_no_news_but_near_silence_is(weekly, is_news):
    rows = release_rows([40] * 12 + [weekly] * 2, hours=0, planned_end=after_week(30))
    add_report(rows, "1.0", at(14, day=6), severity=0)
    assert isinstance(outlook(rows, after_week(14)).data_problem, str) == is_news
