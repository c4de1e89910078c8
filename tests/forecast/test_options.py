"""ship_options, earlier_releases, field_metrics and the decision, on a product whose truth can be counted."""

import tomllib
from datetime import timedelta

import pytest

from srgm_engine.forecast.forecaster import Forecaster
from srgm_engine.forecast.measures import estimate_criteria, probability_by_planned_end
from tests.support.history import APART, FIELD, PLANNED_END, TESTING, cut, foreseen, product, run
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling, release_rows
from tests.support.trackers import first_night

LIKE_PAST = HEADLINE_ONLY + "[criteria]\nlike_past_releases = true"
FIGURES = [f"{name}_{part}" for name in ("open", "field") for part in ("low", "median", "high")]


def options(site, columns, name="now"):
    return site.query(f"SELECT {columns} FROM ship_options WHERE release_id = '{name}' ORDER BY ship_on")


@pytest.mark.slow
def test_the_options_are_what_srgm_plan_gives_for_those_days(site, srgm):
    site.configure(LIKE_PAST)
    status = run(site, product(), 12)
    later = [PLANNED_END + timedelta(weeks=weeks) for weeks in (2, 4)]
    assert options(site, "choice, ship_on") == [
        ("now", str(after_week(12) - timedelta(days=1))),
        ("planned", str(PLANNED_END)),
        ("two_weeks_later", str(later[0])),
        ("four_weeks_later", str(later[1])),
    ]
    plans, _ = srgm(
        "plan", "now", "--as-of", after_week(12), "--format", "json", "--end", later[0], "--end", later[1]
    )
    today, *coming = options(site, ", ".join([*FIGURES, "probability"]))
    assert coming == [tuple(plan[name] for name in (*FIGURES, "probability")) for plan in plans]
    assert (coming[0][1], coming[0][4]) == (status.end_open_median, status.field_median)
    # Two weeks of 20 are open, and customers would get the rest of the testing's defects too.
    assert today[:3] == (40, 40, 40)
    assert today[3] <= sum(TESTING[12:]) + sum(FIELD[:26]) <= today[5]


@pytest.mark.parametrize(
    ("weeks", "choices"), [(3, ["now"]), (8, ["now", "two_weeks_later", "four_weeks_later"])]
)
def test_without_a_plan_later_counts_from_now_once_there_is_a_forecast(site, weeks, choices):
    run(site, release_rows(falling(100, 0.1, weeks)), weeks, "1.0")
    days = [str(after_week(weeks + 2 * n) - timedelta(days=1)) for n in range(len(choices))]
    assert options(site, "choice, ship_on, probability", "1.0") == [
        (*each, None) for each in zip(choices, days, strict=True)
    ]


def test_the_earlier_releases_are_the_last_three_with_what_they_shipped_with(each_site):
    run(each_site, product(), 12)
    rows = each_site.query(
        "SELECT label, CAST(ship_on AS TEXT), open_median, field_median FROM ship_day_comparison "
        "WHERE release_id = 'now' AND NOT is_forecast ORDER BY ship_on"
    )
    assert rows == [(f"r{n}", str(PLANNED_END - timedelta(weeks=APART * (5 - n))), 12, 78) for n in (2, 3, 4)]
    field = dict(
        each_site.query("SELECT week, field_defects FROM field_against_actuals WHERE release_id = 'r1'")
    )
    assert (len(field), field[1], field[26], field[52]) == (52, 3, 78, 104)
    record = "SELECT question, source, cases, coverage, above_high FROM forecast_record"
    assert each_site.query(record) == [("field", "shipped", 3, 1, 0)]


def test_without_field_reports_the_open_defects_are_still_compared():
    status = foreseen(product(past={"field": []}), 12)
    assert (status.past_open_defects, status.past_field_defects) == (12, None)


def test_versions_without_dates_are_compared_at_the_same_age(site):
    rows = product()
    for release in rows.releases:
        release["qa_end"] = None
    assert run(site, rows, 12).past_open_defects is None
    query = "SELECT earlier_id, has_shipped, defects_found, open_defects FROM earlier_releases"
    assert sorted(site.query(f"{query} WHERE release_id = 'now'")) == [
        (name, False, 112, 40) for name in ("r2", "r3", "r4")
    ]


@pytest.mark.parametrize(
    ("criteria", "weeks", "blockers", "verdict", "decision"),
    [
        ("", 6, 0, "not_met", "no_criteria"),
        ("max_open_critical = false", 6, 0, "not_met", "no_criteria"),
        ("", 2, 0, "cannot_tell", "no_criteria"),
        ("", 6, 1, "not_met", "blocked"),
        ("", 16, 0, "met", "ready"),
        ("min_share_found = 0.8", 6, 0, "not_met", "not_ready"),
        ("max_open_defects = 5", 6, 0, "not_met", "not_ready"),
        ("max_residual = 5", 2, 0, "cannot_tell", "cannot_tell"),
    ],
)
def test_only_criteria_that_were_chosen_fail_a_release(criteria, weeks, blockers, verdict, decision):
    rows = release_rows(falling(150, 0.2, weeks))
    for _ in range(blockers):
        add_report(rows, "1.0", at(1), None, status="Open", severity=3)
    status = foreseen(rows, weeks, "1.0", criteria=tomllib.loads(criteria))
    assert (status.ship_verdict, status.decision) == (verdict, decision)


def test_days_that_are_over_close_nothing(site):
    """The team closes each defect after two weeks, but none in the last week. It ships tonight."""
    rows = product(testing=[20] * 20, past={"testing": [20] * 20})
    for report in rows.problem_reports:
        if report["release_id"] == "now" and report["resolved_at"].date() >= after_week(19):
            report["resolved_at"] = at(90)
    site.load(rows)
    site.run(PLANNED_END)
    status = site.status("now")
    assert status.end_open_low <= status.open_defects == 60 <= status.end_open_high


@pytest.mark.parametrize(
    "criteria", [{"max_open_defects": 12, "min_share_found": False}, {"like_past_releases": True}]
)
def test_the_probability_by_the_planned_end_needs_no_later_week(criteria):
    night, _ = first_night(cut(product(), after_week(12)), after_week(12), "now", criteria=criteria)
    now = Forecaster.of(night.jobs["now"].forecast)
    estimates, probability = estimate_criteria(now)
    assert any(each.crossing for each in estimates.values())
    assert 0 < probability_by_planned_end(now) == probability < 1
