"""Opens the imported dashboard in Chromium, and holds its figures against the warehouse and Wood's data."""

import re
import time
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import unquote

import psycopg
import pytest
import yaml

from srgm_engine.wording.labels import trust

pytestmark = pytest.mark.superset

FOLDER = Path(__file__).parents[2] / "deploy" / "superset"
PORTFOLIO = "Active releases, largest risk first"
CURVES = "Defects found, closed and open, with the forecast"
FIELD = "Defects in the field, with the forecast"
OPTIONS = "What another ship day would give"
TABLE = """chart => {
    const texts = (parent, cells) => [...parent.querySelectorAll(cells)].map(cell => cell.textContent.trim());
    const names = texts(chart.querySelector("thead"), "th");
    return [...[...chart.querySelectorAll("tbody")].pop().rows].map(
        row => Object.fromEntries(texts(row, "td").map((text, index) => [names[index], text])));
}"""


class Dashboard:
    def __init__(self, page):
        self.page, self.answers, self.errors = page, {}, []
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("response", self._keep)
        page.goto("/dashboard/list/")
        page.get_by_role("link", name="Release readiness").click()

    def _keep(self, response):
        if chart := re.search(r'/chart/data.*"slice_id":(\d+)', unquote(response.url)):
            self.answers[chart[1]] = response

    def chart(self, name):
        return self.page.locator(f'[data-test-chart-name="{name}"]')

    def names(self):
        charts = self.page.locator("[data-test-chart-name]:visible")
        charts.first.wait_for()
        return [chart.get_attribute("data-test-chart-name") for chart in charts.all()]

    def data(self, name):
        """The rows that the chart was sent, which a canvas does not give back."""
        number, deadline = self.chart(name).get_attribute("data-test-chart-id"), time.monotonic() + 60
        while number not in self.answers:
            assert time.monotonic() < deadline, f"{name} got no data"
            self.page.wait_for_timeout(100)
        assert self.answers[number].ok, f"{name}: {self.answers[number].text()}"
        return [row for query in self.answers[number].json()["result"] for row in query["data"]]

    def series(self, chart, name):
        return [row[name] for row in self.data(chart) if row.get(name) is not None]

    def table(self, name):
        self.chart(name).locator("tbody td:visible").first.wait_for()
        return self.chart(name).evaluate(TABLE)

    def settle(self):
        for name in self.names():
            self.data(name)
        self.page.locator("[data-test-chart-name] .loading:visible").first.wait_for(state="hidden")
        # Lines are animated.
        self.page.wait_for_timeout(1500)

    def open(self, tab):
        self.page.get_by_role("tab", name=tab).click()
        self.page.get_by_role("tabpanel", name=tab).first.wait_for(state="attached")
        self.page.wait_for_timeout(1000)
        self.settle()

    def choose(self, value):
        """In the one filter that belongs to the open tab."""
        box = self.page.locator("input[role=combobox]:visible").first
        box.click(force=True)
        box.fill(value)
        self.page.locator("[class*=select-item-option-content]").get_by_text(value, exact=True).click()
        self.answers.clear()
        self.page.get_by_role("button", name="Apply filters").click()
        self.settle()


@pytest.fixture
def dashboard(manager):
    page = manager.new_page()
    yield (dashboard := Dashboard(page))
    page.close()
    assert not dashboard.errors


def with_range(median, low, high):
    return f"{median:,.0f} ({low:,.0f} to {high:,.0f})"


def test_every_chart_of_every_tab_is_drawn(dashboard, superset_venv):
    seen = []
    for tab in ("Portfolio", "One release", "Forecast against outcome"):
        dashboard.open(tab)
        dashboard.page.screenshot(path=superset_venv / "screenshots" / f"{tab.lower().replace(' ', '-')}.png")
        for name in dashboard.names():
            chart = dashboard.chart(name)
            assert dashboard.data(name), f"{name} is empty"
            assert chart.locator("canvas, tbody td, .header-line").count(), f"{name}: {chart.inner_text()}"
            assert not chart.get_by_role("alert").count(), f"{name}: {chart.inner_text()}"
            assert not re.search(r"[a-z]_[a-z]", " ".join(chart.locator("th").all_inner_texts()))
            seen.append(name)
    shipped = [yaml.safe_load(path.read_text("utf-8"))["slice_name"] for path in FOLDER.glob("charts/*")]
    assert sorted(seen) == sorted(shipped)


def test_the_portfolio_is_the_warehouses_largest_risk_first(dashboard, warehouse):
    active = warehouse.column("SELECT release_id FROM release_status WHERE phase = 'in_test'")
    releases = sorted(
        map(warehouse.status, active), key=lambda x: (-x.open_critical, -x.end_open_median - x.field_median)
    )
    dashboard.open("Portfolio")
    rows = dashboard.table(PORTFOLIO)
    assert [row["Release"] for row in rows] == [release.release_id for release in releases]
    assert [row["Decision"] for row in rows] == [release.decision_label for release in releases]
    worst = releases[0]
    field = with_range(worst.field_median, worst.field_low, worst.field_high)
    assert rows[0] == {
        "Release": "Generated Shop 4.0",
        "Stage": "In test",
        "Decision": "Held back",
        "Ship day": str(worst.planned_end),
        "Known critical": "4",
        "Open now": f"{worst.open_defects:.0f}",
        "Open on ship day": with_range(worst.end_open_median, worst.end_open_low, worst.end_open_high),
        "Last releases: open": f"{worst.past_open_defects:.0f}",
        "In the field": f"{field} in 26 weeks",
        "Last releases: field": f"{worst.past_field_defects:.0f}",
        "Warning": "",
        "As of": str(worst.as_of),
    }
    counts = ("Active releases", "Ready", "Held back", "With a warning")
    assert [dashboard.chart(x).locator(".header-line").inner_text() for x in counts] == ["4", "1", "1", "0"]
    dashboard.choose("No project")
    assert [row["Release"] for row in dashboard.table(PORTFOLIO)] == ["R2+R3"]
    dashboard.open("Forecast against outcome")
    assert {row["Project"] for row in dashboard.table("How often the ranges held")} == {"No project"}
    assert {row["Release"] for row in dashboard.table("Nightly forecasts of the next four weeks")} == {
        "R2+R3"
    }
    assert {row["Release"] for row in dashboard.table("The field, release by release")} == {"R2", "R3", "R4"}


def test_one_release_starts_on_the_riskiest_and_shows_woods_counts(dashboard, warehouse):
    dashboard.open("One release")
    assert [row["Release"] for row in dashboard.table("Can it ship?")] == ["Generated Shop 4.0"]

    dashboard.choose("R2+R3")
    status, (row,) = warehouse.status("R2+R3"), dashboard.table("Can it ship?")
    assert (row["Decision"], row["Found so far"]) == ("Worse than the last releases", "148")
    assert status.ship_verdict == "not_met" and "not met" not in str(row).lower()
    found = dashboard.series(CURVES, "Found")
    assert (len(found), found[-1]) == (24, 148)
    assert dashboard.series(CURVES, "Found, forecast")[-1] == status.end_defects_median
    assert dashboard.series("Defects found, against earlier releases", "R4")[-1] == 42
    options = {row["If it ships"]: row["In the field"] for row in dashboard.table(OPTIONS)}
    assert options["As planned"].startswith(
        with_range(status.field_median, status.field_low, status.field_high)
    )

    dashboard.choose("R1")
    assert dashboard.series(CURVES, "Found")[-1] == 100
    assert dashboard.series(FIELD, "Found by customers")[-1] == 34


def test_the_release_filter_cannot_be_applied_empty(dashboard):
    dashboard.open("One release")
    page = dashboard.page
    assert not page.get_by_role("button", name="Clear all").is_visible()
    page.locator("input[role=combobox]:visible").first.hover(force=True)
    page.locator("[class*=select-clear]:visible").click()
    page.wait_for_timeout(2000)
    assert page.get_by_role("button", name="Apply filters").is_disabled()
    assert [row["Release"] for row in dashboard.table("Can it ship?")] == ["Generated Shop 4.0"]


def test_forecasts_stand_beside_their_outcomes(dashboard, warehouse):
    dashboard.open("Forecast against outcome")
    names = ("cases", "releases", "coverage", "above_high", "level")
    record = warehouse.query(f"SELECT {', '.join(names)} FROM forecast_record")
    scores = [SimpleNamespace(**dict(zip(names, row, strict=True))) for row in record]
    rows = dashboard.table("How often the ranges held")
    assert {row["Scored on"] for row in rows} == {"Replay", "Shipped releases", "Nightly forecasts"}
    assert sorted((int(row["Forecasts"]), row["Range held"], row["Trust"].lower()) for row in rows) == sorted(
        (score.cases, f"{score.coverage:.0%}", trust(score).partition(":")[0]) for score in scores
    )

    field = warehouse.query(
        "SELECT release_id, field_found, field_median, field_low, field_high FROM field_comparison "
        "WHERE field_basis = 'history'"
    )
    rows = dashboard.table("The field, release by release")
    assert {row["Release"]: (row["Found"], row["Forecast and range"]) for row in rows} == {
        release: (f"{found:.0f}", with_range(*forecast)) for release, found, *forecast in field
    }
    limits = dashboard.series("The field: forecast on ship day, and found since", "High limit")
    assert sorted(limits) == sorted(row[-1] for row in field)

    rows = dashboard.table("Nightly forecasts of the next four weeks")
    held = warehouse.column("SELECT is_inside FROM forecast_scores WHERE horizon = 4")
    assert sorted(row["Outcome"] == "Inside the range" for row in rows) == sorted(held)


@pytest.fixture
def troubled(warehouse):
    """Gives one release, for one test, the states that the demo lacks."""
    name = "Generated Shop 4.1"
    changes = [
        ("release_summary", "open_defects", None),
        ("release_summary", "open_critical", None),
        ("release_summary", "error", "<b>It broke.</b>"),
        ("release_outlook", "end_open_median", None),
        ("release_outlook", "field_basis", "more_testing"),
        ("release_outlook", "data_problem", "Reports are missing."),
    ]
    with psycopg.connect(warehouse.warehouse_url, autocommit=True) as connection:

        def swap(table, column, value):
            (old,) = connection.execute(
                f"SELECT {column} FROM {table} WHERE release_id = %s", [name]
            ).fetchone()
            connection.execute(f"UPDATE {table} SET {column} = %s WHERE release_id = %s", [value, name])
            return table, column, old

        before = [swap(*change) for change in changes]
        yield name
        for change in before:
            swap(*change)


def test_the_unknown_is_not_zero_and_trouble_is_shown(troubled, dashboard):
    dashboard.open("Portfolio")
    first, *_, row = dashboard.table(PORTFOLIO)
    assert (first["Decision"], row["Release"]) == ("Held back", troubled)
    assert {row[name] for name in ("Known critical", "Open now", "Open on ship day", "In the field")} == {
        "N/A"
    }
    assert row["Warning"].endswith("<b>It broke.</b> Reports are missing.")
    dashboard.open("One release")
    dashboard.choose(troubled)
    assert dashboard.data(FIELD) == []
