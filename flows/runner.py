"""Carries out the pipeline's steps as Prefect tasks."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import task_run

from srgm_engine.errors import ServerError
from srgm_engine.runtime.retrying import announce_retry
from srgm_engine.runtime.runner import Runner

T = TypeVar("T")
Result = TypeVar("Result")


class PrefectRunner(Runner):
    """A task's data goes in by closure and comes out boxed, so Prefect neither stores nor walks it."""

    def map(self, name: str, work: Callable[[T], Result], batches: Sequence[T]) -> Iterator[Result]:
        if self.settings.dask_scheduler and batches:
            from srgm_flows.dask import map_on_dask

            return map_on_dask(self.settings.dask_scheduler, name, work, batches)
        return super().map(name, work, batches)

    def _attempt(self, name: str, work: Callable[[], Result], retries: int) -> Result:
        results: list[Result] = []

        def may_pass(_task: Any, _run: Any, state: Any) -> bool:
            if not isinstance(state.data, ServerError):
                return False
            if task_run.run_count <= retries:
                announce_retry(state.data, self.settings.retry_delay_seconds)
            return True

        @task(
            name=name,
            retries=retries,
            retry_delay_seconds=self.settings.retry_delay_seconds,
            retry_condition_fn=may_pass,
            cache_policy=NO_CACHE,
            persist_result=False,
        )
        def step() -> None:
            results.append(work())

        step()
        return results[-1]
