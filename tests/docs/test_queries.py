"""Runs the example queries of docs/bi.md on the demo's data, and checks the views behind them."""

import re
from pathlib import Path

import psycopg
import pytest

from srgm_engine.demo.rows import demo_rows
from srgm_engine.publish.declared import VIEWS
from tests.support.pages import DEMO_DAY
from tests.support.postgres import running_postgres
from tests.support.site import Site

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "bi.md").read_text("utf-8")
QUERIES = dict(re.findall(r"^### ([^\n]+)\n.*?```sql\n(.*?)```", MANUAL, re.MULTILINE | re.DOTALL))


@pytest.fixture(scope="module")
def server_with_roles():
    """Roles belong to a whole server, so these get one of their own."""
    with running_postgres() as server:
        with psycopg.connect(server.get_uri(), autocommit=True) as connection:
            connection.execute((ROOT / "deploy" / "roles.sql").read_text("utf-8"))
        yield server


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def demo(request, tmp_path_factory):
    """On PostgreSQL, srgm_writer publishes and srgm_reader queries."""
    url = request.getfixturevalue("server_with_roles").get_uri() if request.param == "postgresql" else None
    site = Site(
        tmp_path_factory.mktemp("demo"), warehouse_url=url and url.replace("postgres:", "srgm_writer:", 1)
    )
    site.configure('[fit]\ncompare_models = ["delayed_s"]', warehouse='schema = "srgm"' if url else "")
    rows = demo_rows(DEMO_DAY)
    *_, last_fixed = (each for each in rows.problem_reports if each["resolution"] == "Fixed")
    last_fixed.update(severity=3, status="Reopened")
    site.load(rows)
    site.run(DEMO_DAY)
    if url:
        site.warehouse_url = url.replace("postgres:", "srgm_reader:", 1)
        assert site.column("SELECT current_user") == ["srgm_reader"]
    return site


def test_the_manual_names_every_view_and_no_query_is_missed():
    assert all(f"`{view}`" in MANUAL for view in VIEWS)
    assert len(QUERIES) == MANUAL.count("```sql") > 0


@pytest.mark.parametrize("title", QUERIES)
def test_each_example_returns_rows(demo, title):
    assert demo.query(QUERIES[title])


def test_the_forecast_continues_the_actuals(demo):
    rows = demo.query(QUERIES["Curve against actuals"])
    (further,) = demo.query("SELECT cum_median, cum_low, cum_high FROM forecasts WHERE week = 31")
    assert len(rows) == 31
    assert rows[23][1:] == (148, pytest.approx(148, rel=0.1), None, None, None)
    assert rows[30][1:] == (None, None, *(148 + count for count in further))


def test_the_band_is_around_last_weeks_total(demo):
    week, *figures, _ = demo.query(QUERIES["Totals outside their band"])[-1]
    assert (week, figures) == (24, pytest.approx([259.3, 231.6 * 0.9, 231.6 * 1.1], abs=0.1))
    statuses = demo.column("SELECT status FROM prediction_over_time WHERE release_id = 'R1' ORDER BY week")
    assert (len(statuses), statuses[0], statuses[-1]) == (20, "too_few_data", "ok")


def test_components_add_up_to_the_weeks(demo):
    sums = "SELECT release_id, SUM(reports), SUM(defects), SUM(smoke) FROM {} GROUP BY 1 ORDER BY 1"
    assert demo.query(sums.format("component_reports")) == demo.query(sums.format("weekly_metrics"))
    assert demo.query(QUERIES["Recent defects by component"])[0][1] == "replication"


def test_the_field_counts_are_woods(demo):
    rows = demo.query(QUERIES["Prediction against the field"])
    assert [row[:2] for row in rows] == [("R1", 34), ("R2", 8), ("R3", 20), ("R4", 9)]
