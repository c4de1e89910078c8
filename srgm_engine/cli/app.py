"""Registers the commands, and turns errors into one line and an exit status."""

import io
import os
import sys
from typing import Annotated

import typer

from srgm_engine.cli.backtest import backtest
from srgm_engine.cli.check import check
from srgm_engine.cli.demo import demo
from srgm_engine.cli.fit import fit
from srgm_engine.cli.forecast import forecast
from srgm_engine.cli.gate import gate
from srgm_engine.cli.init import init
from srgm_engine.cli.plan import plan
from srgm_engine.cli.report import report
from srgm_engine.cli.run import backfill, run
from srgm_engine.cli.serve import serve
from srgm_engine.cli.status import status
from srgm_engine.errors import SrgmError, explain
from srgm_engine.runtime.logs import is_debugging, log_to_stderr, printable

app = typer.Typer(
    name="srgm",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (demo, init, check, run, serve, backfill, status, gate, plan, report, fit, forecast, backtest):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"srgm-engine {version('srgm-engine')}")
        raise typer.Exit


@app.callback()
def srgm(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """How many defects are left, can I believe that number, and when can we ship?

    Start with `srgm demo`. For your own tracker: `srgm init`, `srgm check`, `srgm run`.

    Exit status: 0 done; 1 failed; 2 wrong usage, configuration or input file; 3 published, but some
    release or the report failed, or some mail is still waiting; 130 interrupted.
    """


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    log_to_stderr()
    # Our matrices are small, and the threads that NumPy would keep spinning for them slow our own.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    try:
        app()
    except Exception as error:
        if is_debugging():
            raise
        print(f"Error: {printable(explain(error))}", file=sys.stderr)
        sys.exit(error.exit_status if isinstance(error, SrgmError) else 1)
