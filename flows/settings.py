"""Loads the configuration with Prefect's Secret blocks, and knows whom to tell when it does not load."""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import SecretStr

from srgm_engine.config import loading
from srgm_engine.config.alerts import AlertSettings
from srgm_engine.config.operations import RunSettings
from srgm_engine.config.salvage import remember_whom_to_tell, remembered_report, salvage_alerts
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError
from srgm_flows.environment import quieten_prefect

if TYPE_CHECKING:
    from srgm_engine.alert.operator import Operator

# `srgm serve` hands its runs the last alert settings that loaded. Prefect stores no run's environment.
_LAST_GOOD = "SRGM_LAST_GOOD_ALERTS"


def load_settings(path: Path) -> Settings:
    return loading.load_settings(path, _read_secret)


def load_for_run(path: Path, is_scheduled: bool) -> Settings:
    try:
        settings = load_settings(path)
    except Exception as error:
        if is_scheduled:
            from srgm_engine.report.folder import mark_out_of_date

            if folder := remembered_report(path):
                mark_out_of_date(folder)
            operator_for(path).tell_of(error)
        raise
    remember_whom_to_tell(path, settings)
    return settings


def operator_for(path: Path) -> "Operator":
    # Imported here because `srgm status` must start fast.
    from srgm_engine.alert.operator import Operator

    with suppress(Exception):
        return Operator.of(load_settings(path))
    origin = str(path.absolute())
    if stored := os.environ.get(_LAST_GOOD):
        alerts, run = json.loads(stored)
        return Operator(AlertSettings.model_validate(alerts), RunSettings.model_validate(run), origin)
    return Operator(salvage_alerts(path, _read_secret), RunSettings(), origin, is_salvaged=True)


def remember(settings: Settings) -> None:
    def plain(value: object) -> str:
        return value.get_secret_value() if isinstance(value, SecretStr) else str(value)

    os.environ[_LAST_GOOD] = json.dumps(
        [settings.alerts.model_dump(), settings.run.model_dump()], default=plain
    )


def _read_secret(name: str) -> Any:
    if "prefect" not in sys.modules:
        quieten_prefect()
    from prefect.client.orchestration import get_client
    from prefect.exceptions import ObjectNotFound
    from prefect.settings import get_current_settings

    from srgm_flows.server import require_answer

    if not (url := get_current_settings().api.url):
        raise InputError(f"The Secret block {name} is on a Prefect server, so set PREFECT_API_URL.")
    require_answer(url)
    try:
        with get_client(sync_client=True) as client:
            return client.read_block_document_by_name(name, "secret").data["value"]
    except ObjectNotFound:
        raise InputError(f"The Prefect server has no Secret block called {name}.") from None
