import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
import sqlalchemy as sa

from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.publish import stage
from srgm_engine.publish.warehouse import Warehouse
from tests.support.killing import killed_run
from tests.support.site import HEADLINE_ONLY, Site, after_week, engine_for, release_rows

pytestmark = pytest.mark.slow

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
YESTERDAY, TONIGHT = after_week(8), after_week(9)
ALERTS = [("forecast_moved", 9), ("growth_reversed", 9), ("lost_stability", 9)]
RUNS = "SELECT status FROM runs ORDER BY run_id"


def with_mail(site, inbox, **sections):
    site.configure(HEADLINE_ONLY + f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]', **sections)
    site.load(release_rows(SPIKED))
    return site


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    """The current tables after yesterday's and after tonight's undisturbed run."""
    site = Site(tmp_path_factory.mktemp("undisturbed"))
    site.load(release_rows(SPIKED))
    site.run(YESTERDAY)
    old = site.current_rows()
    site.run(TONIGHT)
    return old, site.current_rows()


@pytest.fixture(params=["sqlite", "postgresql"])
def new_sites(request, tmp_path, new_postgres):
    return (
        Site(tmp_path / str(number), warehouse_url=new_postgres() if request.param == "postgresql" else None)
        for number in itertools.count()
    )


def during_publication(monkeypatch, action):
    """Calls the action after each bulk insert, inside the publishing transaction."""
    insert = stage.insert

    def insert_and_act(connection, table, rows):
        insert(connection, table, rows)
        action(table.name)

    monkeypatch.setattr(stage, "insert", insert_and_act)


def drop_connections(postgres_server, url, *, stay_down=False):
    name = sa.make_url(url).database
    with psycopg.connect(postgres_server.get_uri(), autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {not stay_down}")
        admin.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s", [name]
        )


def test_kill_9_at_every_moment_loses_nothing(new_sites, inbox, states):
    seen = set()
    for moment, site in enumerate(new_sites):
        inbox.mail.clear()
        with_mail(site, inbox).run(YESTERDAY)
        if not killed_run(site, TONIGHT, moment):
            break
        left = site.current_rows()
        assert left in states, moment
        assert site.alerts() == (ALERTS if left == states[1] else []), moment
        seen.add((left == states[1], len(inbox.mail)))

        assert site.run(TONIGHT).problems == []
        assert (site.current_rows(), site.alerts()) == (states[1], ALERTS), moment
        ids = {True: set(), False: set()}
        for _, message in inbox.mail:
            ids["killed" in message["Subject"]].add(message["Message-ID"])
        assert (len(ids[False]), len(ids[True])) == (1, site.column(RUNS).count("abandoned")), moment
        assert site.column(RUNS) in (["succeeded"] * 2, ["succeeded", "abandoned", "succeeded"]), moment
    assert moment > 40
    assert seen == {(False, 0), (True, 0), (True, 1)}


@pytest.mark.parametrize("moment", [6, 20])
def test_kill_9_while_the_tables_are_created(each_site, states, moment):
    each_site.load(release_rows(SPIKED))
    assert killed_run(each_site, YESTERDAY, moment)
    assert each_site.current_rows() == {}
    each_site.run(YESTERDAY)
    assert each_site.current_rows() == states[0]


def test_two_first_runs_at_once_publish_and_mail_once(each_site, inbox):
    with_mail(each_site, inbox)
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda _: each_site.srgm("run", "--direct", "--as-of", TONIGHT), range(2)))
    assert [result.returncode for result in results] == [0, 0], results
    assert (each_site.alerts(), len(inbox.mail), each_site.column(RUNS)) == (ALERTS[1:], 1, ["succeeded"] * 2)
    assert each_site.column("SELECT count(*) FROM prediction_history") == [1]


def test_a_run_that_cannot_get_its_turn_leaves_quietly(each_site, inbox):
    with_mail(each_site, inbox, warehouse="lock_wait_seconds = 0.3")
    with Warehouse(each_site.settings.warehouse, "nightly", TONIGHT) as other:
        other.open()
        with pytest.raises(SrgmError, match="Another run is using the warehouse"):
            each_site.run(TONIGHT)
    assert (each_site.column(RUNS), inbox.mail) == (["running"], [])


def test_a_reader_sees_the_old_state_throughout_and_blocks_nothing(each_site, states, monkeypatch):
    each_site.load(release_rows(SPIKED))
    each_site.run(YESTERDAY)
    seen = {}

    def read(table):
        if table in ("predictions", "stability", "release_summary", "alerts"):
            seen[table] = each_site.current_rows()

    during_publication(monkeypatch, read)
    with engine_for(each_site.warehouse_url).connect() as slow_reader:
        unfinished = slow_reader.execute(sa.text("SELECT week FROM weekly_metrics"))
        unfinished.fetchone()
        each_site.run(TONIGHT)
        assert len(unfinished.fetchall()) == 7
    assert list(seen.values()) == [states[0]] * 4
    assert each_site.current_rows() == states[1]


@pytest.mark.parametrize("stay_down", [False, True])
def test_the_warehouse_drops_while_publishing(
    tmp_path, new_postgres, postgres_server, inbox, states, monkeypatch, stay_down
):
    site = with_mail(Site(tmp_path, warehouse_url=new_postgres()), inbox)
    site.run(YESTERDAY)
    drops = []

    def drop_once(table):
        if table == "stability" and not drops:
            drops.append(drop_connections(postgres_server, site.warehouse_url, stay_down=stay_down))

    during_publication(monkeypatch, drop_once)
    if stay_down:
        with pytest.raises(ServerError, match="The warehouse"):
            site.run(TONIGHT)
        assert inbox.mail.pop()[1]["Subject"] == "srgm-engine: the run failed"
        drop_connections(postgres_server, site.warehouse_url)
        assert site.current_rows() == states[0]
    site.run(TONIGHT)
    assert (len(drops), site.current_rows(), site.alerts(), len(inbox.mail)) == (1, states[1], ALERTS, 1)
    assert site.column(RUNS) == ["succeeded", *["abandoned"] * stay_down, "succeeded"]


def test_a_sqlite_warehouse_fills_up_while_publishing(site, states, monkeypatch):
    site.load(release_rows(SPIKED))
    site.run(YESTERDAY)
    site.load(release_rows([3000], release_id="large", rows=release_rows(SPIKED)))
    insert = stage.insert

    def insert_on_a_full_disk(connection, table, rows):
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
        insert(connection, table, rows)

    with monkeypatch.context() as patch, pytest.raises(ServerError, match="disk is full"):
        patch.setattr(stage, "insert", insert_on_a_full_disk)
        site.run(TONIGHT)
    assert (site.current_rows(), site.column(RUNS)) == (states[0], ["succeeded", "failed"])


def test_a_run_that_lost_its_lock_to_another_does_not_publish(tmp_path, new_postgres, postgres_server):
    site = Site(tmp_path, warehouse_url=new_postgres())
    site.load(release_rows(SPIKED))
    with Warehouse(site.settings.warehouse, "nightly", YESTERDAY) as first:
        first.open()
        drop_connections(postgres_server, site.warehouse_url)
        site.run(TONIGHT)
        with pytest.raises(ServerError):
            first.finish("succeeded")
        with pytest.raises(SrgmError, match="Another run took over"):
            first.finish("succeeded")


def test_the_tracker_drops_in_the_middle_of_the_extract(
    each_site, new_postgres, postgres_server, states, caplog
):
    each_site.tracker_url = new_postgres()
    each_site.configure(HEADLINE_ONLY)
    each_site.load(release_rows(SPIKED))
    with psycopg.connect(each_site.tracker_url, autocommit=True) as admin, ThreadPoolExecutor() as pool:
        admin.execute("BEGIN; LOCK TABLE test_hours")
        run = pool.submit(each_site.run, YESTERDAY)
        waiting = (
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks "
            "WHERE relation = 'test_hours'::regclass AND NOT granted"
        )
        while not admin.execute(waiting).fetchall() and not run.done():
            time.sleep(0.02)
        admin.execute("ROLLBACK")
        assert run.result().problems == []
    assert "Trying again" in caplog.text
    assert each_site.current_rows() == states[0]
