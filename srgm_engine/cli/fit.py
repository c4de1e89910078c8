"""`srgm fit`: fits the series of a file, with no database."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from srgm_engine.cli.file_options import FileArgument, ReleaseOption, load_series, reads_series
from srgm_engine.cli.output import Format, FormatOption, print_records
from srgm_engine.errors import InputError

_FLAGS = {
    "interval_level": "--level",
    "clusters": "--cluster",
    "stage_weeks": "--stage-week",
    "failure_mode_weeks": "--failure-mode-week",
    "bemar_max_gap": "--max-gap",
    "covariates": "--covariate",
    "effort_costs": "--effort-cost",
}


class Panel(StrEnum):
    cumulative = "cumulative"
    intensity = "intensity"
    mtbf = "mtbf"
    trend = "trend"


@reads_series
def fit(
    file: FileArgument,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A model (default goel_okumoto), or all to rank them. Repeatable."),
    ] = None,
    method: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="ls (least squares, the default), ml (maximum likelihood) or classical_ls. Repeatable.",
        ),
    ] = None,
    history: Annotated[
        bool, typer.Option("--history", help="Fit every prefix from 4 periods or failures on.")
    ] = False,
    output: FormatOption = Format.table,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw one series and its curves: .png, .svg or .pdf.")
    ] = None,
    panel: Annotated[
        list[Panel] | None, typer.Option(help="Draw only this part of the plot. Repeatable.")
    ] = None,
    release: ReleaseOption = None,
    mission_time: Annotated[
        float | None, typer.Option(metavar="TIME", help="Give the chance of no failure in this further time.")
    ] = None,
    target_mtbf: Annotated[
        float | None, typer.Option(metavar="TIME", help="Give the further testing needed to reach this MTBF.")
    ] = None,
    interval: Annotated[str, typer.Option(help="auto, none, t, poisson, likelihood or profile.")] = "auto",
    level: Annotated[float, typer.Option(help="The interval's level.")] = 0.9,
    inflection_rate: Annotated[float | None, typer.Option(help="inflection_s: fix Ohba's r.")] = None,
    stage_week: Annotated[
        list[int] | None,
        typer.Option(help="multi_stage: a row with which new code arrived. Repeatable.", metavar="ROW"),
    ] = None,
    continues: Annotated[
        list[str] | None,
        typer.Option(help="multi_stage: one series continues another. Repeatable.", metavar="LATER=EARLIER"),
    ] = None,
    overlap: Annotated[int | None, typer.Option(help="multi_stage: rows in which both were tested.")] = None,
    components: Annotated[
        bool, typer.Option("--components", help="hyperexponential: the series are components of one product.")
    ] = False,
    cluster: Annotated[
        list[str] | None,
        typer.Option(help="hyperexponential: fit these components as one. Repeatable.", metavar="NAME=A,B"),
    ] = None,
    min_cluster_defects: Annotated[
        float | None, typer.Option(help="hyperexponential: pool components with fewer defects (20).")
    ] = None,
    expected_defects: Annotated[
        float | None, typer.Option(help="weibull_arrival: the expected total.")
    ] = None,
    expected_low: Annotated[float | None, typer.Option(help="weibull_arrival: a low total as well.")] = None,
    expected_high: Annotated[
        float | None, typer.Option(help="weibull_arrival: a high total as well.")
    ] = None,
    failure_mode_week: Annotated[
        list[int] | None,
        typer.Option(help="weibull_arrival: a row that starts a failure mode. Repeatable.", metavar="ROW"),
    ] = None,
    target_share: Annotated[
        float | None, typer.Option(help="weibull_arrival: say when this share is found (0.95).")
    ] = None,
    target_rate: Annotated[
        float | None,
        typer.Option(help="weibull_arrival: say when arrivals per row fall under this (1)."),
    ] = None,
    planned_weeks: Annotated[int | None, typer.Option(help="bemar: rows planned in all.")] = None,
    gap_prior: Annotated[
        tuple[float, float] | None,
        typer.Option(help="bemar: a normal prior for the gap between failed rows.", metavar="MEAN SD"),
    ] = None,
    max_gap: Annotated[int | None, typer.Option(help="bemar: the longest gap allowed for (20).")] = None,
    debugging_index: Annotated[
        float | None, typer.Option(help="generalized_exponential: faults fixed for each failure.")
    ] = None,
    counts_failures: Annotated[
        bool,
        typer.Option(
            "--counts-failures", help="generalized_exponential: counts are failures, not distinct faults."
        ),
    ] = False,
    covariate: Annotated[
        list[str] | None,
        typer.Option(help="covariate: a column with one kind of effort. Repeatable.", metavar="COLUMN"),
    ] = None,
    planned_effort: Annotated[
        list[str] | None,
        typer.Option(help="covariate: the efforts of a further period. Repeatable.", metavar="A=2,B=20"),
    ] = None,
    planned_periods: Annotated[
        int | None, typer.Option(help="covariate: repeat the last planned efforts up to this many periods.")
    ] = None,
    budget: Annotated[
        float | None, typer.Option(help="covariate: split this among the efforts of the next period.")
    ] = None,
    effort_cost: Annotated[
        list[str] | None,
        typer.Option(help="covariate: what a unit of an effort costs (1). Repeatable.", metavar="A=COST"),
    ] = None,
    **reading: Any,
) -> None:
    """Estimate total defects and MTBF from counts or failure times."""
    from srgm_engine.cli.fit_table import print_fits
    from srgm_engine.fit.file_inputs import require_known
    from srgm_engine.fit.file_results import as_frame, checked_options, fit_series

    given = {
        "interval": interval,
        "interval_level": level,
        "inflection_rate": inflection_rate,
        "stage_weeks": stage_week,
        "continues": _pairs("--continues", "LATER=EARLIER", continues),
        "overlap": overlap,
        "components": components,
        "clusters": {
            name: members.split(",") for name, members in _pairs("--cluster", "NAME=A,B", cluster).items()
        },
        "min_cluster_defects": min_cluster_defects,
        "expected_defects": expected_defects,
        "expected_low": expected_low,
        "expected_high": expected_high,
        "failure_mode_weeks": failure_mode_week,
        "target_share": target_share,
        "target_rate": target_rate,
        "planned_weeks": planned_weeks,
        "gap_prior": gap_prior,
        "bemar_max_gap": max_gap,
        "debugging_index": debugging_index,
        "counts_failures": counts_failures,
        "mission_time": mission_time,
        "target_mtbf": target_mtbf,
        "planned_effort": [
            _pairs("--planned-effort", "A=2,B=20", period.split(",")) for period in planned_effort or ()
        ],
        "planned_periods": planned_periods,
        "budget": budget,
        "effort_costs": _pairs("--effort-cost", "A=COST", effort_cost),
    }
    if panel and not plot:
        raise InputError("--panel needs --plot.")
    options = checked_options({key: value for key, value in given.items() if value is not None}, _flag)
    models = model or ["covariate" if covariate else "goel_okumoto"]
    series = load_series(file, covariate or ([] if "covariate" in models else None), **reading)
    if release:
        require_known(release, [each.release for each in series])
        needed = {*release, *options.continues, *options.continues.values()}
        series = [each for each in series if each.release in needed]
    results = fit_series(series, models, method or ["ls"], options, history=history, name_of=_flag)
    fits = as_frame(results, options, history=history, ranks="all" in models)
    if release and not components:
        fits = fits[fits["release"].isin(release)]
    if plot:
        from srgm_engine.report.series_plot import write_plot

        write_plot(plot, results, fits, options, panel or ())
    if output is Format.table:
        print_fits(fits, options, history=history, exact=any(each.exact for each in series))
    else:
        print_records(fits, output)


def _flag(key: str) -> str:
    return _FLAGS.get(key, "--" + key.replace("_", "-"))


def _pairs(flag: str, form: str, values: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in values or []:
        name, _, value = text.partition("=")
        if not name or not value or name in pairs:
            raise InputError(f"{flag} {text}: write {form}, and give each name once.")
        pairs[name] = value
    return pairs
