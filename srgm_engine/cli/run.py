"""`srgm run` and `srgm backfill`."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.options import AsOfOption, ConfigOption, ReleasesOption, day_option
from srgm_engine.cli.output import note, say
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.runtime.startup import lasting_imports
from srgm_engine.wording.formats import readable

if TYPE_CHECKING:
    from srgm_engine.pipeline.request import RunRequest, RunSummary

DirectOption = Annotated[bool, typer.Option("--direct", help="Run the same steps without Prefect.")]


def run(
    config: ConfigOption = DEFAULT_CONFIG,
    as_of: AsOfOption = None,
    release: ReleasesOption = None,
    full: Annotated[bool, typer.Option("--full", help="Read and refit what has not changed too.")] = False,
    direct: DirectOption = False,
    allow_earlier: Annotated[
        bool, typer.Option("--allow-earlier", help="Publish although the warehouse holds a later date.")
    ] = False,
    allow_shrink: Annotated[
        bool,
        typer.Option(
            "--allow-shrink", help="Accept that rows, a column or a word have gone from the tracker."
        ),
    ] = False,
    scheduled: Annotated[
        bool,
        typer.Option(
            "--scheduled", help="For cron: also tell the operator of a refusal or a broken configuration."
        ),
    ] = False,
) -> None:
    """Run once: read the tracker, fit, publish, and mail alerts."""
    from srgm_engine.pipeline.request import RunRequest

    request = RunRequest(
        as_of.date() if as_of else None, tuple(release or ()), full, allow_earlier, allow_shrink, scheduled
    )
    summary = execute(config, request, direct=direct)
    say(str(summary))
    for release_id, kind, text in summary.alerts:
        say(readable(f"{kind}, release {release_id}: {text}"))
    exit_on_problems(summary.problems)


def backfill(
    first: Annotated[datetime, day_option("--from", "The first day.")],
    last: Annotated[datetime, day_option("--to", "The last day.")],
    config: ConfigOption = DEFAULT_CONFIG,
    release: ReleasesOption = None,
) -> None:
    """Work out what would have been said in each past week.

    Writes only prediction_history and forecast_history, and sends no mail.
    """
    with _working():
        from srgm_engine.pipeline.backfill import run_backfill
        from srgm_flows.settings import load_settings

        result, problems = run_backfill(load_settings(config), first.date(), last.date(), release or ())
    print(result)
    exit_on_problems(problems)


def execute(config: Path, request: "RunRequest", *, direct: bool) -> "RunSummary":
    with _working():
        from srgm_flows.settings import load_for_run

        settings = load_for_run(config, request.is_scheduled)
        if direct:
            with lasting_imports():
                from srgm_engine.pipeline.nightly import run_nightly
                from srgm_engine.runtime.runner import Runner

            return run_nightly(settings, request, Runner(settings.run))

        from srgm_flows.environment import quieten_prefect

        quieten_prefect()
        with lasting_imports():
            from srgm_flows.launch import run_flow

        return run_flow(config, settings, request)


def exit_on_problems(problems: list[str]) -> None:
    for problem in problems:
        note(readable(f"Problem: {problem}"))
    if problems:
        raise typer.Exit(3)


@contextmanager
def _working() -> Iterator[None]:
    """Shows a terminal that something is happening, and lets a stopped run record that it was."""
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    console = Console(stderr=True)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if not console.is_terminal:
            yield
            return
        with Progress(
            SpinnerColumn(), "Working", TimeElapsedColumn(), console=console, transient=True
        ) as display:
            display.add_task("")
            yield
    finally:
        signal.signal(signal.SIGTERM, before)
