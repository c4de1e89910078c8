"""The argument and options of the commands that read a series file. Every option defaults to None."""

from collections.abc import Callable
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from srgm_engine.cli.output import note
from srgm_engine.wording.formats import readable

if TYPE_CHECKING:
    from srgm_engine.stats.series import Series

FileArgument = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="CSV, TSV or spreadsheet with cum_defects, defects or failure_time, or in a SFRAT layout.",
        show_default=False,
    ),
]
_READING: dict[str, tuple[Any, str]] = {
    "sheet": (str, "The sheet to read, if several fit."),
    "encoding": (str, "For text other than UTF-8, UTF-16 or Windows-1252."),
    "decimal": (Literal[".", ","], "The decimal mark, if 1.234 could be read two ways."),
    "defects_are": (Literal["cumulative", "per-period"], "What the defects column holds."),
    "time_is": (Literal["cumulative", "per-period"], "What the time column holds."),
    "release_column": (str, "The column that names releases."),
    "defects_column": (str, "The column of counts, such as cum_reports."),
    "time_column": (str, "The column of time, such as cum_test_cases or week."),
    "hours_per_day": (float, "The hours in a duration's 1d."),
    "days_per_week": (float, "The days in a duration's 1w."),
}
ReleaseOption = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Only this series. Repeatable.")
]


def reads_series(command: Callable[..., None]) -> Callable[..., None]:
    """Shows the command's `**reading` as one option for each field of SeriesOptions."""
    *own, _ = signature(command).parameters.values()
    for name, (kind, meaning) in _READING.items():
        hint = Annotated[kind | None, typer.Option(help=meaning)]  # type: ignore[valid-type]
        own.append(Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=hint))
    command.__dict__["__signature__"] = Signature(own)
    return command


def load_series(file: Path, covariates: list[str] | None = None, **reading: Any) -> "list[Series]":
    from srgm_engine.guess.series import SeriesOptions, read_series

    return read_series(
        file, SeriesOptions(**reading), tell=lambda text: note(readable(text)), covariates=covariates
    )


def chosen(series: "list[Series]", names: list[str] | None) -> "list[Series]":
    from srgm_engine.fit.file_inputs import require_known

    require_known(names or [], [each.release for each in series])
    return [each for each in series if not names or each.release in names]
