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
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at
from tests.support.trackers import decision, grouped, outlook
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
    assert "no column 'found_by'" in srgm("run", "--direct", "--as-of", after_week(3), status=2)


def test_a_release_that_no_report_names_yet_has_a_field_forecast():
    rows = product(testing=[], field=[], qa_start=None, qa_end=None, planned_end=after_week(0))
    status = foreseen(rows, 0)
    assert (status.field_basis, status.ship_verdict) == ("history", "cannot_tell")
    assert 0 < status.field_median < 78


def test_a_release_does_not_learn_its_field_from_patches():
    rows = TrackerRows()
    for number, start in ((1, -120), (2, -60)):
        add_release(rows, f"{number}.0", start)
        for patch in (1, 2):
            add_release(rows, f"{number}.0.{patch}", start + 25 + 5 * patch, testing=[1], field=[1])
    assert is_about(78, limits(foreseen(add_release(rows, "3.0"), 20, "3.0"), "field"), 0.15)


def test_an_early_next_release_lowers_the_forecast_but_meets_no_comparison():
    rows = product(testing=times(2.5, TESTING))
    alone = decision(rows, after_week(20), "now", criteria=LIKE_PAST)
    rows.releases.append({"release_id": "next", "planned_end": PLANNED_END + timedelta(days=91)})
    followed = decision(rows, after_week(20), "now", criteria=LIKE_PAST)
    assert followed.outlook.field_median == pytest.approx(alone.outlook.field_median * 0.5**0.6, rel=0.05)
    assert followed.criteria[0].criterion == "like_past_releases"
    assert followed.criteria[0].probability == pytest.approx(alone.criteria[0].probability, abs=0.02)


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
