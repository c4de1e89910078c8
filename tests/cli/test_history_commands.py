"""`srgm plan`, and `srgm backtest` and `srgm forecast` with earlier releases."""

import pandas as pd
import pytest

from srgm_engine import api
from srgm_engine.report.site import write_report
from tests.support.history import PLANNED_END, TESTING, add_release, is_about, product, run
from tests.support.pages import read_page
from tests.support.site import HEADLINE_ONLY, add_report, after_week, at, falling

pytestmark = pytest.mark.slow

DECAY = falling(400, 0.1, 20)


def plans(srgm, *options):
    return srgm("plan", "now", "--as-of", after_week(12), "--format", "json", *options)


def figure(row, name):
    return [row[f"{name}_{part}"] for part in ("low", "median", "high")]


def test_the_current_plan_is_the_nightly_forecast_and_nothing_is_written(site, srgm):
    site.load(product())
    [row], notes = plans(srgm)
    assert not (site.folder / "warehouse.db").exists()
    assert "Assumed" not in notes
    status = run(site, product(), 12)
    assert (row["end"][:10], sum(TESTING[:12]) + row["further_median"]) == (
        str(PLANNED_END),
        status.end_defects_median,
    )
    assert (row["open_median"], row["field_median"]) == (status.end_open_median, status.field_median)


def test_another_ship_day(site, srgm):
    site.load(product(past={"testing": DECAY}, testing=DECAY))
    (current, early, late), notes = plans(srgm, "--end", "2024-04-21", "--end", "2024-07-28")
    assert is_about(sum(DECAY[12:16]), figure(early, "further"), 0.15)
    assert is_about(78 + sum(DECAY[16:]), figure(early, "field"), 0.2)
    assert late["field_median"] < current["field_median"] < late["further_median"] + late["field_median"]
    assert "no backtest can prove it: the field gets every defect" in notes


def test_more_hours_find_more(site, srgm):
    site.load(product(earlier=0, testing=DECAY, hours=100))
    (current, doubled), notes = plans(srgm, "--hours-per-week", 200)
    assert (current["hours_per_week"], doubled["hours_per_week"]) == (100, 200)
    assert is_about(sum(falling(400, 0.1, 28)[12:]), figure(doubled, "further"), 0.35)
    assert "each added test hour" in notes


@pytest.mark.parametrize(("fixes", "still_open"), [(0, 40 + 104), (10, 40 + 104 - 80)])
def test_another_pace_of_fixing(site, srgm, fixes, still_open):
    site.load(product())
    (_, changed), notes = plans(srgm, "--fixes-per-week", fixes)
    assert is_about(still_open, figure(changed, "open"), 0.25)
    assert "The last 4 weeks closed about 12 a week." in notes


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (["r4"], "is not in test"),
        (["noww"], 'Did you mean "now"'),
        (["now", "--end", "2024-01-01"], "is not between 2024-03-25"),
        (["now", "--hours-per-week", "80"], "logs no test hours"),
        (["now", "--hours-per-week", "nan"], "above 0"),
        (["now", "--fixes-per-week", "-1"], "0 or more"),
    ],
)
def test_a_plan_that_cannot_be_tried_says_why(site, srgm, arguments, error):
    site.load(product(earlier=4))
    assert error in srgm("plan", *arguments, "--as-of", after_week(12), status=2)


def test_the_backtest_scores_what_a_run_on_that_day_would_have_said(site, srgm):
    site.load(product())
    cases, _ = srgm(
        "backtest", "--config", "srgm.toml", "--as-of", after_week(12), "--each-case", "--format", "json"
    )
    half_way = str(after_week(-50))
    own = {
        x["question"]: x
        for x in cases
        if x["release"] == "r4" and (x["as_of"][:10] == half_way or x["question"] == "field")
    }
    assert {name: x["actual"] for name, x in own.items()} == {
        "to_release": 144,
        "open_at_release": 12,
        "field": 78,
    }
    status = run(site, product(), -50, "r4")
    assert 72 + own["to_release"]["high"] == status.end_defects_high
    assert own["open_at_release"]["high"] == status.end_open_high
    assert own["field"]["high"] == run(site, product(), -40, "r4").field_high


def test_the_report_quotes_the_backtest(site, srgm):
    site.configure(HEADLINE_ONLY + "[criteria]\nlike_past_releases = true")
    run(site, product(earlier=5), 12)
    folder = site.folder / "report"
    write_report(site.settings, folder)
    assert (
        "Defects reported after release: the 90% range held in 4 of 4 cases" in read_page(folder, "now").text
    )
    assert "further defects until shipping  12" in srgm("backtest", "--as-of", after_week(12))
    site.run(after_week(12), full=True)
    write_report(site.settings, folder)
    page, overview = read_page(folder, "now").text, read_page(folder).text
    assert f"If it ships as planned, on {PLANNED_END}" in page
    for text in (page, overview):
        assert "Defects open on ship day: the 90% range held in 12 of 12 cases (ranges held)." in text
        assert "% less than a simple guess from today's count." in text
    # Ten, five and two weeks before each end, 40, 40 and 12 are open, where 12 will be.
    [error] = site.column("SELECT rival_error FROM backtest_scores WHERE question = 'open_at_release'")
    assert error == pytest.approx((28 + 28 + 0) / 3 / 12)
    assert "Reported after release, in 26 weeks 78 (" in read_page(folder, "r5").text


def test_a_tracker_without_a_past_has_nothing_to_backtest(site, srgm):
    site.load(product(earlier=0))
    assert "nothing to backtest yet" in srgm("backtest", "--as-of", after_week(3), status=2)


def weeks(**releases):
    return pd.DataFrame([{"release": name, "defects": n} for name, own in releases.items() for n in own])


def test_a_file_can_learn_from_its_other_series(site, srgm):
    earlier, now = weeks(a=TESTING, b=TESTING, c=TESTING), weeks(now=TESTING[:8])
    pd.concat([earlier, now]).to_csv(site.folder / "all.csv", index=False)
    earlier.to_csv(site.folder / "earlier.csv", index=False)
    now.to_csv(site.folder / "now.csv", index=False)
    options = ("--until", 20, "--planned-end", 20, "--format", "json")
    [row], _ = srgm("forecast", "all.csv", "--earlier=a", "--earlier=b", "--earlier=c", *options)
    assert is_about(184, [row["low"], row["median"], row["high"]], 0.3)
    assert srgm("forecast", "now.csv", "--earlier=earlier.csv", *options)[0] == [row]
    assert api.forecast(now, 20, earlier=earlier, planned_end=20).to_dict("records") == [row]
    assert api.forecast(now, 20).high[0] < 184


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"planned_end": 20}, "Name some"),
        ({"earlier": weeks(a=TESTING), "planned_end": 5}, "must be after 8"),
        ({"earlier": "old.csv"}, "data frame is needed"),
    ],
)
def test_wrong_earlier_releases_are_refused(options, error):
    with pytest.raises(api.InputError, match=error):
        api.forecast(weeks(now=TESTING[:8]), 20, **options)


def test_a_plan_shows_what_a_smaller_backlog_buys(site, srgm):
    site.load(product(past={"fix": 6}, fix=6))
    (current, faster), notes = plans(srgm, "--fixes-per-week", 40)
    assert faster["open_median"] < current["open_median"] / 2
    # Half the backlog is the most that counts, and 0.5 ** 0.3 is 0.81.
    assert faster["field_median"] == pytest.approx(0.81 * current["field_median"], rel=0.06)
    assert "about 19% fewer field defects" in notes


def test_a_plan_says_when_the_backlog_has_made_no_difference(site, srgm):
    rows = product(earlier=0)
    for number, (fix, field) in enumerate([(0, 4), (9, 3), (0, 4), (9, 3), (0, 4), (9, 3)], 1):
        add_release(rows, f"r{number}", -60 * number, fix=fix, field=[field] * 26)
    site.load(rows)
    (current, faster), notes = plans(srgm, "--fixes-per-week", 40)
    assert faster["field_median"] == pytest.approx(current["field_median"], rel=0.05)
    assert "show no link between the backlog on ship day" in notes


def test_the_backtest_counts_critical_defects_of_no_version_on_both_sides(site, srgm):
    rows = product(earlier=2)
    for _ in range(30):
        add_report(rows, None, at(-130), None, status="Open", severity=3)
    site.load(rows)
    cases, _ = srgm("backtest", "--as-of", after_week(0), "--each-case", "--format", "json")
    assert {each["actual"] for each in cases if each["question"] == "open_at_release"} == {12 + 30}
