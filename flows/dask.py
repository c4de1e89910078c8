"""Spreads batches of releases over a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, TypeVar

from prefect import task
from prefect.cache_policies import NO_CACHE

from srgm_engine.errors import InputError, ServerError, SrgmError
from srgm_engine.runtime.digest import engine_digest

T = TypeVar("T")
Result = TypeVar("Result")

_CONNECT_SECONDS = 20
_WORKER_SECONDS = 60


class _Box:
    """Hides its content from Prefect, which would walk through every array and frame in it."""

    def __init__(self, content: Any) -> None:
        self.content = content


@task(cache_policy=NO_CACHE, persist_result=False)
def _run_batch(work: _Box, engine: str) -> _Box:
    if engine != engine_digest():
        raise SrgmError("A Dask worker has another version of srgm-engine. Install the same one everywhere.")
    return _Box(work.content())


def map_on_dask(
    address: str, name: str, work: Callable[[T], Result], batches: Sequence[T]
) -> Iterator[Result]:
    try:
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError:
        raise InputError(
            "dask_scheduler is set, but prefect-dask is missing. Install the `dask` extra."
        ) from None

    with ExitStack() as stack:
        try:
            runner = stack.enter_context(
                DaskTaskRunner(address=address, client_kwargs={"timeout": _CONNECT_SECONDS})
            )
            client = runner.client
        except OSError:
            raise ServerError(f"The Dask scheduler {address} does not answer.") from None

        named = _run_batch.with_options(name=name)
        futures = [
            runner.submit(named, {"work": _Box(partial(work, batch)), "engine": engine_digest()})
            for batch in batches
        ]
        for future in futures:
            # Dask repeats a dead worker's batches on the others, but with no worker it would wait for ever.
            while not future.wrapped_future.done():
                try:
                    client.wait_for_workers(1, timeout=_WORKER_SECONDS)
                except TimeoutError:
                    raise ServerError(f"The Dask scheduler {address} has no workers.") from None
                future.wait(timeout=1)
            yield future.result().content
