"""Reading from real databases: their types, snapshots, read-only connections, time-outs and faults."""

import os
import signal
import socket
import sqlite3
import sys
import traceback
from contextlib import closing

import psycopg
import pytest
from sqlalchemy import NullPool, create_engine, make_url

from srgm_engine.config.tracker import TrackerSettings
from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.extract import fetch
from srgm_engine.extract.connection import ReadOnlyConnection
from tests.support.extracting import assert_same_rows, cells, extracted, problems, report, sqlite_tracker

TABLES = """
CREATE TABLE releases (release_id VARCHAR(20), qa_start DATE);
CREATE TABLE problem_reports (
    report_id INT, release_id VARCHAR(20), reported_at TIMESTAMP NULL, component VARCHAR(99), project TEXT);
CREATE TABLE test_hours (log_id INT, release_id VARCHAR(20), logged_at DATE, hours FLOAT, is_rerun BOOLEAN);
INSERT INTO releases VALUES ('3.1', '2024-03-01'), ('3.10', NULL);
INSERT INTO problem_reports VALUES
    (2, '3.10', '2024-03-04 10:30:00', 'a "b", c
d', 'O''Neil 100%'),
    (1, '3.1', '2024-03-05 00:00:00', 'NULL', 'Core'), (3, '3.1', NULL, '', 'Core'),
    (4, '3.1', '2024-03-06 00:00:00', ' Größe 50%: ', 'Web');
INSERT INTO test_hours VALUES (1, '3.1', '2024-03-04', 7.5, TRUE), (2, '3.1', '2024-03-05', -1, FALSE)
"""
OWN_QUERY_ONLY = {"releases": {"enabled": False}, "test_hours": {"enabled": False}}
MARIADB = pytest.param("mariadb", marks=pytest.mark.system)


def execute(url, script):
    engine = create_engine(TrackerSettings(url=url).url.get_secret_value(), poolclass=NullPool)
    with engine.begin() as connection:
        for statement in script.split(";"):
            connection.exec_driver_sql(statement, execution_options={"no_parameters": True})


@pytest.fixture(params=["sqlite", "postgresql", MARIADB])
def url(request, tmp_path):
    if request.param == "sqlite":
        url = f"sqlite:///{tmp_path / 'tracker.db'}"
        execute(url, "PRAGMA journal_mode = WAL")
    elif request.param == "postgresql":
        url = request.getfixturevalue("new_postgres")()
    else:
        url = request.getfixturevalue("mariadb").new_database()
    execute(url, TABLES)
    return url


def only(*backends):
    return pytest.mark.parametrize("url", backends, indirect=True)


def from_query(url, query, calendar_zone="UTC", **settings):
    return extracted(calendar_zone, url=url, reports={"query": query}, **OWN_QUERY_ONLY, **settings)


def failure(kind, **settings):
    """The message of the error, which must be of exactly this kind, one line, and free of the password."""
    with pytest.raises(SrgmError) as caught:
        extracted(**settings)
    assert type(caught.value) is kind, caught.value
    assert "\n" not in str(caught.value)
    assert "hunter" + "2" not in "".join(traceback.format_exception(caught.value))
    return str(caught.value)


def with_login(url, user):
    return make_url(url).set(username=user, password="hunter2").render_as_string(hide_password=False)


def test_every_database_gives_the_same_rows(url):
    tracker = extracted(url=url)
    assert cells(tracker.releases, "release_id", "qa_start") == [("3.1", "2024-03-01"), ("3.10", None)]
    assert cells(tracker.reports, "release_id", "report_id", "reported_at", "component") == [
        ("3.1", "1", "2024-03-05", "NULL"),
        ("3.1", "4", "2024-03-06", "Größe 50%:"),
        ("3.10", "2", "2024-03-04 10:30", 'a "b", c\nd'),
    ]
    assert cells(tracker.test_hours, "logged_at", "hours", "is_rerun") == [("2024-03-04", 7.5, True)]
    assert problems(tracker) == [("3", "no_date", True), ("2", "negative_number", True)]


def test_small_batches_give_the_same_rows(url, monkeypatch):
    doubling = (
        "INSERT INTO problem_reports SELECT report_id + {}, release_id, reported_at, component, project"
    )
    execute(url, ";".join(f"{doubling.format(4 << step)} FROM problem_reports" for step in range(10)))
    whole = extracted(url=url)
    monkeypatch.setattr(fetch, "_BATCH_BYTES", 1)
    monkeypatch.setattr(fetch, "_BATCH_ROWS", 700)
    assert whole.rows_read["problem_reports"] == 4096
    assert_same_rows(extracted(url=url), whole)


@pytest.mark.parametrize("ending", ["", ";", " -- why;", "; -- done\n/* it's ; */\n"])
def test_a_query_may_hold_percent_colon_and_a_trailing_semicolon(url, ending):
    query = """-- Only the 50% ones; it's enough.
        SELECT report_id AS "Report_ID", release_id AS "RELEASE_ID", reported_at, ':x; -- %s' AS status
        FROM problem_reports WHERE component LIKE '%50%:%' ORDER BY 1"""
    assert cells(from_query(url, query + ending).reports, "report_id", "status") == [("4", ":x; -- %s")]


def test_columns_can_be_mapped(url):
    query = 'SELECT report_id AS "id %", release_id, reported_at, project AS team FROM problem_reports'
    reports = {"query": query, "columns": {"report_id": "ID %", "component": "team"}}
    tracker = extracted(url=url, reports=reports)
    assert cells(tracker.reports, "report_id", "component")[0] == ("1", "Core")


def test_projects_are_picked_in_the_database(url):
    tracker = from_query(url, "SELECT * FROM problem_reports", projects=["o'neil 100%", "WEB"])
    assert cells(tracker.reports, "release_id") == ["O'Neil 100% 3.10", "Web 3.1"]
    assert tracker.rows_read["problem_reports"] == 2


def test_all_sources_see_one_snapshot(url, monkeypatch):
    before = extracted(url=url)
    real_fetch = ReadOnlyConnection.fetch

    def fetch_then_write(*arguments):
        fetched = real_fetch(*arguments)
        execute(url, "DELETE FROM problem_reports; DELETE FROM test_hours; DELETE FROM releases")
        return fetched

    monkeypatch.setattr(ReadOnlyConnection, "fetch", fetch_then_write)
    assert_same_rows(extracted(url=url, test_hours={"url": url}), before)
    assert extracted(url=url).reports.empty


def test_the_connection_cannot_write(url):
    with closing(ReadOnlyConnection(TrackerSettings(url=url).url.get_secret_value(), 5)) as snapshot:  # noqa: SIM117
        with pytest.raises(SrgmError, match=r"(?i)read.?only"):
            snapshot.column_names("DELETE FROM releases", "releases", "")
    assert len(extracted(url=url).releases) == 2


def test_a_slow_query_times_out(url):
    tables = ", ".join(f"problem_reports t{number}" for number in range(20))
    total = " + ".join(f"t{number}.report_id" for number in range(20))
    query = (
        f"SELECT SUM({total}) AS report_id, '3.1' AS release_id, '2024-03-04' AS reported_at FROM {tables}"
    )
    assert "raise timeout_seconds" in failure(
        ServerError, url=url, reports={"query": query}, timeout_seconds=0.5
    )


def test_a_missing_table_names_the_setting_that_does_without_it(url):
    execute(url, "DROP TABLE test_hours")
    assert "under [tracker.test_hours], or enabled = false" in failure(SrgmError, url=url)
    assert extracted(url=url, test_hours={"enabled": False}).test_hours.empty


def test_a_missing_column_is_named(url):
    execute(url, "ALTER TABLE test_hours DROP COLUMN hours")
    assert "has no column hours; it has 'log_id'" in failure(SrgmError, url=url)


def test_two_statements_are_refused(url):
    message = failure(SrgmError, url=url, reports={"query": "SELECT 1; SELECT * FROM problem_reports"})
    assert "must be one SELECT" in message


@pytest.mark.parametrize("kind", ["DOUBLE PRECISION", "DECIMAL(4, 2)"])
def test_a_numeric_column_of_versions_is_refused(url, kind):
    execute(url, f"CREATE TABLE floats (release_id {kind}); INSERT INTO floats VALUES (3.10)")
    query = "SELECT report_id, floats.release_id, reported_at FROM problem_reports, floats"
    assert "3.1 and 3.10 are the same" in failure(
        InputError, url=url, reports={"query": query}, **OWN_QUERY_ONLY
    )


@only("postgresql")
def test_postgres_special_values(url):
    execute(
        url,
        f"""ALTER DATABASE {make_url(url).database} SET DateStyle = 'SQL, DMY';
        ALTER DATABASE {make_url(url).database} SET TimeZone = 'Asia/Kolkata';
        DROP TABLE test_hours;
        CREATE TABLE test_hours (log_id NUMERIC, release_id TEXT, logged_at TIMESTAMPTZ, hours FLOAT);
        INSERT INTO test_hours VALUES (1, '3.1', '2024-03-04 03:00Z', 0.00001), (2, '3.1', 'infinity', 1),
            (3, '3.1', '0044-03-15 BC', 1), (4, '3.1', '2024-03-04', 'NaN'),
            (5, '3.1', '2024-03-04', 'Infinity')""",
    )
    tracker = extracted("America/New_York", url=url)
    assert cells(tracker.test_hours, "logged_at", "hours") == [("2024-03-03 22:00", 0.00001)]
    assert cells(tracker.issues, "problem")[1:] == ["bad_date", "bad_date", "bad_number", "bad_number"]


@only("postgresql")
def test_postgres_intervals_are_hours(url):
    query = "SELECT log_id, release_id, logged_at, log_id * INTERVAL '1 day 90 min' AS hours FROM test_hours"
    assert cells(extracted(url=url, test_hours={"query": query}).test_hours, "hours") == [25.5, 51]


@only(MARIADB)
def test_mysql_special_values(url):
    execute(
        url,
        """SET sql_mode = ''; DROP TABLE test_hours;
        CREATE TABLE test_hours (
            log_id INT, release_id TEXT, logged_at DATETIME, hours TIME, is_rerun BIT(1));
        INSERT INTO test_hours VALUES
            (1, '3.1', '2024-03-04', '26:30', 1), (2, '3.1', '0000-00-00', '1:00', 0),
            (3, '3.1', '2024-00-00', '1:00', 0), (4, '3.1', '2024-03-04', '0:15', 0)""",
    )
    tracker = extracted(url=url)
    assert cells(tracker.test_hours, "hours", "is_rerun") == [(26.5, True), (0.25, False)]
    assert problems(tracker)[1:] == [("2", "no_date", True), ("3", "bad_date", True)]


@only("postgresql", MARIADB)
def test_a_refused_login_is_not_worth_a_retry(url):
    assert "check the user, the password" in failure(SrgmError, url=with_login(url, "nobody"))


@pytest.mark.parametrize("scheme", ["postgresql", "mysql"])
def test_a_server_that_is_down_is_worth_a_retry(scheme):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        url = with_login(f"{scheme}://127.0.0.1:{reserved.getsockname()[1]}/bugs", "reader")
        assert "cannot connect to the tracker" in failure(ServerError, url=url)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["postgresql", "mysql"])
def test_a_server_that_never_answers_is_given_up(scheme):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = with_login(f"{scheme}://127.0.0.1:{silent.getsockname()[1]}/bugs", "reader")
        assert "cannot connect to the tracker" in failure(ServerError, url=url, timeout_seconds=0.5)


@only("postgresql")
def test_a_connection_dropped_among_the_rows_is_worth_a_retry(url):
    query = """SELECT n AS report_id, '3.1' AS release_id, now() AS reported_at,
        CASE WHEN n = 5000 THEN pg_terminate_backend(pg_backend_pid()) END AS status
        FROM generate_series(1, 9999) n"""
    assert "cannot read problem_reports" in failure(ServerError, url=url, reports={"query": query})


@only("postgresql")
def test_an_error_among_the_rows_is_not_taken_for_their_end(url):
    query = "SELECT 1 / (5000 - n) AS report_id, '3.1' AS release_id, now() AS reported_at"
    reports = {"query": f"{query} FROM generate_series(1, 9999) n"}
    assert "division by zero" in failure(SrgmError, url=url, reports=reports)


@pytest.mark.slow
@only("postgresql")
def test_a_server_that_freezes_is_given_up(url):
    with closing(ReadOnlyConnection(TrackerSettings(url=url).url.get_secret_value(), 0.5)) as snapshot:
        with psycopg.connect(url) as connection:
            ours = "application_name = 'srgm' AND datname = current_database()"
            (backend,) = connection.execute(f"SELECT pid FROM pg_stat_activity WHERE {ours}").fetchone()
        os.kill(backend, signal.SIGSTOP)
        try:
            with pytest.raises(ServerError, match=r"no answer within 0\.5 s"):
                snapshot.fetch("SELECT release_id FROM releases", ["release_id"], "releases", "")
        finally:
            os.kill(backend, signal.SIGCONT)


def test_a_missing_sqlite_file_is_not_created(tmp_path):
    assert "does not exist" in failure(InputError, url=f"sqlite:///{tmp_path / 'typo.db'}")
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_not_sqlite_is_refused(tmp_path):
    (tmp_path / "bugs.csv").write_text("report_id,release_id,reported_at\n" * 50)
    assert "not a SQLite database" in failure(InputError, url=f"sqlite:///{tmp_path / 'bugs.csv'}")


def test_a_locked_sqlite_file_is_worth_a_retry(tmp_path):
    url = sqlite_tracker(tmp_path / "my #1 tracker.db")
    with closing(sqlite3.connect(tmp_path / "my #1 tracker.db")) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        failure(ServerError, url=url, timeout_seconds=0.2)


def test_an_unknown_kind_of_database_is_a_configuration_error():
    assert "no kind of database" in failure(InputError, url=with_login("postgress:///bugs", "reader"))


def test_a_missing_driver_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pymysql", None)
    url = f"mysql://reader@/bugs?unix_socket={tmp_path / 'socket'}"
    assert "pip install 'srgm-engine[mysql]'" in failure(InputError, url=url)


def test_a_query_file_can_say_that_its_timestamps_are_utc(tmp_path):
    url = sqlite_tracker(tmp_path / "tracker.db", bugs=[report(1, "2024-03-04 03:00", severity=1)])
    query = tmp_path / "bugs.sql"
    query.write_text("-- Our bugs.\r\n-- timestamps: utc\r\nSELECT * FROM bugs;\r\n", encoding="utf-8-sig")
    tracker = from_query(url, str(query), "Asia/Tokyo", timezone="Europe/Berlin")
    assert cells(tracker.reports, "reported_at") == ["2024-03-04 12:00"]
    assert not tracker.source.numbers_are_wood_scale
    assert "cannot read the query file" in failure(
        InputError, url=url, reports={"query": str(tmp_path / "no.sql")}
    )


def test_each_source_can_have_its_own_database(tmp_path, new_postgres):
    hours = new_postgres()
    execute(hours, TABLES)
    url = sqlite_tracker(tmp_path / "bugs.db", problem_reports=[report(9, release_id="3.1")])
    tracker = extracted(reports={"url": url}, test_hours={"url": hours})
    assert cells(tracker.releases, "release_id") == ["3.1"]
    assert cells(tracker.test_hours, "hours") == [7.5]
