"""`srgm demo`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from srgm_engine.cli.output import note, say
from srgm_engine.cli.run import DirectOption, execute, exit_on_problems
from srgm_engine.cli.status_table import print_status


def demo(
    folder: Annotated[Path, typer.Option("--dir", metavar="DIR", help="Where to put it.")] = Path(
        "srgm-demo"
    ),
    direct: DirectOption = False,
) -> None:
    """Run the whole pipeline on sample data. Safe to repeat.

    Its tracker has the four Tandem Computers releases that Wood (1996) published, and a generated product.
    A second generated product ships every two weeks, and has its reports assigned by date.
    """
    from srgm_engine.config.loading import load_settings, setting_variables
    from srgm_engine.demo.folder import prepare_demo
    from srgm_engine.pipeline.request import RunRequest
    from srgm_engine.publish.status import read_status

    # These may point at a real warehouse or mail server.
    for name in setting_variables():
        note(f"The demo ignores {name}.")
        del os.environ[name]
    as_of, config = prepare_demo(folder), folder / "srgm.toml"
    summary = execute(config, RunRequest(as_of, allow_earlier=True), direct=direct)

    train = folder / "train" / "srgm.toml"
    problems = [
        *summary.problems,
        *execute(train, RunRequest(as_of, allow_earlier=True), direct=True).problems,
    ]
    say(
        "\nThe weekly counts of R1 to R4 are Wood's (1996, Tandem Computers). Everything else is generated.\n"
        "R2+R3 is his Release 2 continued by Release 3, seen just after week 24, when it loses stability.\n"
    )
    for own in (config, train):
        settings = load_settings(own)
        if own is train:
            say("\nA release train, whose bugs name the version that is out, or none:\n")
        print_status(
            settings, [row.release_id for row in read_status(settings.warehouse)[0]], folds=own is train
        )
    print(f"\nReport: {folder / 'report' / 'index.html'} (open it in a browser)")
    print(f"Tables: {folder / 'warehouse.db'} (SQLite; start with the view release_status)")
    print(f"Mail:   {folder / 'outbox'}")
    print(f"Export: {folder / 'export'} (the generated product as CSV files, for the tutorial)")
    print(f"Train:  {train.parent / 'report' / 'index.html'} (its own files are beside that folder)")
    print(f"Config: {config} (give it to other commands with --config)")
    exit_on_problems(problems)
