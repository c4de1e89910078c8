"""Releases by date, which are judged by their project's history."""

from datetime import timedelta

import pytest

from tests.support.site import HEADLINE_ONLY
from tests.support.trackers import grouped, outlook
from tests.support.trains import COMING, TODAY, add_bug, days_ago, ship_day, train

pytestmark = pytest.mark.slow

LIKE_PAST = {"like_past_releases": True}


def decided(rows, release=COMING, as_of=TODAY, criteria=LIKE_PAST):
    return outlook(rows, as_of, release, assign_by="date", criteria=criteria)


@pytest.mark.parametrize("criteria", [LIKE_PAST, {}, {"max_defects_per_week": 15}])
def test_a_steady_train_is_ready(criteria):
    result = decided(train(), criteria=criteria)
    assert (result.decision, result.past_open_defects) == ("ready", 10)


def test_it_is_ready_on_its_first_day_with_no_report_of_its_own():
    first_day = ship_day(19) + timedelta(days=1)
    assert decided(train(), as_of=first_day).is_ready


def with_blocker():
    add_bug(rows := train(), days_ago(200), version="0.1", severity=3)
    return rows


# The ancient bugs keep the backlog within its limit, so that only the rule in question can refuse.
@pytest.mark.parametrize(
    ("rows", "decision", "reason"),
    [
        (lambda: train(lambda ago: 4 if ago <= 21 else 1, ancient=200), "not_ready", "arrivals_rose"),
        (lambda: train(fixes_until=42, ancient=200), "not_ready", "fixing_stalled"),
        (lambda: train(fixes_until=25), "not_ready", "backlog_grew"),
        (with_blocker, "blocked", "open_critical"),
        (lambda: train(frozen_for=11), "cannot_tell", "source_silent"),
        (lambda: train(frozen_for=30), "cannot_tell", "source_silent"),
        (lambda: train(lambda ago: 0 if ago <= 14 else 2), "cannot_tell", "reports_fell"),
        (lambda: train(lambda ago: 0 if ago <= 9 else 4, ancient=100), "cannot_tell", "reports_fell"),
        (lambda: train(lambda ago: int(ago > 200 or ago == 2)), "cannot_tell", "reports_fell"),
    ],
)
def test_what_stops_a_train(rows, decision, reason):
    result = decided(rows())
    assert (result.decision, result.ship_reason) == (decision, reason)
    assert not decided(rows(), criteria={}).is_ready


def test_a_weekly_train_that_has_shipped_in_the_surge_does_not_call_it_usual():
    rows = train(lambda ago: 4 if ago <= 21 else 1, ancient=200)
    rows.releases[:] = [
        {"release_id": f"0.{n}", "qa_end": days_ago(1 + 7 * (30 - n)).date()} for n in range(31)
    ]
    result = decided(rows, "next")
    # 21 days at four and seven at one, against 28 and 28 + 3 sqrt(28).
    assert "91 new defects (usual: 28; limit: 44)" in result.decision_reasons


def test_closing_without_a_fix_is_not_fixing():
    rows = train()
    for bug in rows.problem_reports[-55:]:
        bug.update(
            resolution="Won't Fix", status="Closed", resolved_at=bug["reported_at"] + timedelta(hours=1)
        )
    assert decided(rows).ship_reason == "fixing_stalled"


def test_one_projects_frozen_export_is_not_hidden_by_anothers():
    rows = train(frozen_for=20)
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Shop"
    add_bug(rows, days_ago(1), project="App")
    assert decided(rows).ship_reason == "source_silent"


def test_rejected_reports_counted_as_open_then_as_pending_ones_do_now():
    def with_slow_triage(pending):
        rows = train()
        for ago in range(200, 0, -2):
            if ago > 60:
                add_bug(rows, days_ago(ago), days_ago(ago - 60), resolution="Invalid")
            elif pending:
                add_bug(rows, days_ago(ago), status="New")
        return rows

    assert decided(with_slow_triage(pending=True)).past_open_defects == 40
    assert decided(with_slow_triage(pending=True)).is_ready
    # The smoke is cleaned up, and 25 old bugs are reopened in its place.
    rows = with_slow_triage(pending=False)
    for _ in range(25):
        add_bug(rows, days_ago(2))
    assert decided(rows).ship_reason == "backlog_grew"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda rows: rows.releases.__delitem__(slice(20)), "no_ship_days"),
        (lambda rows: rows.problem_reports.__delitem__(slice(None, -15)), "no_ship_days"),
        (
            lambda rows: rows.problem_reports.__setitem__(slice(None), rows.problem_reports[::-20]),
            "too_few_defects",
        ),
    ],
)
def test_too_little_history_is_never_ready(change, reason):
    change(rows := train())
    assert (decided(rows).decision, decided(rows).ship_reason) == ("cannot_tell", reason)


def test_a_criterion_on_growth_still_needs_the_releases_own_weeks():
    assert decided(train(), criteria={"min_share_found": 0.5}).ship_reason == "too_few_weeks"


def test_a_short_release_weighs_its_pending_reports_as_its_project_does():
    rows = train()
    for bug in rows.problem_reports[-10:]:
        bug["status"] = "New"
    # None of the project's reports was smoke.
    assert grouped(rows, TODAY, assign_by="date").series[COMING].defects.sum() == 9


def test_a_later_release_waits_for_its_turn():
    assert decided(with_blocker(), "1.21").decision_label == "Not in test yet"


def test_a_new_blocker_stops_the_last_tagged_release_only_while_no_other_is_named():
    add_bug(rows := train(), days_ago(1), severity=3)
    assert decided(rows, "1.19").is_ready
    del rows.releases[20:]
    assert decided(rows, "1.19").decision == "blocked"


def test_a_blocker_of_no_project_stops_every_project():
    rows = train()
    for row in (*rows.releases, *rows.problem_reports):
        row["project"] = "Shop"
    add_bug(rows, days_ago(1), project="App")
    assert decided(rows).is_ready
    add_bug(rows, days_ago(1), severity=3)
    assert decided(rows, criteria={}).decision == "blocked"


@pytest.mark.parametrize("other", ["1.20-rc2", "hotfix", "Mobile 1.0", "1.21"])
def test_a_late_release_keeps_its_blockers_whatever_else_has_shipped(other):
    add_bug(rows := train(), days_ago(1), severity=3)
    rows.releases[20:] = [
        {"release_id": COMING, "planned_end": days_ago(7).date()},
        {"release_id": other, "qa_end": days_ago(5).date()},
        {"release_id": "1.22", "planned_end": ship_day(22)},
    ]
    assert decided(rows).decision == "blocked"


@pytest.mark.parametrize(
    "dates", [{"qa_end": days_ago(2).date()}, {"qa_end": days_ago(6).date(), "planned_end": TODAY}]
)
def test_a_release_that_may_not_have_gone_out_gets_the_newest_defects(dates):
    rows = train()
    rows.releases[20] = {"release_id": COMING, **dates}
    assert decided(rows).is_ready
    for _ in range(30):
        add_bug(rows, days_ago(1))
    assert decided(rows).ship_reason == "backlog_grew"


def test_a_release_that_shipped_after_the_export_froze_is_not_ready():
    rows = train(frozen_for=20)
    assert [decided(rows, name).decision for name in ("1.18", "1.19")] == ["ready", "cannot_tell"]


def test_two_quick_patches_do_not_make_a_grown_backlog_usual():
    rows = train()
    del rows.releases[14:20]
    rows.releases += [{"release_id": f"1.13.{n}", "qa_end": days_ago(40 - 5 * n).date()} for n in (1, 2)]
    for _ in range(50):
        add_bug(rows, days_ago(70))
    assert "60 open defects (usual: 10; limit: 20)" in decided(rows).decision_reasons


def test_an_export_of_closed_bugs_is_not_an_empty_backlog():
    rows = train()
    still_open = rows.problem_reports[-10:]
    del rows.problem_reports[-10:]
    add_bug(rows, days_ago(1))
    assert decided(rows).ship_reason == "backlog_vanished"
    fixed = {"status": "Closed", "resolution": "Fixed", "resolved_at": days_ago(1)}
    rows.problem_reports += [bug | fixed for bug in still_open]
    assert decided(rows).is_ready


def test_without_dates_of_closing_the_earlier_backlogs_are_unknown():
    rows = train()
    for bug in rows.problem_reports:
        bug["resolved_at"] = None
    assert (decided(rows).decision, decided(rows).ship_reason) == ("cannot_tell", "no_closing_dates")


def by_date(site, assign_by="date"):
    site.configure(HEADLINE_ONLY)
    site.config.write_text(
        site.config.read_text().replace("[tracker]", f'[tracker]\nassign_by = "{assign_by}"')
    )


def test_reports_that_move_with_a_ship_day_are_not_lost(each_site):
    site, rows = each_site, train()
    by_date(site)
    site.load(rows)
    site.run(TODAY - timedelta(days=1))
    rows.releases.append({"release_id": "1.19.1", "qa_end": days_ago(3).date()})
    site.load(rows)
    site.run(TODAY)
    assert (site.status(COMING).decision, site.status(COMING).qa_start) == ("ready", days_ago(2).date())
    assert site.alerts() == []


@pytest.mark.parametrize("first_way", ["date", "version"])
def test_a_vanished_blocker_is_missed_by_the_next_train_too(site, first_way):
    rows = train()
    for bug in rows.problem_reports:
        bug["release_id"] = "1.19"
    blocker = add_bug(rows, days_ago(20), version="1.19", severity=3)
    by_date(site, first_way)
    site.load(rows)
    site.run(ship_day(19))
    rows.problem_reports.remove(blocker)
    by_date(site)
    site.load(rows)
    site.run(TODAY)
    assert site.status(COMING).ship_reason == "rows_lost"
    assert f"gone without having closed: {blocker['report_id']}" in site.status(COMING).data_problem
    site.run(TODAY, allow_shrink=True)
    assert site.status(COMING).is_ready


def test_plan_and_backtest_work_on_a_train(site, srgm):
    by_date(site)
    site.load(train())
    rows, _ = srgm(
        "plan",
        COMING,
        "--as-of",
        TODAY,
        "--end",
        TODAY + timedelta(days=27),
        "--fixes-per-week",
        0,
        "--format",
        "json",
    )
    # A bug a day for four weeks, on top of the ten that are open.
    assert (rows[1]["further_median"], rows[1]["open_median"]) == pytest.approx((28, 38), abs=1)
    scores, _ = srgm("backtest", "--as-of", TODAY, "--format", "json")
    assert {row["question"]: row["coverage"] for row in scores if row["question"] != "field"} == {
        "to_release": 1,
        "open_at_release": 1,
    }


@pytest.mark.parametrize(("severity", "verdicts"), [(2, []), (3, ["not_met"])])
def test_the_next_train_is_news_only_if_its_decision_differs(site, severity, verdicts):
    rows, first_day = train(), ship_day(19) + timedelta(days=1)
    add_bug(rows, days_ago(10), severity=severity)
    by_date(site)
    site.load(rows)
    site.run(ship_day(19))
    site.run(first_day)
    assert site.column("SELECT ship_verdict FROM alerts WHERE kind = 'verdict_changed'") == verdicts
