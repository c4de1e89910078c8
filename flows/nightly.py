"""The nightly flow. Its parameters hold no secret: it loads the configuration itself."""

from datetime import date
from pathlib import Path
from typing import Any, cast

from prefect import flow
from prefect.artifacts import create_markdown_artifact
from prefect.client.schemas import FlowRun, State
from prefect.logging.handlers import APILogHandler
from prefect.runtime import deployment
from prefect.states import Completed

from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import explain
from srgm_engine.pipeline.nightly import run_nightly
from srgm_engine.pipeline.request import RunRequest, RunSummary
from srgm_engine.runtime.logs import log_to_stderr
from srgm_flows.artifact import as_markdown, plain
from srgm_flows.events import emit_events
from srgm_flows.runner import PrefectRunner
from srgm_flows.settings import load_for_run, operator_for


def config_parameter(config: Path) -> str:
    # Only the default name may be missing, when the environment holds all settings.
    return str(config.absolute() if config.exists() else config)


def _tell_operator_of_crash(_flow: Any, flow_run: FlowRun, state: State[Any]) -> None:
    """Called by whatever started a scheduled run, when that run's process has died."""
    config = Path(flow_run.parameters.get("config", DEFAULT_CONFIG))
    if flow_run.deployment_id:
        operator_for(config).tell_of_crash(f"{state.message}")


@flow(name="srgm-nightly", persist_result=False, on_crashed=[_tell_operator_of_crash])
def nightly(
    config: str = "srgm.toml",
    as_of: date | None = None,
    releases: list[str] | None = None,
    full: bool = False,
    allow_earlier: bool = False,
    allow_shrink: bool = False,
    scheduled: bool = False,
) -> RunSummary:
    """Reads the tracker, refits the releases that changed, publishes to the warehouse and sends alerts.

    Args:
        config: The path of the configuration file, where the flow runs.
        as_of: See the tracker as at the start of this day. By default, as it is now.
        releases: Only these releases. By default, all.
        full: Read and refit what has not changed too.
        allow_earlier: Publish although the warehouse holds a later date.
        allow_shrink: Accept that rows, a column or a word have gone from the tracker.
        scheduled: Also tell the operator of a refusal or a broken configuration. A deployment always does.
    """
    scheduled = scheduled or bool(deployment.id)
    log, to_prefect = log_to_stderr(), APILogHandler()
    log.addHandler(to_prefect)
    try:
        settings = load_for_run(Path(config), scheduled)
        request = RunRequest(as_of, tuple(releases or ()), full, allow_earlier, allow_shrink, scheduled)
        summary = run_nightly(settings, request, PrefectRunner(settings.run))
    except Exception as error:
        _log_if_scheduled(f"Error: {explain(error)}")
        _leave_artifact(f"# The run failed\n\n{plain(explain(error))}")
        raise
    finally:
        log.removeHandler(to_prefect)
    _log_if_scheduled("\n".join([str(summary), *summary.problems]))
    _leave_artifact(as_markdown(summary))
    emit_events(summary, settings.origin)
    if summary.problems:
        # It did publish, so callers still get the summary, which Prefect takes out of the state.
        return cast(RunSummary, Completed(name="Partial", message=" ".join(summary.problems), data=summary))
    return summary


def _log_if_scheduled(outcome: str) -> None:
    # `srgm run` prints the outcome itself.
    if deployment.id:
        log_to_stderr().info("%s", outcome)


def _leave_artifact(markdown: str) -> None:
    try:
        create_markdown_artifact(markdown, key="srgm-run-summary", description="What the run did.")
    except Exception as error:
        log_to_stderr().warning("Prefect did not take the run's summary (%s).", type(error).__name__)
