"""Whose reports the field is, and what its forecast is learnt from."""

from datetime import timedelta

import pytest

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.report.site import write_report
from tests.support.history import (
    PLANNED_END,
    TESTING,
    add_release,
    foreseen,
    is_about,
    limits,
    product,
    times,
)
from tests.support.pages import read_page
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling
from tests.support.trackers import grouped, outlook
from tests.support.trains import COMING, TODAY, train

CUSTOMERS = {"customer_sources": ["Production", "Support"]}
LIKE_PAST = {"like_past_releases": True}


def marked(rows, values=("production", "QA", "QA")):
    """Customers find a third of each release's reports after its end, which are 26 in the first 26 weeks."""
    ends = {each["release_id"]: each["qa_end"] for each in rows.releases}
    for number, report in enumerate(rows.problem_reports):
        is_later = report["reported_at"].date() > ends[report["release_id"]]
        report["found_by"] = values[number % len(values)] if is_later else "QA"
    return rows


def test_with_customer_sources_the_field_is_what_customers_found():
    status = foreseen(marked(product()), 20, classify=CUSTOMERS)
    assert (status.past_field_defects, status.is_field_from_customers) == (26, True)
    assert is_about(26, limits(status, "field"), 0.15)
    status = foreseen(marked(product()), 20)
    assert (status.past_field_defects, status.is_field_from_customers) == (78, False)


def test_what_the_team_finds_after_release_is_still_open():
    night = grouped(marked(product()), after_week(30), classify=CUSTOMERS)
    assert (night.backlogs["now"].open_defects, night.field_counts.field_defects["now"]) == (6, 10)
    assert night.projects.weeks.from_customers.tolist()[-11:] == [0] + [1] * 10


@pytest.mark.parametrize(
    ("cell", "counts"),
    [("SUPPORT", 1), ("Staging; Production", 1), ("Pre-production", 0), ("not production", 0), (None, 0)],
)
def test_a_source_matches_a_whole_value_in_any_case(cell, counts):
    night = grouped(marked(product(earlier=0), [cell]), after_week(21), classify=CUSTOMERS)
    assert night.field_counts.field_defects["now"] == 3 * counts


def test_by_date_a_customer_who_names_no_version_runs_the_newest_release():
    rows = train()
    for report in rows.problem_reports:
        report["found_by"] = "Support" if report["reported_at"].weekday() == 4 else "QA"
    night = grouped(rows, TODAY, assign_by="date", classify=CUSTOMERS)
    # Each release is the newest for two Fridays, of which the second is the next one's ship day.
    assert night.field_counts.field_defects[["1.17", "1.18", "1.19"]].tolist() == [2, 2, 1]
    status = outlook(rows, TODAY, COMING, assign_by="date", classify=CUSTOMERS)
    assert (status.field_basis, status.field_median) == ("history", 2)


@pytest.mark.parametrize("criteria", [LIKE_PAST, {"max_field_defects": 60}])
@pytest.mark.parametrize("value", ["Prod", None])
def test_customers_who_are_no_longer_marked_make_nothing_ready(criteria, value):
    rows = marked(product(field=[9] * 26))
    for report in rows.problem_reports:
        if report["release_id"] == "now" and report["found_by"] == "production":
            report["found_by"] = value
    assert foreseen(rows, 46, classify=CUSTOMERS, criteria=criteria).ship_reason == "customers_unmarked"


@pytest.mark.parametrize("value", ["Prod", None])
def test_a_few_reports_with_the_old_mark_do_not_hide_that_it_has_gone(value):
    rows = marked(product(), ["production"])
    later = [x for x in rows.problem_reports if x["release_id"] in ("r3", "r4") and x["found_by"] != "QA"]
    for number, report in enumerate(later):
        report["found_by"] = value if number % 10 else "production"
    status = foreseen(rows, 19, classify=CUSTOMERS, criteria={"max_field_defects": 50})
    assert status.ship_reason == "customers_unmarked"


def test_testers_may_leave_the_column_empty():
    rows = product(past={"field": [12, 8, 4, 2]})
    for report in marked(rows, ["production"]).problem_reports:
        report["found_by"] = None if report["found_by"] == "QA" else report["found_by"]
    status = foreseen(rows, 20, classify=CUSTOMERS, criteria={"max_field_defects": 60})
    assert (status.ship_reason, status.past_field_defects) == ("criteria_met", 26)


def test_by_version_a_customer_who_names_no_version_runs_the_newest_release():
    rows = marked(product())
    for report in rows.problem_reports:
        report["release_id"] = None if report["found_by"] == "production" else report["release_id"]
    assert foreseen(rows, 20, classify=CUSTOMERS).past_field_defects == 26


def test_a_quiet_field_is_believed_while_the_column_is_filled_in():
    status = foreseen(marked(product()), 20, classify=CUSTOMERS, criteria={"max_field_defects": 60})
    assert status.ship_reason == "criteria_met"


@pytest.mark.slow
def test_an_export_with_customers_from_the_check_to_the_page(site, srgm):
    rows = marked(product(earlier=2))
    lines = [
        f"{x['report_id']},{x['release_id']},{x['reported_at']},{x['resolved_at']},Fixed,,{x['found_by']}"
        for x in rows.problem_reports
    ]
    header = "id,version,created,resolved,resolution,Environment,Environment"
    (site.folder / "bugs.csv").write_text("\n".join([header, *lines]))
    dates = "".join(f"[releases.{x['release_id']}]\nqa_end = {x['qa_end']}\n" for x in rows.releases)
    config = f'[tracker]\nfile = "bugs.csv"\nreports.columns.found_by = "Environment"\n{dates}{HEADLINE_ONLY}'
    for sources, advice, heading in (
        ("", '"production" (', "Reported after release, in 26 weeks"),
        ('"Production", "Suport"', 'No report has the found_by "Suport"', "Customers find in 26 weeks"),
    ):
        site.config.write_text(f"{config}\n[classify]\ncustomer_sources = [{sources}]")
        assert advice in " ".join(srgm("check").split())
        site.run(after_week(12))
        write_report(site.settings, site.folder / "report")
        pages = [read_page(site.folder / "report", *name).text for name in (["now"], ["r2"], [])]
        assert heading in pages[0]
        assert all(("Customers" in text) == bool(sources) for text in pages)
    assert site.status("now").past_field_defects == 26


def test_customer_sources_without_their_column_are_refused(site, srgm):
    (site.folder / "bugs.csv").write_text(f"id,version,created,resolution\n1,1.0,{at(1)},Fixed")
    site.config.write_text('[tracker]\nfile = "bugs.csv"\n[classify]\ncustomer_sources = ["Production"]')
    assert "customer_sources needs it" in srgm("run", "--direct", "--as-of", after_week(3), status=2)


def test_a_release_that_no_report_names_yet_has_a_field_forecast():
    rows = product(testing=[], field=[], qa_start=None, qa_end=None, planned_end=after_week(0))
    status = foreseen(rows, 0)
    assert (status.field_basis, status.ship_verdict) == ("history", "cannot_tell")
    assert 0 < status.field_median < 78


@pytest.mark.parametrize(("names", "found"), [(["2.0.1", "2.0.2"], 100), (["2.1", "hotfix"], 2)])
def test_a_release_does_not_learn_its_field_from_patches_or_tiny_releases(names, found):
    rows = add_release(add_release(TrackerRows(), "1.0", -120), "2.0", -60)
    for number, name in enumerate(names):
        add_release(rows, name, -30 + 5 * number, testing=[found], field=[1])
    assert is_about(78, limits(foreseen(add_release(rows, "3.0"), 20, "3.0"), "field"), 0.15)


def followed_by(name, **current):
    rows = add_release(product(), "5.0", **current)
    rows.releases = [each for each in rows.releases if each["release_id"] != "now"]
    rows.problem_reports = [each for each in rows.problem_reports if each["release_id"] != "now"]
    if name:
        rows.releases.append({"release_id": name, "planned_end": PLANNED_END + timedelta(weeks=13)})
    return rows


@pytest.mark.parametrize(
    ("name", "week", "factor"), [("6.0", 19, 0.5**0.6), ("5.0.1", 19, 1), ("4.7", 19, 1), ("6.0", 20, 1)]
)
def test_only_a_real_next_release_lowers_the_forecast_and_only_until_ship_day(name, week, factor):
    alone, followed = (foreseen(followed_by(each), week, "5.0").field_median for each in (None, name))
    assert followed == pytest.approx(alone * factor, rel=0.05)


@pytest.mark.parametrize("criteria", [LIKE_PAST, {"max_field_defects": 150}, {}])
def test_an_early_next_release_changes_no_verdict(criteria):
    current = {"testing": falling(1200, 0.25, 20), "fix": 0}
    rows = followed_by("6.0", **current)
    rows.releases[-1]["planned_end"] = PLANNED_END + timedelta(weeks=2)
    alone, followed = (
        foreseen(x, 19, "5.0", criteria=criteria) for x in (followed_by(None, **current), rows)
    )
    assert followed.field_median < alone.field_median / 2
    assert (followed.decision, followed.ship_reason) == (alone.decision, alone.ship_reason)


def test_a_busy_release_does_not_hide_among_reports_of_no_version():
    rows = product(past={"testing": [10] * 20}, testing=[30] * 20)
    for week in range(-240, 21):
        for _ in range(20):
            add_report(rows, None, at(week), triaged_at=at(week), resolved_at=at(week + 2))
    assert foreseen(rows, 20, criteria=LIKE_PAST).ship_reason == "worse_than_past"


def test_a_release_of_another_project_is_taken_with_that_projects_figures():
    rows = product()
    for each in (*rows.releases, *rows.problem_reports):
        each["project"] = "B" if each["release_id"] == "now" else "A"
    status = foreseen(rows, 20, releases={"now": {"similar_to": ["r3", "r4"]}})
    assert is_about(78, limits(status, "field"), 0.15)


def test_releases_from_before_customers_were_marked_teach_nothing():
    rows = marked(product())
    for report in rows.problem_reports:
        if report["reported_at"].date() < after_week(-70):
            report["found_by"] = None
    status = foreseen(rows, 20, classify=CUSTOMERS)
    assert status.past_field_defects == 26
    assert is_about(26, limits(status, "field"), 0.15)


def test_without_criteria_a_misspelt_source_makes_nothing_ready():
    rows = marked(product(past={"testing": falling(300, 0.25, 20)}, testing=falling(300, 0.25, 20)))
    right, wrong = (
        foreseen(rows, 19, classify={"customer_sources": [x]}) for x in ("Production", "Prodution")
    )
    assert (right.decision, wrong.decision) == ("ready", "cannot_tell")
    assert "customer_sources" in wrong.decision_reasons


def test_a_flood_that_the_team_finds_after_testing_still_stops_a_release():
    rows = marked(
        product(earlier=0, testing=falling(300, 0.25, 20), field=[40, 40]), ["production", *["QA"] * 99]
    )
    assert foreseen(rows, 22, classify=CUSTOMERS).ship_reason == "spike_after_testing"


@pytest.mark.slow
def test_a_quiet_night_refits_nothing(site):
    rows = product()
    add_report(rows, "now", at(-1), "Won't Fix", triaged_at=at(-1), resolved_at=at(-1))
    site.load(rows)
    days = [after_week(11) + timedelta(days=day) for day in (3, 4, 5, 6)]
    assert [site.run(day).totals["releases_fitted"] for day in days] == [5, 0, 0, 0]


def test_half_the_test_hours_do_not_halve_the_field():
    rows = product(past={"hours": 100}, hours=50, testing=times(0.5, TESTING))
    assert is_about(78, limits(foreseen(rows, 20), "field"), 0.15)


def test_closing_defects_without_a_fix_does_not_lower_the_field():
    medians = []
    for resolution, closed in (("Fixed", 90), ("Won't Fix", 19)):
        rows = product()
        for _ in range(60):
            add_report(rows, "now", at(10), resolution, triaged_at=at(10), resolved_at=at(closed))
        medians.append(foreseen(rows, 20).field_median)
    assert medians[0] == medians[1] > 78


@pytest.mark.parametrize(("total", "reason"), [(300, "criteria_met"), (1500, "worse_than_past")])
@pytest.mark.parametrize("week", [19, 20])
def test_without_criteria_the_end_of_testing_does_not_make_a_far_worse_release_ready(total, reason, week):
    rows = product(past={"testing": falling(300, 0.25, 20)}, testing=falling(total, 0.25, 20), fix=0)
    assert foreseen(rows, week).ship_reason == reason
