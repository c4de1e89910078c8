"""Shares batches of work between this process and further ones, on one machine.

`multiprocessing` would fork a process that has threads and locks, or else run the caller's script again in
each worker. These are plain child processes, which end when their input does, and so with a killed run.
loky's workers would outlive that, and the death of one would fail every batch that is waiting.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from typing import Any, TypeVar

from srgm_engine.runtime.digest import engine_digest
from srgm_engine.runtime.startup import lasting_imports

log = logging.getLogger(__name__)
T = TypeVar("T")
Result = TypeVar("Result")


class Workers:
    """`count` includes this process. The others start when first needed, and last until `close`."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._others: list[_Worker] = []

    def start(self, work: Callable[..., object], batches: int) -> None:
        """Starts the workers that these batches can use. That takes seconds, so it pays to do it early."""
        with suppress(OSError):
            while len(self._others) + 1 < min(self._count, batches):
                self._others.append(_Worker(work.__module__))

    def map(self, work: Callable[[T], Result], batches: Sequence[T]) -> Iterator[Result]:
        """The results in order. A batch that fails elsewhere, for whatever reason, is done again here."""
        results: dict[int, Future[Result]] = {number: Future() for number in range(len(batches))}
        turns = iter(list(results))

        def feed(worker: _Worker) -> None:
            with worker.lock:
                while worker.is_ready() and (number := next(turns, None)) is not None:
                    result = results[number]
                    try:
                        result.set_result(worker.do(work, batches[number]))
                    except Exception as error:
                        worker.close()
                        result.set_exception(error)

        self.start(work, len(batches))
        for worker in self._others[: max(len(batches) - 1, 0)]:
            threading.Thread(target=feed, args=(worker,), daemon=True).start()
        for number, batch in enumerate(batches):
            while not results[number].done() and (own := next(turns, None)) is not None:
                results[own].set_result(work(batches[own]))
            if error := results[number].exception():
                log.warning("A worker process failed (%s), so the run does its work.", type(error).__name__)
            yield work(batch) if error else results.pop(number).result()

    def close(self) -> None:
        while self._others:
            self._others.pop().close()


class _Worker:
    def __init__(self, module: str) -> None:
        self.lock = threading.Lock()
        self._has_answered = False
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # For each pipeful, the reading thread waits for the interpreter, and the worker with it.
            pipesize=2**20,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OMP_NUM_THREADS": "1"},
            # Ctrl-C must reach only the run, which then ends its workers.
            start_new_session=True,
        )

    def is_ready(self) -> bool:
        """Waits until it has started, with the same code as ours."""
        if not self._has_answered:
            with suppress(Exception):
                self._has_answered = pickle.load(self._process.stdout) == engine_digest()
            if not self._has_answered:
                self.close()
        return self._process.poll() is None

    def do(self, work: Callable[[T], Result], batch: T) -> Result:
        self._process.stdin.write(pickle.dumps((work, batch), pickle.HIGHEST_PROTOCOL))
        self._process.stdin.flush()
        result: Result = pickle.load(self._process.stdout)
        return result

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def _serve(module: str) -> None:
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    # A worker is ready only once it has paid for its imports.
    with lasting_imports():
        import_module(module)

    answer: object = engine_digest()
    while True:
        answers.write(pickle.dumps(answer, pickle.HIGHEST_PROTOCOL))
        answers.flush()
        work, batch = pickle.load(sys.stdin.buffer)
        answer = work(batch)


if __name__ == "__main__":
    _serve(sys.argv[1])
