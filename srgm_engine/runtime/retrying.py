"""The one way in which work is tried again."""

import logging
import math
import time
from collections.abc import Callable
from typing import Any, TypeVar

from tenacity import RetryCallState, Retrying, retry_if_exception_type

log = logging.getLogger(__name__)
Result = TypeVar("Result")
Failure = TypeVar("Failure", bound=Exception)

GIVE_UP = math.inf


def with_retries(
    work: Callable[[], Result], kind: type[Failure], retries: int, pause: Callable[[Failure, int], float]
) -> Result:
    """Repeats `work` after an error of that kind, and raises the last one.

    `pause` gets the error and the number of retries so far, and returns the seconds to wait, or GIVE_UP.
    """

    def error_of(state: RetryCallState) -> Any:
        return state.outcome and state.outcome.exception()

    def wait(state: RetryCallState) -> float:
        return (
            pause(error_of(state), state.attempt_number - 1) if state.attempt_number <= retries else GIVE_UP
        )

    attempts = Retrying(
        retry=retry_if_exception_type(kind),
        wait=wait,
        stop=lambda state: state.upcoming_sleep == GIVE_UP,
        before_sleep=lambda state: announce_retry(error_of(state), state.upcoming_sleep),
        sleep=time.sleep,
        reraise=True,
    )
    return attempts(work)


def announce_retry(error: BaseException, seconds: float) -> None:
    log.warning("%s. Trying again in %g s.", str(error).rstrip("."), round(seconds, 2))


def wait_for(seconds: float, reason: str) -> None:
    log.warning("%s. Waiting %g s.", reason, round(seconds, 2))
    time.sleep(seconds)
