"""Runs the nightly flow on the configured schedule."""

import asyncio
import logging
import os
import signal
import subprocess
import threading
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path
from typing import Any

from prefect.exceptions import TerminationSignal
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from srgm_engine.config.settings import Settings
from srgm_engine.errors import ServerError
from srgm_flows.nightly import config_parameter, nightly
from srgm_flows.pruning import prune_runs
from srgm_flows.schedule_monitor import ScheduleMonitor
from srgm_flows.server import prefect_api

log = logging.getLogger("srgm_engine.prefect")


def serve_flow(config: Path, settings: Settings, name: str, port: int) -> None:
    cron, timezone = settings.timetable
    monitor, has_stopped = ScheduleMonitor(config, settings), threading.Event()
    with monitor.told_of_failure(), prefect_api(with_scheduler=True, port=port) as server:
        if server:
            threading.Thread(target=_stop_when_it_dies, args=(server, has_stopped), daemon=True).start()
            threading.Thread(
                target=copy_context().run, args=(_prune_hourly, has_stopped), daemon=True
            ).start()
        try:
            runner = Runner(name=name, limit=1)
            deployment_id: Any = runner.add_flow(
                nightly,
                name=name,
                schedule=Cron(cron, timezone=timezone),
                parameters={"config": config_parameter(config)},
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
            log.info("Serving %s/%s on %s. Ctrl-C stops.", nightly.name, name, monitor.schedule_in_words)
            monitor.catch_up(deployment_id)
            # The context has the address of our own server.
            arguments = (monitor.watch, deployment_id, has_stopped)
            threading.Thread(target=copy_context().run, args=arguments, daemon=True).start()
            with suppress(TerminationSignal):
                asyncio.run(runner.start())
        finally:
            has_stopped.set()
            if server and server.poll() is not None:
                raise ServerError(
                    "The Prefect server has died, so nothing is scheduled. Start `srgm serve` again."
                )


def _prune_hourly(has_stopped: threading.Event) -> None:
    prune_runs()
    while not has_stopped.wait(3600):
        prune_runs()


def _stop_when_it_dies(server: "subprocess.Popen[bytes]", has_stopped: threading.Event) -> None:
    # Polling a dead server for ever would look like health to systemd and to people.
    server.wait()
    if not has_stopped.is_set():
        os.kill(os.getpid(), signal.SIGTERM)
