"""What `srgm serve` does between runs: follows the configuration, and makes up for what was missed."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from uuid import UUID

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.schedules import CronSchedule

from srgm_engine.alert.operator import Operator
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError, SrgmError, explain
from srgm_engine.publish.status import last_whole_publication
from srgm_flows.settings import load_settings, remember

log = logging.getLogger("srgm_engine.prefect")

_LOOK_SECONDS = 5


class ScheduleMonitor:
    def __init__(self, config: Path, settings: Settings) -> None:
        self._config, self._settings, self._timetable = config, settings, settings.timetable
        self._content: bytes | None = None
        remember(settings)

    @property
    def schedule_in_words(self) -> str:
        (cron, timezone), (first,) = self._timetable, self._timetable.next_runs(datetime.now(UTC), 1)
        return f"the schedule '{cron}' ({timezone}); the next run is on {first:%Y-%m-%d at %H:%M}"

    @contextmanager
    def told_of_failure(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            Operator.of(self._settings).tell_that_serve_failed(error)
            raise

    def catch_up(self, deployment_id: UUID) -> None:
        """Starts a run if none has published since the last one was due. A new set-up has missed nothing."""
        now = datetime.now(UTC)
        due, last = self._timetable.last_due(now), None
        with suppress(SrgmError):
            last = last_whole_publication(self._settings.warehouse)
        with get_client(sync_client=True) as client:
            if (last or client.read_deployment(deployment_id).created or now) >= due:
                return
            late = {"state": {"type": {"any_": ["SCHEDULED"]}}, "expected_start_time": {"before_": now}}
            if not client.read_flow_runs(
                deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [deployment_id]}}),
                flow_run_filter=FlowRunFilter.model_validate(late),
                limit=1,
            ):
                client.create_flow_run_from_deployment(deployment_id, tags=["catch-up"])
        log.info("The run of %s was missed, so it is made up now.", f"{due:%Y-%m-%d %H:%M}")

    def watch(self, deployment_id: UUID, has_stopped: threading.Event) -> None:
        last_trouble = ""
        while not has_stopped.wait(_LOOK_SECONDS):
            try:
                Operator.of(self._settings).send_unsent(only_due=True)
                self._reload()
                self._reschedule(deployment_id)
            except Exception as error:
                if (trouble := explain(error)) != last_trouble:
                    log.warning("A change of the configuration could not be followed yet. %s", trouble)
                last_trouble = trouble

    def _reload(self) -> None:
        content = self._config.read_bytes() if self._config.exists() else b""
        if content != self._content:
            try:
                self._settings = load_settings(self._config)
                remember(self._settings)
            except InputError as error:
                log.warning("Runs will fail until the configuration is corrected: %s", error)
            self._content = content

    def _reschedule(self, deployment_id: UUID) -> None:
        if (timetable := self._settings.timetable) != self._timetable:
            with get_client(sync_client=True) as client:
                schedule = CronSchedule(cron=timetable.cron, timezone=timetable.timezone)
                for each in client.read_deployment_schedules(deployment_id)[:1]:
                    client.update_deployment_schedule(deployment_id, each.id, schedule=schedule)
            self._timetable = timetable
            log.info("Now serving on %s.", self.schedule_in_words)
