"""Alerts, through whole runs."""

import math
import random
import shutil
from collections import Counter, defaultdict
from datetime import timedelta
from itertools import pairwise

import pytest

from srgm_engine.demo.rows import CONTINUED, TrackerRows, demo_rows
from tests.support.site import HEADLINE_ONLY, MONDAY, Site, add_report, after_week, at, release_rows
from tests.support.words import figures, has_figures

pytestmark = pytest.mark.slow

# 200 (1 - exp(-0.15 t)), rounded: stable from week 7 on.
STEADY = [28, 24, 20, 18, 16, 13, 11, 10, 8, 7, 7, 5, 5, 4]
WITHOUT_SPIKES = "kind <> 'growth_reversed'"


def continued_release():
    rows = demo_rows(after_week(31), weeks_seen=31)
    tables = (rows.releases, rows.problem_reports, rows.test_hours)
    return TrackerRows(*([row for row in table if row["release_id"] == CONTINUED] for table in tables))


def alerts(site):
    return site.query(f"SELECT kind, week FROM alerts WHERE {WITHOUT_SPIKES} ORDER BY created_at, kind")


def flood(rows, week, count=60, **columns):
    for _ in range(count):
        add_report(rows, "1.0", at(week), **columns)
    return rows


@pytest.fixture(scope="module")
def ninth_night(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("ninth_night"))
    site.load(flood(release_rows(STEADY), 10))
    site.run(after_week(9))
    return site.folder, shutil.copytree(site.folder, tmp_path_factory.mktemp("kept"), dirs_exist_ok=True)


@pytest.fixture
def before_the_flood(ninth_night):
    """A site that has run after week 9. It keeps its folder, as another tracker would be an edit."""
    folder, kept = ninth_night
    shutil.rmtree(folder)
    return Site(shutil.copytree(kept, folder))


@pytest.mark.parametrize("first_week", [23, 0])
def test_a_nightly_replay_mails_lost_stability_once_after_week_24(site, inbox, first_week):
    site.configure(HEADLINE_ONLY + f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]')
    site.load(continued_release())
    last_week = 25 if first_week else 31
    mailed_on = []
    for night in range(first_week * 7, last_week * 7 + 1):
        already = len(inbox.mail)
        site.run(MONDAY + timedelta(days=night))
        mailed_on += [night for _, message in inbox.mail[already:] if "lost stability" in message["Subject"]]
    assert mailed_on == [24 * 7]
    assert site.query(
        "SELECT week, previous_total, total_defects FROM alerts WHERE kind = 'lost_stability'"
    ) == [(24, pytest.approx(231.6, abs=0.05), pytest.approx(259.3, abs=0.05))]


@pytest.mark.parametrize("seed", range(3))
def test_with_triage_lag_no_alert_is_raised_twice(site, seed):
    """Each of the twelve releases is the continued one, with its own random lags."""
    chance, source, rows = random.Random(seed), continued_release(), TrackerRows()
    for name in map(str, range(12)):
        rows.releases.append(source.releases[0] | {"release_id": name})
        rows.test_hours += [
            log | {"release_id": name, "log_id": int(name) * 1000 + log["log_id"]}
            for log in source.test_hours
        ]
        for report in source.problem_reports:
            # Weibull through Wood's two points: half within 7 days, 90% within 14.
            lag = timedelta(days=chance.weibullvariate(8.65, math.log2(math.log(10) / math.log(2))))
            rows.problem_reports.append(
                report | {"release_id": name, "triaged_at": report["reported_at"] + lag}
            )
    site.load(rows)
    raised, stable_weeks = Counter(), defaultdict(set)
    for night in range(23 * 7, 29 * 7):
        raised.update((name, kind) for name, kind, _ in site.run(MONDAY + timedelta(days=night)).alerts)
        for name, week in site.query("SELECT release_id, week FROM release_summary WHERE state = 'stable'"):
            stable_weeks[name].add(week)

    stored = site.query("SELECT release_id, kind, week FROM alerts")
    assert len(stored) == len(set(stored)) == raised.total()
    assert sum(kind == "lost_stability" for _, kind in raised) >= 10
    for name in map(str, range(12)):
        lost = sorted(week for *key, week in stored if key == [name, "lost_stability"])
        for first, second in pairwise(lost):
            assert any(first < week <= second for week in stable_weeks[name])


def test_a_borderline_week_that_flips_alerts_once_until_a_later_week_is_stable(site):
    calm, flooded = release_rows(STEADY), flood(release_rows(STEADY), 10)
    site.load(calm)
    site.run(after_week(9))
    for day, rows in enumerate([flooded, calm, flooded, calm]):
        site.load(rows)
        site.run(after_week(10) + timedelta(days=day))
    lost = "SELECT week FROM alerts WHERE kind = 'lost_stability' ORDER BY week"
    assert site.column(lost) == [10]

    site.load(flood(release_rows(STEADY), 11))
    site.run(after_week(11))
    assert site.column(lost) == [10]

    site.load(flood(release_rows(STEADY), 13))
    site.run(after_week(12))
    site.run(after_week(13))
    assert site.column(lost) == [10, 13]


def test_missed_nights_do_not_hide_a_loss(before_the_flood):
    site = before_the_flood
    site.run(after_week(12))
    assert alerts(site) == [("forecast_moved", 12), ("lost_stability", 12)]


def test_the_cause_names_the_spike_and_its_component(site):
    site.load(flood(release_rows(STEADY), 10, component="billing"))
    site.run(after_week(10))
    assert site.alerts() == [("growth_reversed", 10), ("lost_stability", 10)]
    (cause,) = set(site.column("SELECT cause FROM alerts"))
    # The week, its defects, the usual number, the weeks that show it, and the component's defects.
    assert (figures(cause), '"billing"' in cause) == ([10, 67, 13, 6, 60], True)
    assert len(site.outbox()) == 1
    site.run(after_week(11))
    assert site.column("SELECT week FROM alerts") == [10, 10]


def test_small_reclassifications_add_up_to_one_restated_alert(site):
    site.load(release_rows(STEADY))
    site.run(after_week(10))
    # Each night takes one defect in 16 away, evenly: 6% a night, so 12% on the second.
    for night, remainder in enumerate([0, 8], 1):
        assert alerts(site) == []
        site.edit_tracker(
            f"UPDATE problem_reports SET resolution = 'Invalid' WHERE report_id % 16 = {remainder}"
        )
        site.run(after_week(10) + timedelta(days=night))
    site.run(after_week(11))
    assert alerts(site) == [("restated", 10)]
    assert has_figures(site.column("SELECT cause FROM alerts")[0], 10, 146, 136)


@pytest.mark.parametrize(("way", "weeks"), [("version", [11, 12]), ("date", [11])])
def test_by_date_a_second_restatement_soon_after_the_first_is_no_alert(site, way, weeks):
    site.config.write_text(site.config.read_text().replace("[tracker]", f'[tracker]\nassign_by = "{way}"'))
    site.load(release_rows(STEADY))
    site.run(after_week(10))
    for week in (11, 12):
        site.edit_tracker(
            f"UPDATE problem_reports SET resolution = 'Invalid' WHERE report_id % 5 = {week % 5}"
        )
        site.run(after_week(week))
    assert [week for kind, week in alerts(site) if kind == "restated"] == weeks


def test_became_stable_is_recorded_and_mailed_only_on_request(site):
    site.load(release_rows(STEADY))
    site.run(after_week(6))
    site.run(after_week(7))
    assert (alerts(site), site.outbox()) == ([("became_stable", 7)], [])

    site.configure(HEADLINE_ONLY + '[alerts]\nmail_kinds = ["became_stable"]')
    site.load(release_rows(STEADY, release_id="2.0", rows=release_rows(STEADY)))
    site.run(after_week(7))
    assert len(site.outbox()) == 1


@pytest.mark.parametrize(
    "change", ["[stability]\nthreshold = 0.0001", "[classify]\ncounted_severities = [3]"]
)
def test_new_settings_set_a_new_baseline(site, change):
    site.load(release_rows(STEADY))
    site.run(after_week(10))
    assert site.status().state == "stable"
    site.configure(HEADLINE_ONLY + change)
    for day in range(2):
        site.run(after_week(10) + timedelta(days=day))
    assert (site.status().state != "stable", site.alerts()) == (True, [])


def test_a_new_time_basis_sets_a_new_baseline(site):
    site.load(release_rows(STEADY, hours=0))
    site.run(after_week(10))
    assert (site.status().time_basis, site.status().state) == ("calendar", "stable")
    site.load(release_rows(STEADY, hours=[500] * 9 + [1] * 5))
    site.edit_tracker("UPDATE test_hours SET hours = 1 WHERE log_id > 5")
    site.run(after_week(10))
    assert (site.status().time_basis, site.status().state != "stable", site.alerts()) == (
        "execution",
        True,
        [],
    )


@pytest.mark.parametrize(("days", "expected"), [(21, [("lost_stability", 10)]), (22, [])])
def test_an_ended_release_is_watched_for_three_weeks(site, days, expected):
    qa_end = at(10, day=6).date()
    site.load(flood(release_rows(STEADY[:10], qa_end=qa_end), 10))
    site.run(qa_end + timedelta(days=days))
    assert alerts(site) == expected


def test_a_dormant_release_raises_nothing(site):
    site.load(flood(release_rows(STEADY[:10]), 10))
    site.run(after_week(30))
    assert (site.status().phase, site.alerts(), site.outbox()) == ("dormant", [], [])


@pytest.mark.parametrize("hours", [100, 0])
def test_three_idle_weeks_make_nothing_stable(site, hours):
    """One more small change is needed after week 6, and the idle weeks' changes are all small."""
    site.load(release_rows(STEADY[:6], hours))
    site.configure(HEADLINE_ONLY + "[stability]\nthreshold = 0.3")
    site.run(after_week(9))
    weeks = site.query("SELECT relative_change, state FROM stability WHERE week > 4")
    assert [(change < 0.3, state) for change, state in weeks] == [(True, "too_early")] * 5


def test_a_total_given_as_input_is_never_stable(site):
    site.configure(HEADLINE_ONLY + 'model = "weibull_arrival"')
    site.load(release_rows(STEADY, expected_defects=200))
    site.run(after_week(12))
    assert (site.status().total_defects, site.status().state) == (200, "too_early")


def test_a_continued_release_is_judged_on_the_defects_of_both(site):
    site.configure(HEADLINE_ONLY + '[releases.R3]\nmodel = "multi_stage"\ncontinues = "R2"')
    site.load(demo_rows(MONDAY))
    site.run(MONDAY)
    status = site.status("R3")
    assert (status.defects_found, status.total_defects) == (181, pytest.approx(206.5, abs=0.1))


def test_silence_raises_stale_data_once(site):
    site.configure(HEADLINE_ONLY + "[alerts]\nstale_days = 10")
    site.load(release_rows(STEADY[:5]))
    last_data = at(5).date()
    site.run(last_data + timedelta(days=10))
    assert alerts(site) == []
    for days in (11, 12, 30):
        site.run(last_data + timedelta(days=days))
        assert alerts(site) == [("stale_data", 5)]
    assert len(site.outbox()) == 1


def test_silence_without_hours_is_no_sign_of_being_done(site):
    tail = [*STEADY, 3, 3, 2, 2, 2, 1, 1, 1, 1, 1]
    site.load(release_rows([*tail, *[0] * 9, 1], hours=0))
    seen = []
    for week in (len(tail), len(tail) + 9, len(tail) + 10):
        site.run(after_week(week))
        seen.append((site.status().phase, site.status().state, site.status().ship_verdict))
    assert seen[:2] == [("in_test", "stable", "met"), ("dormant", "unstable", "cannot_tell")]
    assert seen[2][:2] == ("dormant", "unstable")
    assert site.alerts() == [("verdict_changed", len(tail))]


def test_a_loss_is_seen_on_the_night_that_an_old_report_renumbers_the_weeks(site):
    rows = release_rows(STEADY, qa_start=None)
    site.load(rows)
    site.run(after_week(9))
    add_report(rows, "1.0", at(-1), "Invalid", severity=0)
    site.load(flood(rows, 10))
    site.run(after_week(10))
    assert alerts(site) == [("forecast_moved", 12), ("lost_stability", 12)]


def test_an_alert_under_old_week_numbers_mutes_no_later_one(site):
    site.load(flood(release_rows(STEADY, qa_start=after_week(-20)), 10))
    site.run(after_week(10))
    site.load(flood(release_rows(STEADY), 13))
    site.run(after_week(12))
    site.run(after_week(13))
    assert site.column("SELECT week FROM alerts WHERE kind = 'lost_stability' ORDER BY run_id") == [30, 13]


def test_a_setting_that_cannot_move_the_total_costs_no_alert(before_the_flood):
    site = before_the_flood
    site.configure(HEADLINE_ONLY + "interval_level = 0.95")
    site.run(after_week(10))
    assert alerts(site) == [("forecast_moved", 10), ("lost_stability", 10)]


def test_a_new_query_is_a_new_baseline(site):
    site.load(release_rows(STEADY))
    site.run(after_week(10))
    query = "SELECT * FROM problem_reports WHERE report_id % 3 > 0"
    site.configure(HEADLINE_ONLY + f'[tracker.reports]\nquery = "{query}"')
    site.run(after_week(10))
    assert (site.status().defects_found, site.alerts()) == (104, [])


HARMLESS = [
    '[releases."1.0"]\nqa_end = 2024-12-31',
    '[classify]\nnon_defect_resolutions = ["Unused"]',
    "bemar_max_gap = 30",
    '[tracker.reports]\nquery = "SELECT * FROM problem_reports WHERE 1 = 1"',
]


@pytest.mark.parametrize("edit", [*HARMLESS, "[stability]\nthreshold = 0.12", 'method = "ml"'])
def test_no_edit_swallows_what_a_new_week_brought(before_the_flood, edit):
    site = before_the_flood
    site.configure(HEADLINE_ONLY + edit)
    site.run(after_week(10))
    assert site.alerts() == [("growth_reversed", 10), ("lost_stability", 10)]


@pytest.mark.parametrize("edit", HARMLESS[:3])
def test_a_harmless_edit_swallows_no_change_to_a_published_week(site, edit):
    site.load(release_rows(STEADY))
    site.run(after_week(10))
    site.load(flood(release_rows(STEADY), 10))
    site.configure(HEADLINE_ONLY + edit)
    site.run(after_week(10) + timedelta(days=1))
    assert site.alerts() == [("growth_reversed", 10), ("lost_stability", 10), ("restated", 10)]


@pytest.mark.parametrize(("burst", "kinds"), [(3, []), (12, ["growth_reversed"])])
def test_a_small_version_is_news_only_for_a_spike_that_can_be_acted_on(site, burst, kinds):
    site.load(release_rows([1, *[0] * 6, 1, *[0] * 6, burst], hours=0))
    for week in (4, 12, 15):
        site.run(after_week(week))
    assert [kind for kind, _ in site.alerts()] == kinds


def test_scores_follow_their_dates_when_the_weeks_are_renumbered(each_site):
    rows = release_rows(STEADY, qa_start=None)
    scores = "SELECT as_of, actual_defects, is_inside FROM forecast_scores WHERE horizon = 1 ORDER BY as_of"
    for week in range(6, 12):
        if week == 10:
            add_report(rows, "1.0", at(-2), "Invalid")
        each_site.load(rows)
        each_site.run(after_week(week))
    assert [row[1:] for row in each_site.query(scores)] == [(count, 1) for count in STEADY[6:11]]
