from datetime import date, timedelta

import numpy as np
import pytest

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.forecast.project import project_forecasters
from srgm_engine.group.project_history import working_shares
from srgm_engine.stats.predictive.closing_rates import ClosingRates, Lifetimes
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.stats.predictive.steady_arrivals import SteadyArrivals
from tests.support.site import after_week, at
from tests.support.trackers import first_night, grouped, outlook
from tests.support.trains import COMING, TODAY, add_bug, ship_day, train


@pytest.mark.parametrize("assign_by", ["version", "date"])
def test_project_weeks_count_every_report_once(assign_by):
    rows = TrackerRows(releases=[{"release_id": "1.0"}, {"release_id": "2.0"}])
    twice = add_bug(rows, at(1), at(3), version="1.0")
    rows.problem_reports.append(twice | {"release_id": "2.0"})
    add_bug(rows, at(1), severity=3)
    add_bug(rows, at(1), at(2), resolution="Invalid", version="0.1")
    add_bug(rows, at(3), severity=1)
    add_bug(rows, at(3), status="New", version="2.0")
    weeks = grouped(rows, after_week(3), assign_by=assign_by).projects.weeks.drop(
        columns=["project", "from_customers"]
    )
    assert weeks.to_dict("list") == {
        "week_start": [after_week(0), after_week(1), after_week(2)],
        "is_complete": [True] * 3,
        "reports": [3, 0, 2],
        "defects": [2, 0, 0],
        "pending": [0, 0, 1],
        "closed_defects": [0, 0, 1],
        "open_defects": [2, 2, 2],
        "open_critical": [1, 1, 1],
        "open_until_rejected": [1, 0, 0],
        "critical_until_rejected": [0, 0, 0],
        "without_version": [1, 0, 1],
    }


def coming_weeks(rows, planned_end=None):
    night, _ = first_night(rows, TODAY, COMING, assign_by="date")
    forecaster = project_forecasters(night.classified.snapshot.timelines, night.grouped.projects).get("")
    return forecaster and list(forecaster.coming_weeks("", planned_end, 0.9))


def test_a_steady_project_goes_on_as_it_has():
    weeks = coming_weeks(train(), TODAY + timedelta(weeks=30))
    assert [each.week_start for each in weeks] == [TODAY + timedelta(weeks=n) for n in range(31)]
    assert (weeks[7].cum_median, weeks[7].open_median) == pytest.approx((56, 10), abs=1)
    assert len(coming_weeks(train())) == 26


def test_a_release_by_date_has_its_projects_figures():
    rows = train()
    rows.releases[20]["planned_end"] = ship_day(20) + timedelta(days=2)
    week, release = coming_weeks(rows)[0], outlook(rows, TODAY, COMING, assign_by="date")
    assert (release.end_open_low, release.end_open_median, release.end_open_high) == (
        week.open_low,
        week.open_median,
        week.open_high,
    )
    # Its own two complete weeks have nine bugs.
    assert (release.end_defects_low, release.end_defects_high) == (9 + week.cum_low, 9 + week.cum_high)


def test_a_backlog_that_nobody_fixes_grows_by_all_that_comes():
    # The last 52 days' bugs are open.
    assert coming_weeks(train(fixes_until=42))[3].open_median == pytest.approx(52 + 28, abs=2)


def test_a_frozen_export_is_not_taken_for_fewer_defects():
    assert coming_weeks(train(frozen_for=28))[3].cum_median == pytest.approx(28, abs=2)
    assert coming_weeks(train(frozen_for=70)) is None


def test_the_days_around_new_year_count_half():
    assert working_shares(date(2023, 12, 21), 15).tolist() == [1, 1, *[0.5] * 11, 1, 1]


def test_ranges_hold_on_a_rate_that_wanders():
    random, held = np.random.default_rng(1), []
    for _ in range(200):
        counts = random.poisson(8 * np.exp(np.cumsum(random.normal(0, 0.05, 113)))).astype(float)
        forecast = SteadyArrivals.of(counts[:100], np.ones(100), np.ones(91))
        low, _, high = interval(forecast.counts(forecast.expected(np.array([13.0]))), 0.9)[:, 0]
        held.append(low <= counts[100:].sum() <= high)
    assert 0.86 <= np.mean(held) <= 0.99


def test_closing_rates_by_age_find_a_constant_rate():
    random = np.random.default_rng(2)
    ages, lives = random.uniform(0, 60, 20_000), random.exponential(5, 20_000)
    rates, weeks = ClosingRates.of(*Lifetimes(-ages, lives - ages, ages > 0).recent_tally(0)), np.array([5.0])
    assert rates.hazard(np.array([2.0]), 2 + weeks) == pytest.approx([1], rel=0.05)
    assert rates.share_open(weeks) == pytest.approx([1 - 1 / np.e], rel=0.05)
