"""`srgm forecast`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from srgm_engine.cli.file_options import FileArgument, ReleaseOption, chosen, load_series, reads_series
from srgm_engine.cli.output import Format, FormatOption, print_frame, print_records


@reads_series
def forecast(
    file: FileArgument,
    until: Annotated[
        float,
        typer.Option(help="The cumulative test time to forecast to, in the file's unit.", show_default=False),
    ],
    level: Annotated[float, typer.Option(help="The probability of the interval.")] = 0.9,
    output: FormatOption = Format.table,
    release: ReleaseOption = None,
    earlier: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="A series of FILE, or another file, to learn from. Repeatable, oldest first."
        ),
    ] = None,
    planned_end: Annotated[
        float | None, typer.Option(help="The test time at which testing is to end, to line --earlier up on.")
    ] = None,
    **reading: Any,
) -> None:
    """Forecast from a file what further testing would find."""
    from srgm_engine.api.forecasting import forecast_series

    series = load_series(file, **reading)
    by_name, models = {each.release: each for each in series}, []
    for name in earlier or ():
        is_file = name not in by_name and Path(name).is_file()
        models += load_series(Path(name), **reading) if is_file else chosen(series, [name])
    wanted = (
        chosen(series, release)
        if release
        else [each for each in series if each.release not in (earlier or ())]
    )
    result = forecast_series(wanted, until, level, "choose series with --release", models, planned_end)
    if output is not Format.table:
        print_records(result, output)
        return
    columns = {
        "Release": "{release}",
        "Found": "{defects_found:.10g}",
        "Test time": "{observed_until:.10g} to {until:.10g}",
        "Further defects": "{median}",
        f"{100 * level:g}% interval": "{low} to {high}",
    }
    print_frame(result, columns | ({"Basis": "{forecast_basis}"} if models else {}))
