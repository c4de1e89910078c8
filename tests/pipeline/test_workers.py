import os
import subprocess
import sys
import time
from contextlib import closing, suppress
from functools import partial

import psutil
import pytest

from srgm_engine.runtime.workers import Workers
from tests.support.batches import once_both_have_one
from tests.support.pages import undated_pages
from tests.support.site import HEADLINE_ONLY, Site, after_week, release_rows


def our_workers(process=None):
    found = []
    for child in (process or psutil.Process()).children():
        with suppress(psutil.Error):
            found += [child] if "srgm_engine.runtime.workers" in child.cmdline() else []
    return found


@pytest.mark.parametrize("dies", [False, True])
def test_batches_are_shared_and_a_dead_workers_batch_is_done_again(tmp_path, caplog, monkeypatch, dies):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    work = partial(once_both_have_one, tmp_path, os.getpid(), dies)
    with closing(Workers(2)) as workers:
        squares, processes = zip(*workers.map(work, range(6)), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25)
    assert len(set(processes)) == (1 if dies else 2)
    assert ("A worker process failed" in caplog.text) == dies
    assert our_workers() == []


def test_a_worker_that_cannot_start_costs_no_batch(monkeypatch):
    for executable in ("/bin/false", "/nowhere/python"):
        monkeypatch.setattr(sys, "executable", executable)
        with closing(Workers(2)) as workers:
            assert list(workers.map(abs, [-1, -2, -3])) == [1, 2, 3]


def test_one_worker_or_one_batch_starts_no_process():
    for count, batches in ((1, [-1, -2]), (4, [-1])):
        with closing(Workers(count)) as workers:
            assert next(workers.map(abs, batches)) == 1
            assert our_workers() == []


@pytest.mark.slow
def test_workers_end_with_a_killed_run():
    script = f"from {Workers.__module__} import Workers; w = Workers(2); w.start(abs, 2); input(chr(10))"
    with psutil.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        run.stdout.readline()
        (worker,) = our_workers(run)
        run.kill()
    with suppress(psutil.NoSuchProcess):
        deadline = time.monotonic() + 60
        while worker.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.1)


@pytest.mark.slow
def test_two_processes_give_the_rows_and_pages_of_one(tmp_path, monkeypatch, caplog):
    rows = None
    for number in range(40):
        rows = release_rows(
            [9 + number % 7, 7, 6 + number % 3, 4, 3, number % 4], 50 + number, str(number), rows
        )
    monkeypatch.setattr("srgm_engine.pipeline.fitting.BATCH_RELEASES", 8)
    start, kinds = Workers.start, set()

    def start_and_wait(workers, work, batches):
        start(workers, work, batches)
        for worker in workers._others:
            assert worker.is_ready()
            worker.do = lambda work, batch, do=worker.do: kinds.add(work.__name__) or do(work, batch)

    monkeypatch.setattr(Workers, "start", start_and_wait)
    results = []
    for count in (1, 2):
        site = Site(tmp_path / str(count))
        site.configure(HEADLINE_ONLY + '[report]\nfolder = "report"', run=f"workers = {count}")
        site.load(rows)
        assert not site.run(after_week(6)).problems
        results.append((site.current_rows(), undated_pages(site.folder / "report")))
    assert results[0] == results[1]
    assert kinds == {"fit_batch", "draw_all"}
    assert "worker" not in caplog.text
    assert our_workers() == []
