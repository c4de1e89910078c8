from datetime import timedelta

import pytest

from srgm_engine.errors import UsageError
from srgm_engine.pipeline.backfill import run_backfill
from tests.support.site import Site, add_report, after_week, at, release_rows

pytestmark = pytest.mark.slow

SAID = (
    "SELECT CAST(as_of AS TEXT), week, total_defects, state FROM prediction_history WHERE {} ORDER BY as_of"
)
FORECAST = "SELECT week, horizon, median, low, high FROM forecast_history WHERE week < 10 ORDER BY 1, 2"


def rows_with_a_late_analysis_and_a_spike():
    rows = release_rows([28, 24, 20, 18, 16, 13, 11, 10, 70, 7])
    for _ in range(10):
        add_report(rows, "1.0", at(6), "Invalid", triaged_at=at(8))
    return rows


def test_it_says_what_weekly_runs_would_have_said_and_changes_nothing_else(each_site, tmp_path):
    live = Site(tmp_path / "live")
    live.load(rows_with_a_late_analysis_and_a_spike())
    for week in range(6, 10):
        live.run(after_week(week))
    assert ("lost_stability", 9) in live.alerts()

    each_site.load(rows_with_a_late_analysis_and_a_spike())
    each_site.run(after_week(10))
    before = each_site.current_rows(), each_site.alerts(), len(each_site.outbox())
    nightly = each_site.query(SAID.format("NOT is_backfill"))
    for _ in range(2):
        run_backfill(each_site.settings, after_week(5) + timedelta(days=1), after_week(9), ())
        assert each_site.query(SAID.format("is_backfill")) == live.query(SAID.format("NOT is_backfill"))
        assert each_site.query(FORECAST) == live.query(FORECAST) != []
    assert (each_site.current_rows(), each_site.alerts(), len(each_site.outbox())) == before
    assert each_site.query(SAID.format("NOT is_backfill")) == nightly


def test_a_backfill_before_any_run_leaves_the_current_tables_empty(site):
    site.load(rows_with_a_late_analysis_and_a_spike())
    run_backfill(site.settings, after_week(-2), after_week(-1), ())
    run_backfill(site.settings, after_week(4), after_week(5), ())
    assert site.column("SELECT week FROM prediction_history ORDER BY week") == [4, 5]
    assert site.query("SELECT * FROM release_status") == []


def test_a_span_without_the_start_of_a_week_is_refused(site):
    with pytest.raises(UsageError, match="No week starts"):
        run_backfill(site.settings, at(3).date(), at(3, day=5).date(), ())


def test_a_forecast_that_is_really_issued_replaces_a_backfilled_one(site):
    site.load(rows_with_a_late_analysis_and_a_spike())
    run_backfill(site.settings, after_week(7), after_week(8), ())
    site.run(after_week(8))
    assert site.query("SELECT DISTINCT week, is_backfill FROM forecast_history ORDER BY 1") == [
        (7, 1),
        (8, 0),
    ]
