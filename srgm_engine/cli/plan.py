"""`srgm plan`."""

import math
from datetime import datetime
from typing import Annotated, Any

import typer

from srgm_engine.cli.options import AsOfOption, ConfigOption, day_option
from srgm_engine.cli.output import Format, FormatOption, note, print_records, print_table
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import InputError
from srgm_engine.wording.criteria import describe_criteria
from srgm_engine.wording.formats import chance, number, percent, readable, release_title, span
from srgm_engine.wording.labels import decision_in_words


def plan(
    release: Annotated[
        str, typer.Argument(metavar="RELEASE", help="As `srgm status` names it.", show_default=False)
    ],
    config: ConfigOption = DEFAULT_CONFIG,
    end: Annotated[
        list[datetime] | None, day_option("--end", "Another last day of testing. Repeatable.")
    ] = None,
    hours_per_week: Annotated[
        float | None, typer.Option(metavar="H", help="Test hours a week from now on.")
    ] = None,
    fixes_per_week: Annotated[
        float | None, typer.Option(metavar="F", help="Defects closed a week from now on.")
    ] = None,
    as_of: AsOfOption = None,
    output: FormatOption = Format.table,
) -> None:
    """Try another ship day, more testing, or faster fixing.

    It reads the tracker, shows the decision that the last run stored, and writes nothing.
    """
    import pandas as pd

    from srgm_engine.decide.other_plans import Change
    from srgm_engine.pipeline.planning import plan_release
    from srgm_flows.settings import load_settings

    if hours_per_week is not None and not 0 < hours_per_week < 1e7:
        raise InputError(f"--hours-per-week must be a number of hours above 0, not {hours_per_week:g}.")
    if fixes_per_week is not None and not 0 <= fixes_per_week < math.inf:
        raise InputError(f"--fixes-per-week must be 0 or more, not {fixes_per_week:g}.")
    settings = load_settings(config)
    change = Change([each.date() for each in end or ()], hours_per_week, fixes_per_week)
    plans = plan_release(settings, release, change, as_of.date() if as_of else None)
    rows, notes, criteria = plans.rows, plans.notes, settings.criteria_for(release)
    if stored := plans.stored:
        notes = [f"The decision as of {stored.as_of}: {decision_in_words(stored)}", *notes]
    if output is Format.table:
        table = [_cells(row) for row in rows]
        shown = [name for name in table[0] if any(cells[name] for cells in table)]
        title = f"{release_title(release)}, as of {plans.as_of}"
        print_table(shown, ([cells[name] or "-" for name in shown] for cells in table), title)
        meaning = f" Chance: that on that day {describe_criteria(criteria)}." if "Chance" in shown else ""
        note(f"\nRanges are {percent(criteria.level)}.{meaning}")
    else:
        print_records(pd.DataFrame(rows), output)
    note("\n".join(map(readable, notes)))


def _cells(row: dict[str, Any]) -> dict[str, str]:
    def figure(name: str) -> str:
        median = row[f"{name}_median"]
        return "" if median is None else f"{number(median)} ({span(row[f'{name}_low'], row[f'{name}_high'])})"

    def amount(name: str) -> str:
        return "" if row[name] is None else number(row[name])

    return {
        "Plan": row["plan"],
        "Ship on": str(row["end"]),
        "Hours a week": amount("hours_per_week"),
        "Fixes a week": amount("fixes_per_week"),
        "Further defects": figure("further"),
        "Open then": figure("open"),
        f"Field, {row['field_weeks']} weeks": figure("field"),
        "Chance": "" if row["probability"] is None else chance(row["probability"]),
    }
