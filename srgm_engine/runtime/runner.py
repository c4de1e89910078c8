"""How steps are carried out: here directly, and in `srgm_flows` as Prefect tasks."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from srgm_engine.config.operations import RunSettings
from srgm_engine.errors import ServerError
from srgm_engine.runtime.cores import usable_cores
from srgm_engine.runtime.deadline import Deadline
from srgm_engine.runtime.logs import is_debugging
from srgm_engine.runtime.retrying import with_retries
from srgm_engine.runtime.workers import Workers

T = TypeVar("T")
Result = TypeVar("Result")


class Runner:
    def __init__(self, settings: RunSettings) -> None:
        self.settings = settings
        self.deadline = Deadline(settings.deadline_minutes)
        self.seconds: dict[str, float] = {}
        # Another process would keep its tracebacks to itself.
        self.workers = Workers(1 if is_debugging() else settings.workers or usable_cores())

    def step(self, name: str, work: Callable[[], Result], *, talks_to_server: bool = False) -> Result:
        self.deadline.check()
        started, self.deadline.step = time.perf_counter(), name
        try:
            return self._attempt(name, work, self.settings.retries if talks_to_server else 0)
        finally:
            self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - started

    def map(self, name: str, work: Callable[[T], Result], batches: Sequence[T]) -> Iterator[Result]:
        """The result of each batch, in order."""
        return self.workers.map(work, batches)

    def _attempt(self, name: str, work: Callable[[], Result], retries: int) -> Result:
        def pause(_error: ServerError, _retries: int) -> float:
            self.deadline.check()
            return self.settings.retry_delay_seconds

        return with_retries(work, ServerError, retries, pause)
