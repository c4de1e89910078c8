"""The stage's tables and its two views, in a real warehouse."""

from datetime import date, timedelta

import pytest
import sqlalchemy as sa

from benchmarks.forecast_simulation import MONDAY, tandem_weeks, weekly_series
from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.publish.connection import connect
from srgm_engine.publish.schema import upgrade
from tests.support.outlook import tables_for

FILLERS = {str: "", int: 0, float: 0.0, bool: False, date: MONDAY}


@pytest.fixture(params=["sqlite", "postgresql"])
def warehouse(request, tmp_path):
    url = (
        f"sqlite:///{tmp_path}/w.db"
        if request.param == "sqlite"
        else request.getfixturevalue("new_postgres")()
    )
    with connect(WarehouseSettings(url=url), read_only=False) as connection, connection.begin():
        upgrade(connection, "test", None)
        yield connection


def insert(connection, name, **values):
    table = sa.Table(name, sa.MetaData(), autoload_with=connection)
    fillers = {column.name: FILLERS[column.type.python_type] for column in table.c if not column.nullable}
    connection.execute(table.insert().values(fillers | values))


def select(connection, query):
    return [tuple(row) for row in connection.execute(sa.text(query))]


def test_the_stages_rows_fit_the_tables(warehouse):
    defects, hours = tandem_weeks("R1")
    for name, frame in tables_for(
        weekly_series([*defects, 30], [*hours, 359], planned_end=date(2026, 7, 5))
    ).items():
        stored = {column["name"] for column in sa.inspect(warehouse).get_columns(name)}
        assert set(frame) == stored - {"run_id", "as_of", "is_backfill"}
        for row in frame.astype(object).where(frame.notna(), None).to_dict("records"):
            insert(warehouse, name, **row)
        assert select(warehouse, f"SELECT COUNT(*) FROM {name}") == [(len(frame),)]
        assert len(frame) or name in ("field_metrics", "earlier_releases"), "only a history fills those"


def test_forecasts_are_scored_once_their_weeks_are_complete(warehouse):
    for week, hours, defects, pending in [(4, 100, 50, 0), (5, 110, 4, 0), (6, 300, 9, 4), (7, 9, 1, 0)]:
        counts = {"defects": defects, "pending": pending, "defect_share": 0.5}
        counts["week_start"] = MONDAY + timedelta(weeks=week - 4)
        insert(warehouse, "weekly_metrics", week=week, is_complete=week < 7, hours=hours, **counts)
    for horizon in (1, 2, 3):
        said = {"low": 2, "median": 6, "high": 12, "level": 0.9, "assumed_effort": 100 * horizon}
        insert(warehouse, "forecast_history", week=4, horizon=horizon, time_basis="execution", **said)
    columns = "horizon, actual_effort, effort_as_assumed, actual_defects, is_inside, error, interval_score"
    assert select(warehouse, f"SELECT {columns} FROM forecast_scores ORDER BY horizon") == [
        (1, 110, True, 4, 1, 2, 10),
        (2, 410, False, 15, 0, -9, pytest.approx(10 + 20 * 3)),
    ]


def test_the_field_is_compared_only_when_it_can_be(warehouse):
    releases = {"a": (34, 400), "b": (2, 400), "c": (2, 30), "d": (70, 30)}
    for name, (defects, days) in releases.items():
        field = {"field_defects": defects, "days_in_field": days}
        insert(warehouse, "release_summary", release_id=name, phase="ended", residual_defects=33, **field)
        insert(warehouse, "release_outlook", release_id=name, residual_low=5, residual_high=58)
    insert(warehouse, "release_summary", release_id="e", phase="in_test")
    assert select(
        warehouse, "SELECT prediction_error, outcome FROM field_comparison ORDER BY release_id"
    ) == [
        (-1, "inside"),
        (31, "below"),
        (31, "open"),
        (-37, "above"),
    ]
