import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
import sqlalchemy as sa

from benchmarks.postgres import programs
from srgm_engine.demo.rows import TrackerRows
from srgm_engine.errors import SrgmError
from srgm_engine.publish import schema
from srgm_engine.publish.connection import connect
from srgm_engine.publish.status import read_status
from tests.support.history import add_release, product
from tests.support.site import HEADLINE_ONLY, Site, after_week, at, engine_for, falling, release_rows
from tests.support.web import Service, serving

ROOT = Path(__file__).parents[2]
# Written by runs on this release after weeks 8 and 9, while the mail server was down.
STORED = ROOT / "tests/data/warehouse_0003.sql"
SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]


def all_rows(url, like=None):
    """Every table's rows; with `like`, only the tables and columns that it has."""
    tables = sa.MetaData()
    with engine_for(url).connect() as connection:
        tables.reflect(connection)
        found = {}
        for name, table in tables.tables.items():
            if name != schema.VERSION_TABLE and (like is None or like.get(name)):
                columns = [table.c[column] for column in like[name][0]] if like else table.c
                found[name] = sorted(map(dict, connection.execute(sa.select(*columns)).mappings()), key=repr)
        return found


def restore(site, version):
    """The stored warehouse as it was on SQLite, or else its rows in the tables of the given format."""
    is_original = version == "0003" and site.warehouse_url.startswith("sqlite")
    file = site.folder / ("warehouse.db" if is_original else "stored.db")
    with closing(sqlite3.connect(file)) as database:
        database.executescript(STORED.read_text())
    if not is_original:
        stored, tables = all_rows(f"sqlite:///{file}"), sa.MetaData()
        with connect(site.settings.warehouse, read_only=False) as connection, connection.begin():
            schema.migrate(connection, version)
            tables.reflect(connection)
            for name in tables.tables.keys() & {name for name, rows in stored.items() if rows}:
                connection.execute(tables.tables[name].insert(), stored[name])


def upgrade(site):
    with connect(site.settings.warehouse, read_only=False) as connection, connection.begin():
        schema.upgrade(connection, "here", None)


@pytest.mark.parametrize("version", ["0001", "0003"])
@pytest.mark.slow
def test_a_stored_warehouse_upgrades_whole_and_goes_on(each_site, version):
    restore(each_site, version)
    before = all_rows(each_site.warehouse_url)
    assert (len(before["report_classes"]), len(before["prediction_history"])) == (sum(SPIKED), 2)
    upgrade(each_site)
    assert all_rows(each_site.warehouse_url, like=before) == {
        name: rows for name, rows in before.items() if rows
    }

    each_site.configure(HEADLINE_ONLY + '[alerts]\nto = ["qa@example.org"]')
    each_site.load(release_rows(SPIKED))
    each_site.run(after_week(9))
    assert each_site.status().ship_verdict is not None
    assert len(each_site.alerts()) == 2
    assert [mail["Message-ID"] for mail in each_site.outbox()] == [
        before["alert_deliveries"][0]["message_id"]
    ]


def test_a_migration_that_fails_changes_nothing(each_site, monkeypatch, tmp_path):
    restore(each_site, "0001")
    before = all_rows(each_site.warehouse_url)
    shutil.copytree(schema.SQL_FOLDER, tmp_path / "sql")
    (tmp_path / "sql/views/release_status.sql").write_text("SELECT FROM WHERE")
    monkeypatch.setattr(schema, "SQL_FOLDER", tmp_path / "sql")
    with pytest.raises(sa.exc.DBAPIError):
        upgrade(each_site)
    assert all_rows(each_site.warehouse_url) == before
    with pytest.raises(SrgmError, match="older format 0001"):
        read_status(each_site.settings.warehouse)


def test_a_warehouse_from_a_newer_release_is_refused(each_site):
    restore(each_site, "0003")
    with engine_for(each_site.warehouse_url).begin() as connection:
        connection.execute(sa.text("UPDATE srgm_schema_version SET version_num = '9999'"))
    before = all_rows(each_site.warehouse_url)
    for attempt in (lambda: each_site.run(after_week(9)), lambda: read_status(each_site.settings.warehouse)):
        with pytest.raises(SrgmError, match="format 9999, from a newer release"):
            attempt()
    assert all_rows(each_site.warehouse_url) == before


@pytest.mark.slow
def test_it_can_share_a_database_with_the_tracker_and_other_warehouses(tmp_path, new_postgres):
    url = new_postgres()
    site = Site(tmp_path, url, url)
    site.load(release_rows(SPIKED))
    site.edit_tracker("CREATE TABLE alembic_version (version_num text)")
    site.run(after_week(5))
    site.configure(HEADLINE_ONLY, warehouse='schema = "Team B"')
    site.run(after_week(6))
    assert site.query('SELECT a.week, b.week FROM release_status a, "Team B".release_status b') == [(5, 6)]
    assert read_status(site.settings.warehouse)[0][0].week == 6


@pytest.mark.slow
def test_the_writer_role_publishes_and_the_reader_role_only_reads(tmp_path, new_postgres):
    url = new_postgres()
    psql = programs() / "psql"
    files = [f"--file={ROOT}/deploy/{name}.sql" for name in ("roles", "passwords")]
    passwords = {"WRITER_PASSWORD": "one", "READER_PASSWORD": "two"}
    subprocess.run(
        [psql, url, "--quiet", "--set=ON_ERROR_STOP=1", *files], env=os.environ | passwords, check=True
    )

    def as_role(role):
        return sa.make_url(url).set(username=role).render_as_string(hide_password=False)

    site = Site(tmp_path, warehouse_url=as_role("srgm_writer"))
    site.configure(HEADLINE_ONLY, warehouse='schema = "srgm"')
    site.load(release_rows(SPIKED))
    site.run(after_week(5))
    with psycopg.connect(as_role("srgm_reader"), autocommit=True) as reader:
        assert reader.execute("SELECT week FROM release_status").fetchall() == [(5,)]
        for statement in ("DELETE FROM predictions", "CREATE TABLE mine (a int)", "DROP VIEW release_status"):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                reader.execute(statement)


def test_stored_forecasts_get_their_dates_and_the_users_own_objects_stay(each_site):
    """The second row is from after an old report had renumbered the weeks; the third repeats its date."""
    restore(each_site, "0003")
    with engine_for(each_site.warehouse_url).begin() as connection:
        connection.exec_driver_sql("DELETE FROM forecast_history")
        for week, as_of, run in [(5, "2024-02-05", "a"), (9, "2024-02-18", "b"), (6, "2024-02-18", "c")]:
            values = f"'1.0', {week}, 1, 'execution', 100, 10, 5, 20, 0.9, '{as_of}', FALSE, '{run}'"
            connection.exec_driver_sql(f"INSERT INTO forecast_history VALUES ({values})")
        connection.exec_driver_sql("CREATE VIEW mine AS SELECT week FROM forecast_history")
        connection.exec_driver_sql("CREATE INDEX my_index ON forecast_history (as_of)")
    upgrade(each_site)
    assert each_site.column("SELECT week FROM mine ORDER BY week") == [5, 6, 9]
    indexes = sa.inspect(engine_for(each_site.warehouse_url)).get_indexes("forecast_history")
    assert [index["name"] for index in indexes] == ["my_index"]
    scored = each_site.query("SELECT week_start, actual_defects FROM forecast_scores ORDER BY week_start")
    assert [(str(day), count) for day, count in scored] == [
        ("2024-01-29", SPIKED[5]),
        ("2024-02-05", SPIKED[6]),
    ]


@pytest.mark.slow
def test_a_stored_warehouse_of_format_0005_opens_whole_and_mails_what_waits(site):
    """A blocker was reopened after week 16, while the mail server was down."""
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem("warehouse_0005").read_text())
    before = all_rows(site.warehouse_url)
    upgrade(site)
    assert all_rows(site.warehouse_url, like=before) == {name: rows for name, rows in before.items() if rows}
    site.configure(HEADLINE_ONLY + '[alerts]\nto = ["qa@example.org"]')
    rows = release_rows(falling(60, 0.4, 16))
    rows.problem_reports[0].update(severity=3, status="Reopened")
    site.load(rows)
    site.run(after_week(16))
    assert [mail["Subject"] for mail in site.outbox()] == ["Release 1.0: criteria no longer met"]


@pytest.mark.slow
def test_a_stored_warehouse_of_format_0006_opens_whole_and_mails_what_waits(site):
    """After a backtest, a flood moved the forecast in week 10, while the mail server was down."""
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem("warehouse_0006").read_text())
    before = all_rows(site.warehouse_url)
    assert before["backtest_scores"] and before["field_forecasts"]
    upgrade(site)
    assert all_rows(site.warehouse_url, like=before) == {name: rows for name, rows in before.items() if rows}
    site.configure(HEADLINE_ONLY + '[alerts]\nto = ["qa@example.org"]')
    site.load(flooded_after_a_release())
    site.run(after_week(10))
    assert [mail["Subject"] for mail in site.outbox()] == ["Release now: forecast moved"]


def flooded_after_a_release():
    weeks = falling(90, 0.15, 12)
    return product(1, {"testing": weeks}, testing=[*weeks[:9], 40, 2, 2])


@pytest.mark.slow
def test_a_stored_warehouse_of_format_0007_opens_whole_and_posts_what_waits(site):
    """Stability was lost in week 9, while the webhook was down. Its URL has changed since."""
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem("warehouse_0007").read_text())
    before = all_rows(site.warehouse_url)
    assert before["data_issues"]
    upgrade(site)
    assert all_rows(site.warehouse_url, like=before) == {name: rows for name, rows in before.items() if rows}
    with serving(Service()) as chat:
        site.configure(HEADLINE_ONLY + f'[alerts]\nwebhooks = [{{ url = "{chat.url}", format = "json" }}]')
        site.load(release_rows(SPIKED))
        site.run(after_week(9))
    assert "lost_stability" in [
        alert["kind"] for request in chat.requests for alert in request.body["alerts"]
    ]
    assert site.outbox() == []


@pytest.mark.parametrize("version", ["0008", "0009", "0010", "0011", "0012", "0013", "0014", "0015"])
@pytest.mark.slow
def test_a_later_stored_warehouse_opens_whole_and_sends_what_waits(site, version):
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem(f"warehouse_{version}").read_text())
    before = all_rows(site.warehouse_url)
    upgrade(site)
    assert all_rows(site.warehouse_url, like=before) == {name: rows for name, rows in before.items() if rows}
    assert site.status().decision in ("blocked", "not_ready", "cannot_tell", "no_criteria")
    site.load(release_rows(SPIKED) if version == "0008" else spiked_after_a_release())
    site.run(after_week(9))
    assert ["lost stability" in mail["Subject"] for mail in site.outbox()] == [True]


@pytest.mark.parametrize("version", ["0003", "0005"])
@pytest.mark.slow
def test_a_blocker_that_vanishes_on_the_night_of_an_upgrade_is_missed(site, version):
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem(f"warehouse_{version}").read_text())
        # In format 0005, report 1 is a reopened blocker already. Format 0003 does not say what is open.
        database.execute("UPDATE report_classes SET severity = 3 WHERE report_id = '1'")
        database.commit()
    rows = release_rows(SPIKED if version == "0003" else falling(60, 0.4, 16))
    rows.problem_reports[0].update(report_id=9999, severity=3)
    site.load(rows)
    site.run(after_week(16))
    assert site.status().ship_reason == "rows_lost" and "closed: 1." in site.status().data_problem


@pytest.mark.parametrize(("counted", "reason"), [(1, "criteria_met"), (2, "rows_lost")])
def test_an_earlier_format_may_have_counted_a_blocker_whose_id_it_did_not_store(site, counted, reason):
    """Those filed on the day of the run were counted, but had no row in report_classes."""
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem("warehouse_0005").read_text())
        database.execute(f"UPDATE release_summary SET open_critical = {counted}")
        database.commit()
    rows = release_rows(falling(60, 0.4, 16))
    rows.problem_reports[0].update(severity=3, triaged_at=at(1), resolved_at=at(16, day=6))
    site.load(rows)
    site.run(after_week(16))
    assert site.status().ship_reason == reason


def test_ready_from_an_earlier_format_waits_for_a_run(site):
    with closing(sqlite3.connect(site.folder / "warehouse.db")) as database:
        database.executescript(STORED.with_stem("warehouse_0009").read_text())
        database.execute("UPDATE release_outlook SET decision = 'ready', ship_verdict = 'met'")
        database.commit()
    upgrade(site)
    assert (site.status().decision, site.status().is_ready) == ("cannot_tell", False)
    assert site.column("SELECT run_number FROM runs ORDER BY started_at") == [1, 2]


def spiked_after_a_release():
    earlier = add_release(TrackerRows(), "0.9", start=-20, testing=falling(30, 0.3, 8), field=[1] * 12)
    return release_rows(SPIKED, rows=earlier, planned_end=after_week(12))
