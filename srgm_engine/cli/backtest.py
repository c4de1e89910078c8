"""`srgm backtest`."""

import math
import os
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from srgm_engine.cli.file_options import ReleaseOption, chosen, load_series, reads_series
from srgm_engine.cli.options import AsOfOption
from srgm_engine.cli.output import Format, FormatOption, note, print_frame, print_records
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import InputError
from srgm_engine.wording.formats import percent
from srgm_engine.wording.labels import QUESTIONS, trust

if TYPE_CHECKING:
    import pandas as pd


@reads_series
def backtest(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="Series, as for `srgm forecast`.", show_default=False),
    ] = None,
    config: Annotated[
        Path | None, typer.Option("--config", metavar="FILE", help="Replay this configuration's tracker.")
    ] = None,
    as_of: AsOfOption = None,
    level: Annotated[
        float | None, typer.Option(help="The probability of the interval. Default: 0.9, or as configured.")
    ] = None,
    each_case: Annotated[bool, typer.Option("--each-case", help="One row for each past forecast.")] = False,
    output: FormatOption = Format.table,
    release: ReleaseOption = None,
    **reading: Any,
) -> None:
    """Score the forecast on your own past.

    With --config, it replays the tracker, and stores the scores for the report. With a FILE, it cuts each
    series at 50, 60, 70 and 80%, and forecasts the rest, also by three simpler methods.
    """
    if file and (config or as_of):
        raise InputError("--config and --as-of are for replaying a tracker. Give those or a FILE, not both.")
    if file:
        from srgm_engine.api.forecasting import backtest_series

        level = 0.9 if level is None else level
        result = backtest_series(chosen(load_series(file, **reading), release), level, each_case)
        _print_series(result, level, each_case, output)
    elif given := [name for name, value in reading.items() if value is not None]:
        raise InputError(f"--{given[0].replace('_', '-')} is for reading a FILE, and none is given.")
    else:
        config = config or Path(os.environ.get("SRGM_CONFIG") or DEFAULT_CONFIG)
        _replay(config, as_of, release or [], level, each_case, output)


def _replay(
    config: Path,
    as_of: datetime | None,
    only: list[str],
    level: float | None,
    each_case: bool,
    output: Format,
) -> None:
    from srgm_engine.api.forecasting import check_level
    from srgm_engine.pipeline.replay import replay, store_replay, summarise_replay
    from srgm_engine.tables.runs import BacktestScore
    from srgm_flows.settings import load_settings

    settings = load_settings(config)
    check_level(level := settings.criteria.level if level is None else level)
    day = as_of.date() if as_of else settings.calendar.today()
    scores = replay(settings, day, only, level)
    summary = summarise_replay(scores)
    trusts = [trust(row) for row in BacktestScore.rows(summary)]
    result = scores if each_case else summary.assign(trust=trusts)
    columns = {"Project": "{project}"} if result["project"].any() else {}
    if each_case:
        columns = {
            "Release": "{release}",
            "Forecast of": "{question}",
            "As of": "{as_of}",
            "Until": "{until}",
        }
        columns |= {"Actual": "{actual:.0f}", "Forecast": "{median:.0f} ({low:.0f} to {high:.0f})"}
        columns |= {"Rival": "{rival}"}
        rival = [_range(*row) for row in result[["rival_median", "rival_low", "rival_high"]].to_numpy()]
    else:
        columns |= {"Forecast of": "{question}", "Cases": "{cases}", "Held": "{coverage:.0%}"}
        columns |= {"Above": "{above_high:.0%}", "Error": "{error:.0%}", "Rival: held, error": "{rival}"}
        columns |= {"Trust": "{trust}"}
        scores_of_rival = result[["rival_coverage", "rival_error"]].to_numpy(float)
        rival = ["-" if math.isnan(held) else f"{held:.0%}, {error:.0%}" for held, error in scores_of_rival]
    if output is not Format.table:
        print_records(result, output)
    else:
        projects, questions = result["project"].replace("", "No project"), result["question"].map(QUESTIONS)
        print_frame(result.assign(project=projects, question=questions, rival=rival), columns)
    if output is Format.table and not each_case:
        note(
            f"\nHeld: how often the {percent(level)} range held the truth.\n"
            "Above: how often the truth was above it, which gives false comfort. "
            f"{percent((1 - level) / 2)} is right.\n"
            "Error: the median's mean miss, as a share of the final count.\n"
            "Rival: a simple rule on the same cases. It is the recent pace for further defects, "
            "today's count for open ones, and the last releases for those after release."
        )
    if not only and level == settings.criteria.level:
        store_replay(settings, day, summary)
        note("The scores are in the table backtest_scores, and the report will quote them.")


def _range(median: float, low: float, high: float) -> str:
    return "-" if math.isnan(median) else f"{median:.0f} ({low:.0f} to {high:.0f})"


def _print_series(result: "pd.DataFrame", level: float, each_case: bool, output: Format) -> None:
    if output is not Format.table:
        print_records(result, output)
        return
    scores = {"Error": "{error:.3f}", "Interval score": "{interval_score:.2f}"}
    if each_case:
        case = {"Release": "{release}", "Periods": "{periods}", "Method": "{method}", "Actual": "{actual:g}"}
        print_frame(result, case | {"Forecast": "{median:.0f} ({low:.0f} to {high:.0f})"} | scores)
        return
    others = {
        "In 50%": "{coverage_50:.0%}",
        "In 80%": "{coverage_80:.0%}",
        "Next": "{coverage_next_period:.0%}",
    }
    print_frame(
        result, {"Method": "{method}", "Cases": "{cases}", "Coverage": "{coverage:.0%}"} | scores | others
    )
    note(
        "\nThe other methods are simpler ones, to compare the forecast with.\n"
        f"Coverage: how often the {100 * level:g}% interval held the truth.\n"
        "In 50%, In 80%, Next: the same for narrower intervals, and one period ahead.\n"
        "Error and score: shares of the final count; lower is better."
    )
