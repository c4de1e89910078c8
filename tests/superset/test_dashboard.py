"""Opens the imported dashboard in Chromium, and holds its figures against the warehouse and Wood's data."""

import re
import time
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import unquote

import psycopg
import pytest
import yaml

from srgm_engine.wording.formats import chance
from srgm_engine.wording.labels import trust
from tests.superset.conftest import MARKUP

pytestmark = pytest.mark.superset

FOLDER = Path(__file__).parents[2] / "deploy" / "superset"
PORTFOLIO = "Active releases, largest risk first"
CURVES = "Defects found, closed and open, with the forecast"
FIELD = "Defects in the field, with the forecast"
OPTIONS = "What another ship day would give"
BLOCKERS = "Reports that block it, and those set aside"
WAY = "The way to ready"
AGES = "Open defects by age and severity"
DAYS = "Open defects each day, coloured by the decision"
HISTORY = "The decision day by day, newest first"
HELD_BACK, READY = "Generated Shop 4.0", "Generated Shop 3.2"
# Each band of ages, after the day on which it begins.
BANDS = {0: "0 to 6 days", 7: "1 to 3 weeks", 28: "4 to 13 weeks", 92: "Over 3 months", 366: "Over a year"}
LEVELS = {3: "Critical", 2: "Major", 1: "Minor", 0: "No impact", None: "Unrated"}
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

    def notice(self, name):
        """What the dashboard's CSS says in an empty chart."""
        box = self.chart(name).locator(".slice_container")
        return box.evaluate("box => getComputedStyle(box, '::before').content").strip('"')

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
    assert dashboard.series(FIELD, "Found in the field")[-1] == 34


def test_the_blockers_are_the_warehouses_and_stay_text(dashboard, warehouse):
    dashboard.open("One release")
    assert dashboard.names()[:3] == ["Can it ship?", BLOCKERS, WAY]
    listed = warehouse.query(
        "SELECT report_id, title, severity, age_days, component, fix_version, probability_open_on_ship_day, "
        f"url, closed_on FROM release_reports WHERE release_id = '{HELD_BACK}' "
        "AND (severity = 3 OR is_must_fix) ORDER BY position"
    )
    rows = dashboard.table(BLOCKERS)
    names = ("Report", "Title", "Severity", "Age in days", "Component", "Fix version")
    assert [[row[name] for name in (*names, "Chance still open on ship day")] for row in rows] == [
        [report, title, LEVELS[level], str(age), component, version or "", chance(stays) if stays else "N/A"]
        for report, title, level, age, component, version, stays, *_ in listed
    ]
    assert [(row["Row"], row["Blocks"], row["Why"]) for row in rows] == [
        ("1 of 6", "Yes", "Critical and open"),
        ("2 of 6", "Yes", "Critical and open"),
        ("3 of 6", "Yes", "Must be fixed in this version"),
        ("4 of 6", "No", f"Closed without a fix on {listed[3][-1]}"),
        ("5 of 6", "No", "Put off to a later version"),
        ("6 of 6", "No", "Waived: Only on the old page"),
    ]
    links = dashboard.chart(BLOCKERS).locator("td a").all()
    assert [link.get_attribute("href") for link in links] == [url for *_, url, _ in listed]

    assert (rows[1]["Report"], rows[1]["Title"]) == ("<b>7</b>", MARKUP)
    way = warehouse.status(HELD_BACK).way_to_ready
    assert "<b>7</b>" in way
    assert dashboard.table(WAY) == [{"Blocking reports": "3", "What it takes": way.replace("<", "< ")}]
    assert not dashboard.page.locator("td img, td b").count()
    ship_days = {
        row["If it ships"]: row["Chance of meeting the criteria"] for row in dashboard.table(OPTIONS)
    }
    assert f"goes from {ship_days['As planned']} to" in way


def test_ids_stay_text_when_a_chart_is_viewed_as_a_table(dashboard):
    dashboard.open("One release")
    page = dashboard.page
    for name in ("Can it ship?", BLOCKERS, WAY):
        dashboard.chart(name).get_by_label("More Options").click()
        page.locator("[role=menuitem]:visible").get_by_text("View as table").click()
        dialog = page.locator("[role=dialog]:visible")
        dialog.get_by_text("b>7<").first.wait_for()
        assert not dialog.locator("b, img").count()
        dialog.get_by_role("button", name="Close").first.click()
        dialog.wait_for(state="hidden")


def test_a_release_without_blockers_says_so(dashboard, superset_venv):
    dashboard.open("One release")
    dashboard.choose(READY)
    dashboard.page.screenshot(path=superset_venv / "screenshots" / "no-blockers.png")
    assert dashboard.data(BLOCKERS) == []
    assert dashboard.table(WAY) == [{"Blocking reports": "0", "What it takes": "Nothing more."}]
    assert dashboard.notice(BLOCKERS).startswith("No report is known to block")
    assert "No results" not in dashboard.chart(BLOCKERS).inner_text()

    dashboard.choose("R1")
    assert dashboard.notice(AGES).startswith("No open defect is listed")
    assert all(dashboard.notice(name).startswith("There is nothing to show") for name in (DAYS, HISTORY))


@pytest.fixture
def swamped(warehouse):
    """Gives one release, for one test, more blockers than the list holds, of every age and full of markup."""
    name = "Generated Shop 4.1"
    with psycopg.connect(warehouse.warehouse_url, autocommit=True) as connection:
        connection.execute(
            "INSERT INTO release_reports (release_id, position, report_id, title, severity, severity_name, "
            "age_days, component, fix_version, waiver, url, is_blocking, is_open, is_open_defect, "
            "is_must_fix, is_put_off, is_on_shortest_way, is_unannounced) "
            "SELECT %(name)s, 1000 + n, %(text)s, %(text)s, NULLIF(MOD(n, 5), 4), "
            "(ARRAY[%(text)s, 'Showstopper', '2'])[n], NULLIF(n, 600), %(text)s, %(text)s, "
            "(ARRAY[%(text)s])[n], (ARRAY[%(url)s, 'javascript:void(0)'])[n], n > 1, true, true, "
            "false, false, false, false FROM generate_series(1, 600) AS n",
            {"name": name, "text": MARKUP, "url": f'https://tracker.example.org/">{MARKUP}'},
        )
        yield name
        connection.execute("DELETE FROM release_reports WHERE position > 1000")


def test_a_long_list_says_how_long_and_the_ages_are_in_order(swamped, dashboard, warehouse, superset_venv):
    dashboard.open("One release")
    dashboard.choose(swamped)
    dashboard.page.screenshot(path=superset_venv / "screenshots" / "many-blockers.png")
    rows = dashboard.table(BLOCKERS)
    assert [row["Row"] for row in rows] == [f"{place} of 600" for place in range(1, 501)]
    assert {row[name] for row in rows for name in ("Report", "Title", "Component", "Fix version")} == {MARKUP}
    assert [row["Severity"] for row in rows[:4]] == [MARKUP, "Showstopper", "Critical", "Unrated"]
    assert [row["Why"] for row in rows[:2]] == [f"Waived: {MARKUP}", "One of too many open defects"]
    assert dashboard.chart(BLOCKERS).locator("td a").count() == 1
    assert not dashboard.page.locator("td img").count()

    backlog = warehouse.query(
        f"SELECT age_days, severity FROM open_reports WHERE release_id = '{swamped}' AND is_open_defect"
    )
    bars = {row.pop("age_band"): row for row in dashboard.data(AGES)}
    assert list(bars) == [*BANDS.values(), "Unknown"]
    assert {(band, level): n for band, row in bars.items() for level, n in row.items() if n} == Counter(
        ("Unknown" if age is None else BANDS[max(day for day in BANDS if day <= age)], LEVELS[level])
        for age, level in backlog
    )


def test_the_backlog_and_the_past_decisions_follow_the_release(dashboard, warehouse):
    dashboard.open("One release")
    for release in (HELD_BACK, READY):
        if release != HELD_BACK:
            dashboard.choose(release)
        bars = [count for level in LEVELS.values() for count in dashboard.series(AGES, level)]
        assert sum(bars) == warehouse.status(release).open_defects

        days = warehouse.query(
            "SELECT as_of, decision_label, blocking_reports, open_critical, open_defects, planned_end, "
            f"probability_by_planned_end FROM decision_history WHERE release_id = '{release}' ORDER BY as_of"
        )
        assert len(days) == 4
        assert [list(row.values()) for row in dashboard.table(HISTORY)] == [
            [str(day), label, *(f"{n:.0f}" for n in counts), str(end), "N/A" if p is None else chance(p)]
            for day, label, *counts, end, p in reversed(days)
        ]
        for row, (day, label, _, _, open_defects, *_) in zip(dashboard.data(DAYS), days, strict=True):
            assert row["day"] == str(day)
            assert [n for kind, n in row.items() if label.startswith(kind)] == [open_defects]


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
