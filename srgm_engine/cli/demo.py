"""`srgm demo`."""

import logging
import os
from pathlib import Path
from typing import Annotated

import typer

from srgm_engine.cli.output import note, say_to_fit
from srgm_engine.cli.run import DirectOption, execute, exit_on_problems
from srgm_engine.cli.status_table import print_status
from srgm_engine.runtime.logs import is_debugging

_ABOUT_THE_TRAIN = "A generated app ships every two weeks. Its bugs name the version that is out, or none."
_ABOUT_THE_TRACKER = (
    "A generated shop's bugs each name their release. The weekly counts of R1 to R4 are Wood's (1996, Tandem "
    "Computers). R2+R3 is his Release 2 continued by Release 3, just after it loses stability."
)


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
    from srgm_engine.demo.folder import day_made, prepare_demo
    from srgm_engine.demo.rows import FIELD_DEFECTS
    from srgm_engine.pipeline.request import RunRequest
    from srgm_engine.publish.status import read_status

    # These may point at a real warehouse or mail server.
    for name in setting_variables():
        note(f"The demo ignores {name}.")
        del os.environ[name]
    # Its steps take seconds, and their log would only bury the result.
    if not is_debugging():
        logging.getLogger("srgm_engine").setLevel(logging.ERROR)
    as_of, config = prepare_demo(folder), folder / "srgm.toml"
    summary = execute(config, RunRequest(as_of, allow_earlier=True), direct=direct)

    train = folder / "train" / "srgm.toml"
    problems = [
        *summary.problems,
        *execute(train, RunRequest(day_made(folder), allow_earlier=True), direct=True).problems,
    ]
    for own, introduction in ((train, _ABOUT_THE_TRAIN), (config, _ABOUT_THE_TRACKER)):
        settings = load_settings(own)
        say_to_fit(f"\n{introduction}\n")
        releases = read_status(settings.warehouse)[0]
        shown = [
            row.release_id for row in releases if row.phase == "in_test" or row.release_id in FIELD_DEFECTS
        ]
        print_status(settings, shown, folds=False, has_legend=own is config)
    places = [
        f"Report: {folder / 'report' / 'index.html'} (open it in a browser)",
        f"Train:  {train.parent / 'report' / 'index.html'} (its report; the tutorial starts from its files)",
        f"Tables: {folder / 'warehouse.db'} (SQLite; start with the view release_status)",
        f"Mail:   {folder / 'outbox'}",
        f"Export: {folder / 'export'} (the generated shop as CSV files)",
        f"Config: {config} (give it to other commands with --config)",
    ]
    say_to_fit("\n".join(["", *places]))
    exit_on_problems(problems)
