"""`srgm gate`."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.options import ConfigOption
from srgm_engine.cli.output import say
from srgm_engine.cli.status import duration, is_older
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import near_miss
from srgm_engine.wording.criteria import describe_criteria
from srgm_engine.wording.formats import open_counts, readable

if TYPE_CHECKING:
    from srgm_engine.tables.views import ReleaseStatus


def gate(
    release: Annotated[
        str, typer.Argument(metavar="RELEASE", help="As `srgm status` names it.", show_default=False)
    ],
    config: ConfigOption = DEFAULT_CONFIG,
    max_age: Annotated[
        str, typer.Option(metavar="AGE", help="How long ago it may have been published, such as 90m or 2d.")
    ] = "26h",
) -> None:
    """Exit with 0 only if a release is ready to ship.

    Ready means that its criteria are met, on fresh data. Otherwise it prints the reasons, and exits with 1.
    It reads only the warehouse.
    """
    from srgm_engine.publish.status import read_status
    from srgm_flows.settings import load_settings

    limit, settings = duration(max_age), load_settings(config)
    rows, _, last_run = read_status(settings.warehouse)
    by_name = {row.release_id: row for row in rows}
    if (row := by_name.get(release)) is None:
        reasons = [
            f"The warehouse has no such release. {near_miss(release, by_name) or '`srgm status` lists them.'}"
        ]
    else:
        reasons = [] if row.ship_verdict == "met" else [row.ship_note or "It has no verdict yet."]
        if row.ship_verdict and row.ship_criteria != describe_criteria(settings.criteria_for(release)):
            reasons.append("The criteria have changed since it was judged. Use `srgm run`.")
        if is_older(row, limit):
            reasons.append(f"It was not published in the last {max_age}. Use `srgm run`.")
        reasons += _not_fresh(row, settings.calendar.today() - limit, timedelta(settings.alerts.stale_days))
    if last_run and last_run.ended_unpublished:
        reasons.append(f"The last run published nothing: {last_run.error}")
    if row is None or reasons:
        say("\n".join(map(readable, [f"Release {release} is not ready.", *reasons])))
        raise typer.Exit(1)
    still_open = open_counts(row.open_defects, row.open_critical)
    say(readable(f"Release {release} is ready, as of {row.as_of}. {row.ship_note} Open: {still_open}."))


def _not_fresh(row: "ReleaseStatus", oldest: date, stale: timedelta) -> Iterator[str]:
    if row.error:
        yield f"The last run failed on it: {row.error}"
    if row.data_problem:
        yield row.data_problem
    if row.as_of is None:
        return
    if row.as_of < oldest:
        yield f"Its figures are as of {row.as_of}. Use `srgm run` without --as-of."
    due = min(row.as_of, row.qa_end or date.max) - stale
    if (row.reports_seen_on or date.min) < due:
        yield (
            f"No report in the source has been filed or changed since {row.reports_seen_on}. "
            "If that is right, set complete_through under [tracker]."
        )
    elif row.phase != "ended" and (row.last_data_on or date.min) < due:
        yield f"It has had no report or log since {row.last_data_on}. If testing is over, set its qa_end."
