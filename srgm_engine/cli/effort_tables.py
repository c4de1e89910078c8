"""Prints what the covariate model says of the efforts."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from srgm_engine.cli.output import print_table, say
from srgm_engine.wording.formats import significant

if TYPE_CHECKING:
    from srgm_engine.config.fit import SeriesFitOptions

Records = Sequence[Mapping[str, Any]]

_MOST_SUBSETS = 16


def print_efforts(fit: Mapping[Any, Any], options: "SeriesFitOptions", lead: str) -> None:
    """`lead` starts each title."""
    level = f"{100 * options.interval_level:g}% range"
    if coefficients := fit.get("coefficients"):
        _print_coefficients(coefficients, level, lead)
    _print_subsets(fit["subsets"], lead)
    if periods := fit.get("planned_defects"):
        _print_plan(periods, level, lead)
    if (split := fit.get("budget_split")) and options.budget:
        _print_split(split, options.budget, lead)


def _print_coefficients(coefficients: Records, level: str, lead: str) -> None:
    def cells(each: Mapping[str, Any]) -> list[str]:
        low, high = (significant(each[x]) if math.isfinite(each[x]) else "unbounded" for x in ("low", "high"))
        effect = "finds more" if each["low"] > 0 else "finds fewer" if each["high"] < 0 else "not shown"
        limits = ["", ""] if math.isnan(each["low"]) else [f"{low} to {high}", effect]
        return [each["effort"], significant(each["coefficient"]), *limits]

    print()
    title = f"{lead}One more unit of an effort multiplies the rate of finding defects by exp(coefficient)"
    print_table(["effort", "coefficient", level, "effect"], map(cells, coefficients), title)


def _print_subsets(subsets: Records, lead: str) -> None:
    rows = (
        [
            ", ".join(each["efforts"]) or "(none)",
            f"{each['aic']:.1f}",
            f"{each['log_likelihood']:.3f}",
            f"{each['total_defects']:.1f}" if each["total_defects"] else "no finite estimate",
        ]
        for each in subsets[:_MOST_SUBSETS]
    )
    print()
    cut = f", {_MOST_SUBSETS} of {len(subsets)}" * (len(subsets) > _MOST_SUBSETS)
    title = f"{lead}Subsets of the efforts, the best first{cut}"
    print_table(["efforts", "AIC", "log-likelihood", "total"], rows, title)


def _print_plan(periods: Records, level: str, lead: str) -> None:
    rows = (
        [
            str(x["period"]),
            *(f"{amount:g}" for amount in x["efforts"].values()),
            f"{x['further_defects']:.2f}",
        ]
        for x in periods
    )
    print()
    print_table(["period", *periods[0]["efforts"], "further defects by then"], rows, f"{lead}Under the plan")
    if not math.isnan((last := periods[-1])["low"]):
        say(f"The {level} for the whole plan is {last['low']:.0f} to {last['high']:.0f} further defects.")
    if any(each["is_beyond_the_data"] for each in periods):
        say("The plan has more or less of an effort than any period so far, so the model may be far off.")


def _print_split(split: Records, budget: float, lead: str) -> None:
    rows = ([x["effort"], *(f"{x[name]:.4g}" for name in ("amount", "cost", "most"))] for x in split)
    print()
    title = f"{lead}The best split of a budget of {budget:g} in the next period"
    print_table(["effort", "amount", "cost", "most in a period so far"], rows, title)
    say(f"It is expected to find {split[0]['further_defects']:.2f} defects.")
    if (left := budget - sum(each["cost"] for each in split)) > 1e-9 * budget:
        say(f"That leaves {left:g} for a later period, as the data do not show that more would help.")
