"""Starts the nightly flow from the command line."""

from contextlib import ExitStack
from pathlib import Path

from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker

from srgm_engine.alert.operator import Operator
from srgm_engine.config.settings import Settings
from srgm_engine.pipeline.request import RunRequest, RunSummary
from srgm_flows.nightly import config_parameter, nightly
from srgm_flows.pruning import prune_runs
from srgm_flows.server import prefect_api


def run_flow(config: Path, settings: Settings, request: RunRequest) -> RunSummary:
    with ExitStack() as stack:
        with Operator.of(settings).told_of_failure():
            is_own_server = stack.enter_context(prefect_api(with_scheduler=False))
        if is_own_server:
            # The server deletes the logs in the background, for which it has the whole run.
            prune_runs()
        # Logs and task states are sent in the background, and must arrive before our server stops.
        stack.callback(EventsWorker.drain_all, timeout=10)
        stack.callback(APILogWorker.drain_all, timeout=10)
        return nightly(
            config=config_parameter(config),
            as_of=request.as_of,
            releases=list(request.releases),
            full=request.full,
            allow_earlier=request.allow_earlier,
            allow_shrink=request.allow_shrink,
            scheduled=request.is_scheduled,
        )
