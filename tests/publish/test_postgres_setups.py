"""The warehouse as administrators set it up: encodings, replication, a pooler, and grants."""

import sqlite3
import uuid
from contextlib import closing

import psycopg
import pytest

from srgm_engine.errors import RefusedRunError, SrgmError
from srgm_engine.publish import schema
from srgm_engine.publish.connection import connect
from srgm_engine.publish.warehouse import Warehouse
from tests.publish.test_schema import SPIKED, all_rows, restore, upgrade
from tests.support.pgbouncer import pooled
from tests.support.site import HEADLINE_ONLY, Site, add_report, after_week, at, engine_for, release_rows


def with_data_issues(release_id="1.0"):
    rows = release_rows(SPIKED, release_id=release_id)
    for _ in range(3):
        add_report(rows, release_id, at(2), resolution="Pärked")
    return rows


@pytest.fixture
def on_postgres(tmp_path, new_postgres):
    return Site(tmp_path, warehouse_url=new_postgres())


def execute(site, *statements):
    with engine_for(site.warehouse_url).begin() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def encoded_site(folder, server, encoding):
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server.get_uri(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    return Site(folder, warehouse_url=server.get_uri(name))


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["WIN1252", "LATIN1", "SQL_ASCII"])
def test_text_survives_the_databases_encoding(tmp_path, postgres_server, encoding):
    site = encoded_site(tmp_path, postgres_server, encoding)
    site.load(with_data_issues("März"))
    for week in (8, 9):
        assert site.run(after_week(week)).problems == []
    with psycopg.connect(site.warehouse_url, client_encoding="utf8") as reader:
        assert reader.execute("SELECT release_id, week FROM release_status").fetchall() == [("März", 9)]


@pytest.mark.slow
def test_text_that_the_encoding_cannot_hold_is_refused_clearly(tmp_path, postgres_server):
    site = encoded_site(tmp_path, postgres_server, "WIN1252")
    site.load(release_rows(SPIKED, release_id="三月"))
    with pytest.raises(SrgmError, match="use a database with ENCODING 'UTF8'"):
        site.run(after_week(8))
    assert site.column("SELECT status FROM runs") == ["failed"]


@pytest.mark.slow
def test_a_published_database_upgrades_and_runs_and_every_table_has_a_key(on_postgres):
    site = on_postgres
    restore(site, "0003")
    execute(
        site,
        *["INSERT INTO data_issues VALUES ('releases', NULL, NULL, 'no_id', NULL, TRUE)"] * 2,
        "CREATE PUBLICATION everything FOR ALL TABLES",
    )
    site.load(with_data_issues())
    site.run(after_week(9))
    ids = site.column("SELECT issue_id FROM data_issues ORDER BY 1")
    site.run(after_week(9), releases=("1.0",))
    assert (len(ids), site.column("SELECT issue_id FROM data_issues ORDER BY 1")) == (3, ids)
    keyless = (
        "SELECT relname FROM pg_stat_user_tables "
        "WHERE relid NOT IN (SELECT indrelid FROM pg_index WHERE indisprimary)"
    )
    assert site.column(keyless) == []


def test_equal_data_issues_are_all_kept_by_the_upgrade(each_site):
    restore(each_site, "0003")
    row = "INSERT INTO data_issues VALUES ('releases', NULL, NULL, 'no_id', 'same', TRUE)"
    execute(
        each_site,
        row,
        row,
        "CREATE VIEW mine AS SELECT detail FROM data_issues",
        "CREATE INDEX own ON data_issues (problem)",
    )
    upgrade(each_site)
    assert each_site.column("SELECT detail FROM mine WHERE detail = 'same'") == ["same", "same"]
    execute(each_site, "DROP INDEX own")


def old_views(site):
    """The views of format 0003, as that release created them."""
    with closing(sqlite3.connect(site.folder / "stored.db")) as stored:
        execute(
            site,
            *(
                sql.replace("%", "%%")
                for (sql,) in stored.execute("SELECT sql FROM sqlite_master WHERE type = 'view'")
            ),
        )


@pytest.mark.slow
def test_an_upgrade_keeps_what_users_built_on_our_views(on_postgres):
    site, role = on_postgres, f"bi_{uuid.uuid4().hex}"
    restore(site, "0003")
    old_views(site)
    views = site.column("SELECT viewname FROM pg_views WHERE schemaname = 'public'")
    assert len(views) == 7
    execute(
        site,
        f"CREATE ROLE {role}",
        *(f"GRANT SELECT ON {name} TO {role}" for name in views),
        *(f"CREATE VIEW my_{name} AS SELECT * FROM {name}" for name in views),
        "CREATE MATERIALIZED VIEW kept AS SELECT release_id FROM release_status",
        "ALTER VIEW release_status SET (security_barrier = true)",
    )
    before = site.query("SELECT * FROM my_release_status")
    upgrade(site)
    assert site.query("SELECT * FROM my_release_status") == before != []
    for name in views:
        assert site.column(f"SELECT has_table_privilege('{role}', '{name}', 'SELECT')") == [True]
        site.query(f"SELECT * FROM my_{name}")
    assert site.column("SELECT reloptions FROM pg_class WHERE relname = 'release_status'") == [
        ["security_barrier=true"]
    ]
    execute(site, "REFRESH MATERIALIZED VIEW kept")


@pytest.mark.slow
def test_an_upgrade_that_would_lose_a_users_column_stops(on_postgres):
    site = on_postgres
    restore(site, "0003")
    execute(site, "CREATE VIEW release_status AS SELECT release_id, 1 AS mine FROM release_summary")
    before = all_rows(site.warehouse_url)
    with pytest.raises(SrgmError, match=r"view release_status.*Nothing was changed"):
        site.run(after_week(9))
    assert (all_rows(site.warehouse_url), site.column("SELECT mine FROM release_status")) == (before, [1])


def test_a_first_run_replaces_no_view_of_the_users(each_site):
    execute(each_site, "CREATE VIEW release_status AS SELECT 'mine' AS release_id")
    with pytest.raises(SrgmError, match="has a view release_status that is not srgm-engine's"):
        each_site.run(after_week(9))
    assert each_site.column("SELECT release_id FROM release_status") == ["mine"]


@pytest.mark.system
def test_behind_a_transaction_pooler_the_lock_works_and_nothing_leaks(tmp_path, new_postgres):
    with pooled(direct := new_postgres()) as url:
        site = Site(tmp_path, tracker_url=url, warehouse_url=url)
        site.configure(HEADLINE_ONLY, warehouse='schema = "srgm"\nlock_wait_seconds = 1')
        Site(tmp_path / "loader", tracker_url=direct).load(release_rows(SPIKED))
        for week in (7, 8, 9):
            assert site.run(after_week(week)).problems == []
        with Warehouse(site.settings.warehouse, "nightly", after_week(9)) as other:
            other.open()
            with pytest.raises(RefusedRunError):
                site.run(after_week(9))
        site.run(after_week(9))
        with connect(site.settings.warehouse, read_only=True) as reader:
            assert reader.exec_driver_sql("SELECT week FROM release_status").scalar() == 9
        clients = [psycopg.connect(url, prepare_threshold=None) for _ in range(3)]
        for client in clients:
            settings = "SELECT current_setting('search_path'), current_setting('statement_timeout')"
            assert client.execute(settings).fetchone() == ('"$user", public', "0")
            assert client.execute("SELECT count(*) FROM pg_prepared_statements").fetchone() == (0,)
        for client in clients:
            client.close()


@pytest.mark.parametrize("kind", ["view", "table"])
@pytest.mark.parametrize("name", ["release_lineup", "ship_options"])
def test_an_upgrade_replaces_nothing_of_the_users_that_has_a_new_name(each_site, kind, name):
    restore(each_site, "0003")
    execute(each_site, f"CREATE {kind} {name} AS SELECT 'mine' AS release_id")
    with pytest.raises(SrgmError, match=f"has a {kind} {name} that is not srgm-engine's"):
        each_site.run(after_week(9))
    assert each_site.column(f"SELECT release_id FROM {name}") == ["mine"]
    assert each_site.column(f"SELECT * FROM {schema.VERSION_TABLE}") == ["0003"]
