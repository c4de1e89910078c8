"""Nothing waits for ever, and what is stopped leaves nothing behind."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

import psycopg
import pytest
from sqlalchemy import make_url

from srgm_engine.errors import RefusedRunError, ServerError, SrgmError
from srgm_engine.publish.warehouse import Warehouse
from tests.pipeline.test_faults import RUNS, SPIKED, TONIGHT, YESTERDAY, during_publication
from tests.support.site import HEADLINE_ONLY, SRGM, Site, engine_for, release_rows

pytestmark = pytest.mark.slow

OTHERS = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
ACTIVE = f"SELECT query {OTHERS} AND state = 'active'"


def until(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


@contextmanager
def started(site, *arguments):
    environment = os.environ | {"PREFECT_HOME": str(site.folder / "prefect")}
    with subprocess.Popen(
        [SRGM, *map(str, arguments)], cwd=site.folder, env=environment, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def on_postgres(tmp_path, new_postgres):
    site = Site(tmp_path, warehouse_url=new_postgres())
    site.load(release_rows(SPIKED))
    site.run(YESTERDAY)
    return site


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"warehouse": "timeout_seconds = 0.5", "run": "retries = 0"},
            "no answer within 2.5 s.*raise timeout_seconds",
        ),
        (
            {"run": "deadline_minutes = 0.25"},
            'deadline of 0.25 minutes passed in the step "publish"',
        ),
    ],
)
def test_a_backend_that_stops_answering_fails_the_run_and_frees_the_lock(
    on_postgres, monkeypatch, settings, message
):
    site, frozen, before = on_postgres, [], on_postgres.current_rows()
    site.configure(HEADLINE_ONLY, **settings)

    def freeze(table):
        if table == "stability" and not frozen:
            writing = f"SELECT pid {OTHERS} AND backend_xid IS NOT NULL"
            frozen.extend(site.column(writing))
            os.kill(frozen[0], signal.SIGSTOP)

    during_publication(monkeypatch, freeze)
    try:
        with pytest.raises(SrgmError, match=message):
            site.run(TONIGHT)
        assert [mail["Subject"] for mail in site.outbox()] == ["srgm-engine: the run failed"]
        assert site.current_rows() == before
        assert (
            site.column(
                f"SELECT pid {OTHERS} AND pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')"
            )
            == []
        )
    finally:
        for pid in frozen:
            os.kill(pid, signal.SIGCONT)
    site.configure(HEADLINE_ONLY)
    assert site.run(TONIGHT).problems == []


def test_a_statement_that_waits_too_long_is_ended_by_the_server(on_postgres):
    on_postgres.configure(HEADLINE_ONLY, warehouse="timeout_seconds = 0.5", run="retries = 0")
    with psycopg.connect(on_postgres.warehouse_url) as other:
        other.execute("LOCK TABLE predictions IN SHARE MODE")
        with pytest.raises(ServerError, match="statement timeout"):
            on_postgres.run(TONIGHT)
    assert on_postgres.column(RUNS) == ["succeeded", "failed"]


def test_the_lock_holds_up_no_vacuum(on_postgres):
    with Warehouse(on_postgres.settings.warehouse, "nightly", TONIGHT) as warehouse:
        warehouse.open()
        holder = "SELECT backend_xmin, backend_xid FROM pg_stat_activity WHERE application_name = 'srgm lock'"
        assert on_postgres.query(f"{holder} AND datname = current_database()") == [(None, None)]


def test_the_deadline_ends_any_wait(site, monkeypatch):
    site.load(release_rows(SPIKED))
    site.configure(HEADLINE_ONLY, run="deadline_minutes = 0.05")
    monkeypatch.setattr("srgm_engine.pipeline.reading.read_sources", lambda *arguments: time.sleep(600))
    with pytest.raises(SrgmError, match=r'0\.05 minutes passed in the step "extract"'):
        site.run(TONIGHT)
    assert site.column(RUNS) == ["failed"]
    assert "raise deadline_minutes" in site.outbox()[0].get_content()
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_a_process_that_cannot_be_interrupted_ends_after_its_last_words():
    script = """
import signal, time
from srgm_engine.runtime import deadline
deadline._GRACE_SECONDS = 0.2
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
with deadline.Deadline(0.001).enforced(lambda error: print(error, flush=True)):
    time.sleep(600)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stdout[:26]) == (1, "The deadline of 0.001 minu")


def test_the_deadline_holds_under_prefect(tmp_path, new_postgres):
    site = Site(tmp_path, tracker_url=new_postgres())
    site.configure(
        '[tracker.reports]\nquery = "SELECT * FROM problem_reports, pg_sleep(600) nap"',
        run="deadline_minutes = 0.15",
    )
    site.load(release_rows(SPIKED))
    result = site.srgm("run", "--as-of", TONIGHT)
    assert (result.returncode, "Traceback" in result.stderr) == (1, False), result.stderr
    assert "The deadline of 0.15 minutes passed" in site.outbox()[0].get_content()


def test_a_refused_run_is_mailed_when_it_is_scheduled_or_the_other_hangs(each_site):
    each_site.configure(HEADLINE_ONLY, warehouse="lock_wait_seconds = 0")
    with Warehouse(each_site.settings.warehouse, "nightly", TONIGHT) as other:
        other.open()
        with pytest.raises(RefusedRunError):
            each_site.run(TONIGHT, is_scheduled=True)
        with engine_for(each_site.warehouse_url).begin() as connection:
            connection.exec_driver_sql("UPDATE runs SET started_at = '2024-01-01 02:00:00'")
        with pytest.raises(SrgmError, match=f"seems to hang: the run {other.run_id}"):
            each_site.run(TONIGHT)
    assert sorted(mail["Subject"] for mail in each_site.outbox()) == [
        "srgm-engine: the run failed",
        "srgm-engine: the run was refused",
    ]


WAYS = ["--direct", "--scheduled"]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("table", ["predictions", "run_counts"])
def test_sigterm_during_a_blocked_publish_is_recorded_while_it_is_still_blocked(on_postgres, way, table):
    """The first table blocks a DELETE, and the second a COPY."""
    site, before = on_postgres, on_postgres.current_rows()
    with psycopg.connect(site.warehouse_url) as other, started(site, "run", way, "--as-of", TONIGHT) as run:
        other.execute(f"LOCK TABLE {table} IN SHARE MODE")
        until(lambda: any(table in query for query in site.column(f"{ACTIVE} AND wait_event_type = 'Lock'")))
        run.terminate()
        log = run.communicate(timeout=120)[1]
        assert (run.returncode, "Another run" in log, "Trying again" in log, "Traceback" in log) == (
            130,
            False,
            False,
            False,
        ), log
        assert site.query("SELECT status, error FROM runs ORDER BY run_id")[1:] == [
            ("failed", "Interrupted.")
        ]
        assert site.column(f"{ACTIVE} AND wait_event_type = 'Lock'") == []
    told = ["srgm-engine: the run was interrupted"] * (way == "--scheduled")
    assert [mail["Subject"] for mail in site.outbox()] == told
    assert site.current_rows() == before


@pytest.mark.parametrize("way", WAYS)
def test_a_cancelled_run_cancels_its_query_on_the_tracker(tmp_path, new_postgres, way):
    site = Site(tmp_path, tracker_url=new_postgres())
    site.configure('[tracker.reports]\nquery = "SELECT * FROM problem_reports, pg_sleep(600) nap"')
    site.load(release_rows(SPIKED))
    with psycopg.connect(site.tracker_url, autocommit=True) as admin, started(site, "run", way) as run:
        sleeping = f"{ACTIVE} AND wait_event = 'PgSleep'"
        until(lambda: admin.execute(sleeping).fetchall())
        run.terminate()
        assert run.wait(120) == 130
        until(lambda: not admin.execute(sleeping).fetchall(), 30)


@pytest.mark.system
def test_a_cancelled_run_cancels_its_query_on_mariadb(tmp_path, mariadb):
    site = Site(tmp_path, tracker_url=mariadb.new_database("utf8mb4_bin"))
    # Unlike SLEEP, this does not notice that its client has gone.
    query = "SELECT BENCHMARK(1e11, MD5(RAND())) AS report_id, 'a' AS release_id, NOW() AS reported_at"
    site.configure(
        f'[tracker.reports]\nquery = "{query}"\n'
        "[tracker.test_hours]\nenabled = false\n[tracker.releases]\nenabled = false"
    )
    with (
        mariadb.connect(make_url(site.tracker_url).database) as admin,
        started(site, "run", "--direct") as run,
    ):
        busy = "SELECT id FROM information_schema.processlist WHERE time > 1 AND info LIKE '%BENCHMARK%'"
        until(lambda: admin.cursor().execute(busy))
        run.terminate()
        assert run.wait(120) == 130
        until(lambda: not admin.cursor().execute(busy), 30)


def test_a_deadline_after_publishing_makes_the_run_partial(site, monkeypatch):
    site.load(release_rows(SPIKED))
    site.configure(HEADLINE_ONLY, run="deadline_minutes = 0.25")
    monkeypatch.setattr("srgm_engine.pipeline.nightly.send_waiting", lambda *arguments: time.sleep(600))
    (problem,) = site.run(TONIGHT).problems
    assert 'passed in the step "alert"' in problem
    assert (site.column(RUNS), site.outbox()[0]["Subject"]) == (
        ["partial"],
        "srgm-engine: part of the run failed",
    )


def test_a_server_that_drips_its_answer_is_not_waited_for(site, caplog):
    def drip(server):
        with suppress(OSError), server.accept()[0] as line:
            line.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\n")
            while not is_over.wait(0.02):
                line.sendall(b".")

    is_over = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, args=(server,), daemon=True).start()
        alerts = (
            f'[alerts]\nheartbeat_url = "http://127.0.0.1:{server.getsockname()[1]}"\ntimeout_seconds = 0.5'
        )
        site.configure(HEADLINE_ONLY + alerts, run="retries = 0")
        site.load(release_rows([3]))
        site.run(YESTERDAY)
        is_over.set()
    assert "The heartbeat_url did not finish its answer within 1.5 s" in caplog.text
