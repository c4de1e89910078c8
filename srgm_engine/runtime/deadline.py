"""The time by which a run must be over."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

from srgm_engine.errors import ServerError, SrgmError

T = TypeVar("T")

_ADVICE = "If it needs longer, raise deadline_minutes under [run]."
_GRACE_SECONDS = 60


class _Passed(BaseException):
    """No Exception, so that nothing takes it for the failure of one release or one mail, and goes on."""


class Deadline:
    def __init__(self, minutes: float) -> None:
        self.minutes, self._end = minutes, time.monotonic() + 60 * minutes
        self.step = "start"

    @property
    def seconds_left(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if self.seconds_left <= 0:
            raise self._missed()

    def require_time_for(self, seconds: float, cause: str) -> None:
        if seconds >= self.seconds_left:
            raise SrgmError(
                f"{cause}, and waiting {seconds:,.0f} s would pass the deadline of {self.minutes:g} minutes. "
                f"{_ADVICE}"
            )

    @contextmanager
    def enforced(self, last_words: Callable[[SrgmError], object]) -> Iterator[None]:
        """Interrupts whatever is going on. If that fails, the process ends after `last_words`.

        It needs the main thread and its alarm. Without them, only `check` notices the deadline.
        """
        is_main = threading.current_thread() is threading.main_thread()
        if not (is_main and hasattr(signal, "setitimer")) or signal.getitimer(signal.ITIMER_REAL)[0]:
            yield
            return

        def interrupt(*_: object) -> None:
            raise _Passed

        def end_process() -> None:
            try:
                last_words(self._missed())
            finally:
                os._exit(1)

        watchdog = threading.Timer(self.seconds_left + _GRACE_SECONDS, end_process)
        watchdog.daemon = True
        watchdog.start()
        before = signal.signal(signal.SIGALRM, interrupt)
        try:
            try:
                signal.setitimer(signal.ITIMER_REAL, max(self.seconds_left, 0.001))
                yield
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
        except _Passed:
            raise self._missed() from None
        finally:
            watchdog.cancel()
            signal.signal(signal.SIGALRM, before)

    def _missed(self) -> SrgmError:
        return SrgmError(
            f'The deadline of {self.minutes:g} minutes passed in the step "{self.step}". {_ADVICE}'
        )


def within(seconds: float, work: Callable[[], T], server: str) -> T:
    """A socket's time-out is for each read, so a server that drips its answer would outlast it."""
    outcome: Future[T] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    worker = threading.Thread(target=copy_context().run, args=(attempt,), daemon=True)
    worker.start()
    worker.join(seconds)
    if not outcome.done():
        raise ServerError(f"{server} did not finish its answer within {seconds:g} s.")
    return outcome.result()
