import math
import re
from datetime import date, timedelta
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_engine.publish.connection import reading
from srgm_engine.report import svg
from srgm_engine.report.chart import Axis, Chart, Layer, Point, date_axis, value_axis
from srgm_engine.report.charts import curves, lineup, testing
from srgm_engine.report.charts.release import release_charts
from srgm_engine.report.data import Reader
from tests.support.history import TESTING, product, run
from tests.support.pages import run_demo
from tests.support.site import HEADLINE_ONLY, Site, add_report, after_week, at, release_rows


def read(site, release_id):
    with reading(site.settings.warehouse) as connection:
        return Reader(connection).releases([release_id])[0]


def layers(chart):
    return {layer.label: layer.points for layer in chart.drawn}


@pytest.fixture(scope="module")
def continued(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("demo"))
    run_demo(site, HEADLINE_ONLY.replace("[]", '["weibull_arrival"]'))
    return read(site, "R2+R3")


def test_the_forecast_starts_from_the_defects_found(continued):
    drawn, last = layers(testing.progress(continued)), continued.forecasts[-1]
    assert drawn["Found"][-1] == drawn["Found: forecast"][0] == Point(24, 148)
    assert drawn["Found: 90% range"][-1] == Point(31, 148 + last.cum_high, 148 + last.cum_low)


def test_the_total_that_lost_stability_lies_outside_last_weeks_band(continued):
    chart = curves.totals(continued)
    drawn = layers(chart)
    assert [point.x for point in drawn["Total, stable"]] == list(range(13, 24))
    assert drawn["Total, not stable"][-1] == pytest.approx((24, 259.3, 0), abs=0.1)
    band = drawn["Within 10% of the week before"][-1]
    assert band == pytest.approx((24.5, 231.6 * 1.1, 231.6 * 0.9), abs=0.1)


def test_wild_early_totals_are_marked_without_flattening_the_rest(continued):
    chart = curves.totals(continued)
    wild = [row.week for row in continued.stability if (row.total_defects or 0) > chart.y.high]
    assert chart.y.high < 2 * 259
    assert wild
    assert [point.x for point in layers(chart)["Total, off the scale"]] == wild


def test_the_weibull_plots_ticks_agree_with_its_points(continued):
    chart = curves.weibull(continued)
    assert layers(chart)["Share found"][-1][:2] == pytest.approx(
        (math.log(24), math.log(-math.log(72 / 220)))
    )
    assert {label: at for at, label in chart.y.ticks}["50%"] == pytest.approx(math.log(math.log(2)))


def test_a_weeks_reports_are_stacked_and_an_open_week_is_named(site):
    rows = release_rows([3, 1])
    for resolution in (None, None, "Duplicate"):
        add_report(rows, "1.0", at(1), resolution)
    site.load(rows)
    site.run(at(2, day=4).date())
    chart = testing.arrivals(read(site, "1.0"))
    assert list(layers(chart).values()) == [[(0.5, 3, 0), (1.5, 1, 0)], [(0.5, 5, 3)], [(0.5, 6, 5)]]
    assert "Week 2 is not over" in chart.caption


def test_no_forecast_is_drawn_while_there_is_no_likely_left(site):
    site.load(release_rows([9, 5]))
    site.run(after_week(2))
    assert list(layers(testing.progress(read(site, "1.0")))) == ["Open", "Closed", "Found"]


@given(st.floats(-50, 0), st.floats(0, 1e12))
def test_an_axis_holds_its_values_with_a_few_distinct_ticks(low, high):
    axis = value_axis("", low, high)
    assert axis.low <= low + 1e-9
    assert high < axis.high
    assert 2 <= len({label for _, label in axis.ticks}) == len(axis.ticks) <= 9


@given(st.integers(1, 500_000))
def test_a_count_fits_in_the_margin_of_a_chart(high):
    assert max(len(label) for _, label in value_axis("", 0, high).ticks) <= len("1,000")


@given(st.dates(date(1990, 1, 1), date(2100, 1, 1)), st.integers(-200, 0), st.integers(1, 1040))
def test_a_few_dates_stand_where_their_days_begin(first_day, low, last):
    axis = date_axis("", first_day, low, last + 0.6)
    assert min(last, 2) <= len(axis.ticks) <= 5
    # A month with its year is nearly a fifth as wide as a phone's chart.
    assert all(b[0] - a[0] > 0.199 * (axis.high - axis.low) for a, b in pairwise(axis.ticks))
    for at_week, label in axis.ticks:
        day = first_day + timedelta(days=round(7 * at_week))
        assert axis.low < at_week < axis.high
        assert label in (
            f"{day.day} {day:%b}",
            day.day == 1 and f"{day:%b '%y}",
            f"{day:%m%d}" == "0101" and f"{day:%Y}",
        )


@pytest.mark.slow
def test_earlier_releases_are_lined_up_on_ship_day(site):
    """They took 20 weeks, and this one is planned to take 24."""
    run(site, product(testing=[4] * 4 + TESTING), 12)
    release = read(site, "now")
    drawn = layers(lineup.found_beside_earlier(release))
    assert (drawn["r4"][0], drawn["r4"][-1], drawn["This release"][-1]) == (
        (5, 4, 0),
        (24, 216, 0),
        (12, 48, 0),
    )
    assert [point.x for point in drawn[f"Planned end, {after_week(24) - timedelta(days=1)}"]] == [24, 24]
    assert layers(lineup.open_beside_earlier(release))["r4"][-1] == (24, 12, 0)
    assert "r1" not in drawn
    assert layers(lineup.in_the_field(release))["r3"][25] == (26, 78, 0)


@pytest.mark.slow
def test_found_less_closed_is_open(site):
    run(site, product(), 12)
    drawn = layers(testing.progress(read(site, "now")))
    assert [drawn[name][-1].y for name in ("Found", "Closed", "Open")] == [112, 72, 40]
    assert drawn["Open: forecast"][0].y == 40


def test_the_field_shows_what_came_and_then_the_forecast(site):
    run(site, product(), 30)
    drawn = layers(lineup.in_the_field(read(site, "now")))
    assert drawn["This release"][-1] == drawn["Forecast"][0] == (10, 30, 0)
    assert drawn["90% range"][-1].base <= 104 <= drawn["90% range"][-1].y


def test_svg_places_points_by_their_axes_and_leaves_gaps():
    points = [Point(0, 0), Point(1, 50), Point(2, None), Point(3, 150), Point(4, 200)]
    drawn = [Layer("line", "red", "", points), Layer("dots", "red", "", points[1:3])]
    markup = svg.plot_area(Chart("", "", Axis("", 0, 4, []), Axis("", 0, 200, []), drawn))
    assert re.findall(r' d="([^"]*)"', markup) == ["M0 100L25 75M75 25L100 0"]
    assert re.findall(r'cx="(.*?)" cy="(.*?)"', markup) == [("25%", "75%")]


def test_lines_can_be_told_apart_in_grey(continued):
    def brightness(colour):
        red, green, blue = bytes.fromhex(colour[1:])
        return (0.299 * red + 0.587 * green + 0.114 * blue) / 255

    charts = [chart for part in release_charts(continued).values() for chart in part]
    pairs = [
        (one, other)
        for chart in charts
        for one, other in combinations(chart.drawn, 2)
        if one.label and other.label and one.shape == other.shape != "band"
    ]
    assert len(charts) == 9 and pairs
    for one, other in pairs:
        assert abs(brightness(one.colour) - brightness(other.colour)) > 0.2, (one.label, other.label)
