"""Options that the commands with a configuration share."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

ConfigOption = Annotated[
    Path, typer.Option("--config", metavar="FILE", envvar="SRGM_CONFIG", help="The configuration file.")
]


def day_option(flag: str, meaning: str) -> Any:
    return typer.Option(flag, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=meaning)


AsOfOption = Annotated[
    datetime | None, day_option("--as-of", "See the tracker as this day began. Default: as it is now.")
]
ReleasesOption = Annotated[
    list[str] | None, typer.Option("--release", metavar="ID", help="Only this release. Can be repeated.")
]
