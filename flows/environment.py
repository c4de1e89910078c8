"""Prefect's settings for `srgm` commands. They must be in place before Prefect is imported."""

import os

from srgm_engine.runtime.logs import is_debugging


def quieten_prefect() -> None:
    defaults = {
        "DO_NOT_TRACK": "1",
        "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
        # The run's log, tracebacks included, still reaches Prefect's UI.
        "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "INFO" if is_debugging() else "CRITICAL",
    }
    for name, value in defaults.items():
        os.environ.setdefault(name, value)
    # A proxy cannot reach our server on loopback.
    exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    if exempt != "*":
        os.environ["no_proxy"] = ",".join(filter(None, [exempt, "127.0.0.1"]))
