"""What a page, the overview and `srgm status` lead with."""

import re

import pytest

from srgm_engine.report.site import write_report
from srgm_engine.wording.criteria import limit_worked_out
from srgm_engine.wording.formats import number, open_count
from srgm_engine.wording.spreadsheet import as_text
from tests.support.history import PLANNED_END, TESTING, product, run, times
from tests.support.pages import read_page
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling, release_rows

LIKE_PAST = HEADLINE_ONLY + "[criteria]\nlike_past_releases = true\n"


def page(site, name="now"):
    return read_page(write_report(site.settings, site.folder / "report").parent, name).text


def lead(site, name="now"):
    return re.split(r"Figures as of \S+ ", page(site, name))[1].split("Testing so far")[0]


@pytest.mark.slow
def test_a_page_leads_with_the_planned_day_beside_the_last_releases(site):
    site.configure(LIKE_PAST)
    status = run(site, product(), 12)
    text = lead(site)
    assert text.startswith(f"Not ready until about {status.ship_date} if it shipped today")
    assert "it would leave far more defects than the last releases" in read_page(site.folder / "report").text
    parts = [
        f"If it ships as planned, on {PLANNED_END} Still open then {status.end_open_median:.0f} (",
        f"Last releases: 12 Reported after release, in 26 weeks {status.field_median:.0f} (",
        "Last releases: 78",
        "What stands in the way Not met yet: it has 40 open defects (usual: 12; limit: 23)",
        "(usual: 78; limit: 117)",
        "That date moves if the planned end does",
        "the 90% range held in 3 of 3 cases (too few cases to tell)",
        "Now 40",
        "As planned",
        "Two weeks later",
        "Four weeks later",
        "216 12 78",
        "Usual 12 78",
        "23 (the usual 12 plus 3 times its square root, rounded up)",
        "117 (1.5 times the usual 78)",
    ]
    assert re.search(".*".join(map(re.escape, parts)), text)


@pytest.mark.parametrize(
    ("factor", "week", "verdict"),
    [
        (1, 12, "No criteria set"),
        # Barely tested, so its forecasts are low. That is no reason for comfort.
        (0.2, 12, "No criteria set"),
        (3, 18, "Worse than the last releases"),
        (1, 50, "In line with the last releases"),
    ],
)
@pytest.mark.slow
def test_without_criteria_the_comparison_takes_the_place_of_a_failed_default(
    site, srgm, factor, week, verdict
):
    assert run(site, product(testing=times(factor, TESTING)), week).ship_verdict != "met"
    assert lead(site).startswith(verdict)
    own_page, (overview, _) = (
        page(site),
        read_page(site.folder / "report").text.split("How to read this Order"),
    )
    for text in (own_page, overview, srgm("status", "--all")):
        assert verdict in text
        assert not re.search("(?i)not met|not ready|80%|at risk", text)


def test_blockers_come_first_among_the_obstacles(site):
    site.configure(LIKE_PAST)
    rows = product()
    for _ in range(2):
        add_report(rows, "now", at(3), None, status="Open", severity=3)
    status, text = run(site, rows, 12), lead(site)
    assert (status.decision, status.open_critical) == ("blocked", 2)
    assert text.startswith("Held back 2 critical")
    assert re.search("in the way [^.]*2 critical.* shipped today", text)


@pytest.mark.slow
def test_a_release_whose_run_failed_is_not_called_ready(site, srgm):
    run(site, release_rows(falling(150, 0.2, 16)), 16, "1.0")
    assert lead(site, "1.0").startswith("Ready") and "Ready" in srgm("status")
    site.configure(HEADLINE_ONLY + '[releases."1.0"]\nmodel = "multi_stage"\ncontinues = "missing"')
    site.run(after_week(16))
    assert lead(site, "1.0").startswith("Cannot tell") and "Ready" not in srgm("status")


def test_being_ready_long_before_the_planned_end_says_what_that_assumes(site):
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_field_defects = 400")
    run(site, product(), 16)
    assert re.match("Ready if the code is complete.*planned end[^.]* 4 weeks", lead(site))


def test_critical_defects_are_told_even_where_they_are_allowed(site, srgm):
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_open_critical = false")
    rows = release_rows(falling(150, 0.2, 16))
    rows.problem_reports[0].update(severity=3, status="Reopened")
    assert run(site, rows, 16, "1.0").decision == "ready"
    page(site, "1.0")
    assert all(
        "with 1 critical defect open" in text
        for text in (srgm("status"), read_page(site.folder / "report").text)
    )


@pytest.mark.slow
def test_a_stand_in_for_the_field_is_shown_only_where_a_criterion_rests_on_it(site):
    run(site, release_rows(falling(150, 0.1, 8), planned_end=after_week(12)), 8, "1.0")
    assert "What will be reported after release is not known" in lead(site, "1.0")
    assert "Reported after release" not in page(site, "1.0")
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_field_defects = 5")
    site.run(after_week(8))
    assert "a guess, from testing alone" in lead(site, "1.0")


def test_an_absurd_total_is_set_apart(site, srgm):
    site.configure()
    total = run(site, release_rows([20, 20, 20, 20, 19, 20, 19, 20]), 8, "1.0").total_defects
    assert total > 10 * 158
    for text in (page(site, "1.0"), read_page(site.folder / "report").text, srgm("status")):
        assert f"{total:,.0f}" not in text
    assert re.search(
        r"Set apart \(a total over five times the defects found\):[^.]*Goel-Okumoto", page(site, "1.0")
    )


@pytest.mark.parametrize(
    ("count", "said", "as_open"),
    [(0, "0", "0"), (0.3, "1", "1"), (1.6, "2", "2"), (20.2, "20", "21"), (1234.0, "1,234", "1,234")],
)
def test_counts_are_whole_and_a_fraction_is_never_none(count, said, as_open):
    assert (number(count), open_count(count)) == (said, as_open)


@pytest.mark.parametrize(("week", "is_rough"), [(-2, True), (0, True), (12, False)])
def test_a_forecast_before_any_testing_is_called_a_rough_guess(site, week, is_rough):
    status = run(site, product(), week)
    assert ("rough guesses" in lead(site)) == is_rough
    assert ("may not hold" in status.forecast_note) == is_rough


@pytest.mark.parametrize(
    ("usual", "words"),
    [
        (0, "3 (the usual 0 plus 3)"),
        (0.5, "4 (the usual 0.5 plus 3, rounded up)"),
        (16, "28 (the usual 16 plus 3 times its square root)"),
        (12.5, "24 (the usual 12.5 plus 3 times its square root, rounded up)"),
        (36, "54 (1.5 times the usual 36)"),
        (951, "1,427 (1.5 times the usual 951, rounded up)"),
    ],
)
def test_a_limit_comes_with_the_sum_that_gives_it(usual, words):
    assert limit_worked_out(usual) == words


@pytest.mark.parametrize(
    ("cell", "safe"),
    [
        ("=1+1", "'=1+1"),
        (" \t@SUM(A1)", "' \t@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("SHOP-12; a = b", "SHOP-12; a = b"),
    ],
)
def test_no_cell_can_become_a_formula(cell, safe):
    assert as_text(cell) == safe


def test_a_release_that_cannot_be_judged_needs_attention(site):
    site.configure(LIKE_PAST)
    assert run(site, release_rows(falling(150, 0.2, 16)), 16, "1.0").decision == "cannot_tell"
    page(site, "1.0")
    assert "The coming release needs attention" in read_page(site.folder / "report").text


@pytest.mark.slow
def test_fixing_the_blockers_is_no_way_to_ready_while_other_defects_may_be_critical(site):
    site.configure(HEADLINE_ONLY + "[criteria]\nmin_share_found = false\nmax_open_defects = 50")
    rows = release_rows(falling(150, 0.2, 16))
    for severity in (3, None, None):
        add_report(rows, "1.0", at(15), None, status="Open", severity=severity)
    way = run(site, rows, 16, "1.0").way_to_ready
    assert "Also give a severity to 2 open defects" in way and "way to ready" not in way
