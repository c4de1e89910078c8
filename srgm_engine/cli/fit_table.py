"""Prints the result of `srgm fit` for people."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from srgm_engine.cli.effort_tables import print_efforts
from srgm_engine.cli.output import note, print_table, say
from srgm_engine.stats.trend import SIGNIFICANT
from srgm_engine.wording.formats import readable, significant, some_of

if TYPE_CHECKING:
    import pandas as pd

    from srgm_engine.config.fit import SeriesFitOptions

Fit = Mapping[Any, Any]

_REMARKS = {
    "too_few_data": "too few data",
    "no_finite_estimate": "no finite estimate: the curve does not level off",
    "failed": "failed",
    "far_extrapolation": "far extrapolation",
    "below_found": "below_found: no reason to ship",
    "given": "the total is given, not estimated",
    "by_planned_end": "total by the planned end",
    "finite_horizon": "no eventual total: count at a fixed horizon",
}


def print_fits(fits: "pd.DataFrame", options: "SeriesFitOptions", *, history: bool, exact: bool) -> None:
    """`exact` says that the data are failure times."""
    records: list[Fit] = list(fits.astype(object).where(fits.notna(), None).to_dict("records"))
    newest = list({(each["release"], _model(each), each["method"]): each for each in records}.values())
    if is_ranked := "rank" in fits:
        releases = {name: place for place, name in enumerate(fits["release"].unique())}
        newest.sort(key=lambda each: (releases[each["release"]], each["rank"] or math.inf))
    rows = [_cells(each, history, exact) for each in (records if history else newest)]
    # What all the rows share is said once, so that the table fits a narrow terminal.
    shared = [name for name in ("model", "method", "limits") if len({row[name] for row in rows} - {""}) == 1]
    if len(rows) > 1 and len({row["release"] for row in rows}) == 1:
        of_the_data = ("release", "failures", "time") if exact else ("release", "week", "found")
        shared = [name for name in of_the_data if len({row[name] for row in rows}) == 1] + shared
    _print(rows, shared, ", ".join(f"{name}: {max(row[name] for row in rows)}" for name in shared))

    if options.mission_time or options.target_mtbf:
        measures = [_names(each) | _measures(each, options) for each in newest if each["mtbf"]]
        _print_after_a_gap(measures, shared, f"Reliability, with {100 * options.interval_level:g}% ranges")
    parameters = [_names(x) | {"parameters": _parameters(x["parameters"])} for x in newest if x["parameters"]]
    _print_after_a_gap(parameters, shared)
    for each in (each for each in newest if each.get("subsets")):
        print_efforts(each, options, f"{each['release']}: " * (fits["release"].nunique() > 1))
    if is_ranked:
        print()
        for release, own in groupby(newest, lambda each: each["release"]):
            say(readable(f"{release}: {_recommendation(list(own))}"))
        note(
            "\nThe rank is that of the model's fit by maximum likelihood (--method ml), and weighs AIC and "
            "the miss equally. The miss is how far it was off about the rest, when fitted to the first 60 "
            "to 90% of the data, as a share of all that were found."
        )
    for doubt in _doubts_about_growth(newest):
        say("\n" + readable(doubt))
    note("\nA curve's own range is often too narrow. To decide, use `srgm forecast`.")


def _recommendation(ranked: Sequence[Fit]) -> str:
    if not (best := next((each for each in ranked if each["is_recommended"]), None)):
        return "no model shows a falling rate that fits these data, so none is recommended."
    words = f"use {_model(best)}, by maximum likelihood. Its MTBF is {significant(best['ml_mtbf'])}"
    with_total = [x for x in ranked if x["model"] != "log_poisson" and x["ml_total_defects"] and x["ml_mtbf"]]
    if any(each is best for each in with_total):
        words += f", and its total {_number(best['ml_total_defects'])}."
    else:
        words += ", and it has no finite total."
        for each in with_total[:1]:
            words += f" The best model with one is {_model(each)}, with {_number(each['ml_total_defects'])}."
    return words


def _doubts_about_growth(fits: Sequence[Fit]) -> Iterator[str]:
    """A model can show a fall in any data, so the trend test is said beside it."""
    factors = {each["release"]: each["laplace"] for each in fits if each["mtbf"]}
    rising = [name for name, factor in factors.items() if (factor or 0) >= SIGNIFICANT]
    flat = [name for name, factor in factors.items() if abs(factor or 0) < SIGNIFICANT]
    if rising:
        yield f"{some_of(rising)}: the Laplace test shows that failures are getting more frequent, not rarer."
    if flat:
        yield f"{some_of(flat)}: the Laplace test shows no clear growth, so do not rely on a fall."


def _print(rows: Sequence[Mapping[str, str]], hidden: Sequence[str], title: str | None = None) -> None:
    headers = [name for name in rows[0] if name not in hidden and any(row[name] for row in rows)]
    print_table(headers, ([row[name] for name in headers] for row in rows), title)


def _print_after_a_gap(rows: Sequence[Mapping[str, str]], hidden: Sequence[str], title: str = "") -> None:
    if rows:
        print()
        _print(rows, hidden, title)


def _model(fit: Fit) -> str:
    return f"{fit['model']} {fit['variant']}".strip()


def _names(fit: Fit) -> dict[str, str]:
    return {"release": fit["release"], "model": _model(fit), "method": fit["method"]}


def _cells(fit: Fit, history: bool, exact: bool) -> dict[str, str]:
    interval = limits = ""
    if fit["interval_method"]:
        interval = f"{_number(fit['total_low'])} to {_number(fit['total_high']) or 'unbounded'}"
        limits = f"{100 * fit['interval_level']:g}% {fit['interval_method']}"
    found = _number(fit["defects_found"]).removesuffix(".0")
    remarks = [_REMARKS.get(fit[column]) for column in ("status", "caution", "total_kind")]
    judged = {"state": fit["state"] or ""} if history else {"AIC": _number(fit["aic"])}
    if "rank" in fit and not history:
        miss = "" if fit["holdout_error"] is None else f"{fit['holdout_error']:.1%}"
        judged = {"AIC over best": _number(fit["aic_above_best"]), "miss": miss}
        by_ml = {"ml total": _number(fit["ml_total_defects"]), "ml MTBF": significant(fit["ml_mtbf"])}
        judged |= dict.fromkeys(by_ml, "") if fit["method"] == "ml" else by_ml
    return {
        "release": fit["release"],
        **({"failures": found, "time": f"{fit['time']:.10g}"} if exact else {"week": str(fit["week"])}),
        "rank": f"{fit['rank']:g}" if fit.get("rank") else "",
        "model": _model(fit),
        "method": fit["method"],
        "found": "" if exact else found,
        "total": "none" if fit["total_kind"] == "unbounded" else _number(fit["total_defects"]),
        "left": _number(fit["residual_defects"]),
        "total's range": interval,
        "limits": limits,
        "MTBF": significant(fit["mtbf"]),
        "intensity": significant(fit["failure_intensity"]),
        **judged,
        "remarks": "; ".join(filter(None, [*remarks, fit["note"]])),
    }


def _measures(fit: Fit, options: "SeriesFitOptions") -> dict[str, str]:
    def with_range(name: str, is_share: bool = False) -> str:
        value, low, high = (fit[name + part] for part in ("", "_low", "_high"))
        words = [f"{x:.1%}" if is_share and x is not None else significant(x) for x in (value, low, high)]
        if value is None:
            return "out of reach"
        return words[0] if low is None else f"{words[0]} ({words[1]} to {words[2] or 'unbounded'})"

    cells = {"MTBF": with_range("mtbf")}
    if options.mission_time:
        cells[f"chance of no failure in {options.mission_time:g}"] = with_range("reliability", is_share=True)
    if options.target_mtbf:
        cells[f"further time to an MTBF of {options.target_mtbf:g}"] = with_range("time_to_target")
    return cells


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.1f}"


def _parameters(values: Mapping[str, float | None]) -> str:
    return "  ".join(f"{name}={value:.5g}" for name, value in values.items() if value is not None)
