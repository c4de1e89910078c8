"""Open and field defects, the criteria on them, and whether the forecast has settled."""

import re
from datetime import timedelta

import pytest

from tests.support.history import (
    FIELD,
    PLANNED_END,
    TESTING,
    cut,
    foreseen,
    is_about,
    limits,
    product,
    run,
    times,
)
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling
from tests.support.trackers import decision
from tests.support.words import has_figures

pytestmark = pytest.mark.slow

LIKE_PAST = {"like_past_releases": True}


def criterion(rows, week, name, **criteria):
    decided = decision(rows, after_week(week), "now", criteria=criteria)
    [row] = (each for each in decided.criteria if each.criterion == name)
    return row.verdict, row.probability_by_planned_end, row.met_date


def test_the_backlog_follows_arrivals_and_fixes(site):
    status = run(site, product(), 12)
    rows = site.query("SELECT week, open_low, open_median, open_high FROM forecasts WHERE release_id = 'now'")
    assert [week for week, *_ in rows] == list(range(13, 21))
    for week, *open_limits in rows:
        assert is_about(sum(TESTING[week - 2 : week]), open_limits, 0.35)
    assert limits(status, "end_open") == tuple(rows[-1][1:])


def test_a_steady_backlog_needs_no_history():
    status = foreseen(product(earlier=0, testing=[10] * 30, fix=3), 20)
    assert is_about(30, limits(status, "end_open"), 0.25)


def test_a_team_that_fixes_nothing_is_promised_nothing():
    status = foreseen(product(fix=100), 12, criteria={"max_open_defects": 20})
    assert is_about(216, limits(status, "end_open"), 0.35)
    assert criterion(product(fix=100), 12, "max_open_defects", max_open_defects=20) == ("not_met", 0, None)


def test_a_team_that_has_stopped_fixing_is_not_expected_to_start_again():
    rows = product(testing=[10] * 20, past={"testing": [10] * 20})
    for report in rows.problem_reports:
        if report["resolved_at"].date() >= after_week(8):
            report["resolved_at"] = at(90)
    status = foreseen(rows, 14)
    assert is_about(140, limits(status, "end_open"), 0.1)


def test_a_limit_on_open_defects_gets_a_chance_and_a_date(site):
    """40 are open after week 16, then 26, and 12 from week 18 on."""
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_open_defects = 24")
    run(site, product(), 14)
    verdict, chance, day = site.query(
        "SELECT verdict, probability_by_planned_end, met_date FROM release_criteria "
        "WHERE release_id = 'now' AND criterion = 'max_open_defects'"
    )[0]
    assert (verdict, chance > 0.7) == ("not_met", True)
    assert str(after_week(16)) < day < str(after_week(19))


def test_the_field_is_forecast_from_the_planned_end(site):
    status = run(site, product(), 12)
    rows = site.query(
        "SELECT week_start, cum_low, cum_median, cum_high FROM field_forecasts WHERE release_id = 'now'"
    )
    assert [row[0] for row in rows] == [str(after_week(week)) for week in range(20, 72)]
    assert is_about(78, rows[25][1:], 0.15)
    assert is_about(104, rows[51][1:], 0.15)
    assert (status.field_basis, limits(status, "field")) == ("history", rows[25][1:])


def test_in_its_first_year_the_field_so_far_corrects_the_rest(site):
    status = run(site, product(field=times(3, FIELD)), 20 + 10)
    rows = site.query("SELECT cum_low, cum_median, cum_high FROM field_forecasts WHERE release_id = 'now'")
    assert rows[:10] == [(9 * week,) * 3 for week in range(1, 11)]
    assert is_about(234, rows[25], 0.25)
    # What was foreseen on shipping stays, to be scored.
    assert is_about(78, limits(status, "field"), 0.15)
    assert site.column("SELECT DISTINCT release_id FROM field_forecasts") == ["now"]


@pytest.mark.parametrize("rows", [product(earlier=0), product(past={"field": [1]})])
def test_without_a_field_to_learn_from_more_testing_stands_in(rows):
    status = foreseen(rows, 12)
    assert status.field_basis == "more_testing"
    assert "what testing would" in status.forecast_note


@pytest.mark.parametrize(("limit", "verdict"), [(150, "met"), (80, "not_met")])
def test_max_field_defects_needs_confidence(limit, verdict):
    assert foreseen(product(), 20, criteria={"max_field_defects": limit}).ship_verdict == verdict


def test_shipping_early_would_leave_the_rest_to_customers():
    """78 are to come in the field, but testing has 104 more to find."""
    assert foreseen(product(), 12, criteria={"max_field_defects": 150}).ship_reason == "field_defects"
    assert criterion(product(), 12, "max_field_defects", max_field_defects=150)[1] > 0.85


@pytest.mark.parametrize(
    ("factor", "week", "scored"),
    [(1, 50, (78, "inside", True)), (1, 30, (30, "open", True)), (3, 50, (234, "above", False))],
)
def test_field_comparison_scores_the_forecast_and_the_limit(each_site, factor, week, scored):
    each_site.configure(HEADLINE_ONLY + "[criteria]\nmax_field_defects = 150")
    run(each_site, product(field=times(factor, FIELD)), week)
    columns = "field_found, field_outcome, is_within_limit"
    assert each_site.query(f"SELECT {columns} FROM field_comparison WHERE release_id = 'now'") == [scored]


@pytest.mark.parametrize(
    ("current", "week", "reason"),
    [
        ({}, 20, "criteria_met"),
        ({"testing": times(1.2, TESTING)}, 20, "criteria_met"),
        ({"testing": times(2.5, TESTING)}, 20, "worse_than_past"),
        ({"testing": times(2.5, TESTING), "fix": 0}, 20, "worse_than_past"),
        ({"fix": 5}, 20, "worse_than_past"),
        ({"field": times(3, FIELD)}, 30, "worse_than_past"),
        ({}, 7, "worse_than_past"),
    ],
    ids=["ordinary", "a bit larger", "far larger", "all fixed", "slow fixes", "bad field", "half tested"],
)
def test_like_past_releases(current, week, reason):
    status = foreseen(product(**current), week, criteria=LIKE_PAST)
    assert (status.ship_reason, status.past_open_defects, status.past_field_defects) == (reason, 12, 78)
    assert has_figures(status.ship_note, 12, 23) and has_figures(status.ship_note, 78, 117)


@pytest.mark.slow
def test_the_rule_names_the_past_releases_and_the_limits(site):
    site.configure(HEADLINE_ONLY + "[criteria]\nlike_past_releases = true")
    run(site, product(), 20)
    query = "SELECT description FROM release_criteria WHERE release_id = 'now' AND criterion LIKE 'like%'"
    assert re.search(
        r"is 23 \(.*median of r2, r3 and r4.* is 117 \(.*the same releases", site.column(query)[0]
    )


@pytest.mark.parametrize(
    ("rows", "reason"),
    [(product(earlier=0), "no_past_releases"), (product(past={"field": []}), "no_field_reports")],
)
def test_nothing_is_like_past_releases_without_any(rows, reason):
    status = foreseen(rows, 20, criteria=LIKE_PAST)
    assert (status.ship_verdict, status.ship_reason) == ("cannot_tell", reason)


def test_lost_reports_do_not_look_like_a_good_release():
    assert (
        foreseen(product(testing=TESTING[:13] + [0] * 7), 20, criteria=LIKE_PAST).ship_verdict
        == "cannot_tell"
    )


def test_being_ready_early_names_its_assumption():
    status = foreseen(product(), 12, criteria={"max_field_defects": 400})
    assert (status.ship_verdict, "8 weeks" in status.ship_caveats) == ("met", True)


@pytest.mark.parametrize("limit", [LIKE_PAST, {"max_field_defects": 200}], ids=["like past", "field"])
@pytest.mark.parametrize("testing", [times(0.2, TESTING), [12, 10, 8, 8, 6, 6, 6]], ids=["few", "short"])
def test_a_barely_tested_release_is_not_judged_by_the_others(limit, testing):
    assert foreseen(product(testing=testing), len(testing), criteria=limit).ship_reason == "unlike_past"


def test_patch_releases_cannot_vouch_for_a_large_one():
    rows = product(past={"testing": [1, 1, 1], "field": [1]})
    assert foreseen(rows, 20, criteria={"max_field_defects": 5000}).ship_reason == "no_past_releases"


def test_past_its_planned_end_a_release_is_taken_to_ship_now(site):
    rows = product(testing=[*TESTING, 6, 6, 6], qa_end=None, planned_end=PLANNED_END)
    assert is_about(78, limits(run(site, rows, 22), "field"), 0.25)
    first = "SELECT min(week_start) FROM field_forecasts WHERE release_id = 'now'"
    assert site.column(first) == [str(after_week(22))]


def flooded(week, count=80):
    rows = product()
    for _ in range(count):
        add_report(rows, "now", at(week), resolved_at=at(week + 2))
    return rows


def moves(site):
    return site.query("SELECT week, summary FROM alerts WHERE kind = 'forecast_moved'")


def test_an_ordinary_release_has_a_stable_forecast_without_a_total(site):
    statuses = [run(site, product(), week) for week in (3, 13, 14, 15)]
    assert [each.forecast_state for each in statuses] == ["too_early", "stable", "stable", "stable"]
    assert (statuses[-1].total_defects, moves(site)) == (None, [])


def test_a_move_is_mailed_once(site):
    site.configure(HEADLINE_ONLY + '[alerts]\nto = ["qa@example.org"]\nmail_kinds = ["forecast_moved"]')
    states = [run(site, flooded(15), week).forecast_state for week in (14, 15, 15, 16)]
    assert states == ["stable", "unstable", "unstable", "unstable"]
    [(week, summary)] = moves(site)
    assert (week, f"the planned end, {PLANNED_END}, rose from 2" in summary) == (15, True)
    assert [mail["Subject"] for mail in site.outbox()] == ["Release now: forecast moved"]


def test_late_reports_for_old_weeks_move_it_too(site):
    run(site, product(), 14)
    run(site, flooded(5), 14)
    assert [week for week, _ in moves(site)] == [14]


def test_a_new_plan_or_setting_is_no_move(site):
    run(site, product(), 14)
    site.configure(HEADLINE_ONLY + f"[releases.now]\nplanned_end = {PLANNED_END + timedelta(weeks=10)}")
    assert run(site, cut(product(), after_week(14)), 14).end_defects_median > 1.1 * 216
    assert moves(site) == []


def test_a_version_without_dates_can_settle_too():
    decay = falling(200, 0.1, 40)
    assert foreseen(product(earlier=0, testing=decay, qa_end=None), 20).forecast_state == "stable"


def with_older_defects(closed_in, **columns):
    """Reports from before testing, and the week of testing in which each is closed."""
    rows = product()
    for week in closed_in:
        add_report(rows, "now", at(-2), triaged_at=at(-2), resolved_at=at(week), **columns)
    return rows


@pytest.mark.parametrize("week", [0, 6])
def test_older_defects_that_get_fixed_add_nothing_on_ship_day(week):
    status = foreseen(with_older_defects([1] * 40 + [2] * 30 + [4] * 20 + [7] * 10), week)
    assert status.end_open_low <= 12 <= status.end_open_high < 40


def test_older_defects_that_nobody_touches_are_expected_to_ship():
    status = foreseen(with_older_defects([90] * 100), 12)
    # At most the 104 that testing has still to find can join them.
    assert 100 <= status.end_open_low < status.end_open_median < 100 + 104


def test_older_blockers_that_nobody_touches_are_not_promised_a_fix():
    verdict, chance, _ = criterion(with_older_defects([90] * 5, severity=3), 12, "max_open_critical")
    assert (verdict, chance < 0.1) == ("not_met", True)
