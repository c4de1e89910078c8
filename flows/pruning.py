"""Keeps the database of our own Prefect server from growing for ever."""

import logging

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowFilter, FlowRunFilter
from prefect.client.schemas.sorting import FlowRunSort

from srgm_flows.nightly import nightly

log = logging.getLogger("srgm_engine.prefect")

KEPT_RUNS = 30
# Years of runs go over some nights, so that none of them is held up.
_MOST_AT_ONCE = 50
_ENDED = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED", "CANCELLED"]}}}


def prune_runs() -> None:
    """Deletes our older runs, with their tasks, logs and summaries. Other flows may share the database."""
    try:
        with get_client(sync_client=True) as client:
            for run in client.read_flow_runs(
                flow_filter=FlowFilter.model_validate({"name": {"any_": [nightly.name]}}),
                flow_run_filter=FlowRunFilter.model_validate(_ENDED),
                sort=FlowRunSort.EXPECTED_START_TIME_DESC,
                offset=KEPT_RUNS,
                limit=_MOST_AT_ONCE,
            ):
                # Prefect would leave a deleted run's artifacts behind.
                own = FlowRunFilter.model_validate({"id": {"any_": [run.id]}})
                for artifact in client.read_artifacts(flow_run_filter=own):
                    client.delete_artifact(artifact.id)
                client.delete_flow_run(run.id)
    except Exception as error:
        log.warning("Prefect's older runs could not be deleted (%s).", type(error).__name__)
