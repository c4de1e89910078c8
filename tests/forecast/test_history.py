import re
from datetime import timedelta

import pytest

from tests.support.history import (
    PLANNED_END,
    TESTING,
    add_release,
    cut,
    foreseen,
    is_about,
    limits,
    product,
    run,
    times,
)
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling

FORECASTS = ("forecasts", "field_forecasts", "release_criteria", "release_outlook")
ALONE = HEADLINE_ONLY + "[forecast]\nlearn_from_history = false"


def teachers(note):
    return re.findall(r"\br\d\b", note)


def forecast_rows(site):
    tables = site.current_rows()
    return {name: [row for row in tables[name] if row[0] == "now"] for name in FORECASTS}


@pytest.mark.parametrize(("hours", "past_hours"), [(0, 0), (100, 100), (100, 0), (0, 100)])
def test_earlier_releases_foretell_what_its_own_weeks_cannot(hours, past_hours):
    status = foreseen(product(past={"hours": past_hours}, hours=hours), 8)
    assert (status.forecast_basis, str(status.forecast_end)) == ("both", str(PLANNED_END))
    assert is_about(216, limits(status, "end_defects"), 0.25)
    assert teachers(status.forecast_note) == ["r4", "r3", "r2", "r1"]
    assert "may not hold" not in status.forecast_note


@pytest.mark.slow
def test_with_history_turned_off_a_release_is_as_if_alone(site):
    run(site, product(earlier=0), 8)
    alone = forecast_rows(site)
    site.configure(ALONE)
    status = run(site, product(), 8)
    assert forecast_rows(site) == alone
    assert (status.forecast_basis, status.end_defects_high < 216) == ("own_weeks", True)


def test_it_answers_before_the_first_week_is_over(site):
    site.load(product())
    site.run(after_week(0) + timedelta(days=3))
    status = site.status("now")
    assert (status.forecast_basis, status.ship_verdict) == ("history", "cannot_tell")
    assert is_about(216, limits(status, "end_defects"), 0.15)
    assert is_about(78, limits(status, "field"), 0.15)


def test_without_a_planned_end_releases_are_lined_up_on_their_starts(site):
    decay = falling(300, 0.15, 40)
    status = run(site, product(past={"testing": decay}, testing=decay, qa_end=None), 3)
    assert str(status.forecast_end) == str(after_week(15) - timedelta(days=1))
    assert is_about(sum(decay[:15]), limits(status, "end_defects"), 0.15)
    assert site.query("SELECT count(*) FROM field_forecasts WHERE release_id = 'now'") == [(0,)]


@pytest.mark.parametrize("factor", [3, 1 / 4])
def test_its_own_size_overrules_the_earlier_ones(factor):
    testing = times(factor, TESTING)
    status = foreseen(product(testing=testing), 12)
    assert is_about(sum(testing), limits(status, "end_defects"), 0.25)
    assert "may not hold" in status.forecast_note


def test_history_cannot_talk_a_busy_release_down():
    status = foreseen(product(past={"testing": falling(200, 0.3, 20)}, testing=[20] * 20), 14)
    assert status.end_defects_high >= 400
    assert "may not hold" in status.forecast_note


def test_history_alone_meets_no_criterion_on_testing():
    sudden_end = [10] * 10 + [0] * 10
    rows = product(past={"testing": sudden_end, "hours": 100}, testing=sudden_end, hours=100)
    assert foreseen(rows, 10, criteria={"max_residual": 60}).ship_verdict != "met"


def test_one_earlier_release_comes_with_a_warning():
    assert "So few releases" in foreseen(product(earlier=1), 8).forecast_note


@pytest.mark.slow
@pytest.mark.parametrize("days", [59, 140, 200])
def test_a_tracker_cut_on_the_day_gives_the_same_rows(site, days):
    site.configure(HEADLINE_ONLY + "[criteria]\nlike_past_releases = true\nmax_field_defects = 90")
    day = after_week(0) + timedelta(days=days)
    # One release is still in its first year, one overlaps this one, and one comes later.
    rows = add_release(add_release(add_release(product(), "r5", -30), "r6", -5), "next", 40)
    site.load(rows)
    site.run(day)
    whole = forecast_rows(site)
    (site.folder / "warehouse.db").unlink()
    site.load(cut(rows, day))
    site.run(day)
    assert forecast_rows(site) == whole
    assert len(whole["field_forecasts"]) == 52


@pytest.mark.slow
def test_a_change_to_an_earlier_release_refits_this_one(site):
    rows = product()
    before = run(site, rows, 8).end_defects_median
    assert site.run(after_week(8)).totals["releases_fitted"] == 0
    for _ in range(200):
        add_report(rows, "r4", at(-60 + 18))
    assert run(site, rows, 8).end_defects_median > before + 10
    nightly = site.current_rows()
    site.run(after_week(8), full=True)
    assert site.current_rows() == nightly


def test_similar_to_chooses_the_releases():
    note = foreseen(product(), 8, releases={"now": {"similar_to": ["r1", "r2"]}}).forecast_note
    assert teachers(note) == ["r2", "r1"]


@pytest.mark.parametrize(("name", "error"), [("r44", '"r4"'), ("now", "itself")])
def test_a_wrong_similar_to_fails_that_release_alone(site, name, error):
    site.configure(HEADLINE_ONLY + f'[releases.now]\nsimilar_to = ["{name}"]')
    assert error in run(site, product(), 8).error
    assert site.status("r4").error is None


def test_another_project_teaches_nothing(site):
    days = [(project, at(week + start)) for project, start in (("A", -60), ("B", 0)) for week in range(1, 9)]
    lines = [f"{n},{project},1.0,{day},Fixed" for n, (project, day) in enumerate(days)]
    lines += [f"{n + 100},A,2.0,{at(n + 1)},Fixed" for n in range(8)]
    (site.folder / "bugs.csv").write_text("\n".join(["id,project,version,created,resolution", *lines]))
    site.config.write_text('[tracker]\nfile = "bugs.csv"\n' + HEADLINE_ONLY)
    site.run(after_week(8))
    assert site.query(
        "SELECT project, forecast_basis FROM release_status WHERE phase = 'in_test' ORDER BY 1"
    ) == [
        ("A", "both"),
        ("B", "own_weeks"),
    ]
