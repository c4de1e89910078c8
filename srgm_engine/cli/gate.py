"""`srgm gate`."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.gate_formats import Answer, GateFormat, print_answer
from srgm_engine.cli.options import ConfigOption
from srgm_engine.cli.status import duration, is_older
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import near_miss
from srgm_engine.wording.formats import open_counts
from srgm_engine.wording.labels import decision_in_words

if TYPE_CHECKING:
    from srgm_engine.config.settings import Settings
    from srgm_engine.publish.status import Standing

# The clocks of the machine that runs and of the one that asks may differ by this much.
_CLOCK_SKEW = timedelta(minutes=5)


def gate(
    release: Annotated[
        str, typer.Argument(metavar="RELEASE", help="As `srgm status` names it.", show_default=False)
    ],
    config: ConfigOption = DEFAULT_CONFIG,
    max_age: Annotated[
        str, typer.Option(metavar="AGE", help="How old the decision may be, such as 90m or 2d.")
    ] = "26h",
    output: Annotated[
        GateFormat,
        typer.Option("--format", help="json for a pipeline, markdown for a pull request's summary."),
    ] = GateFormat.text,
) -> None:
    """Exit with 0 only if a release is ready to ship.

    It shows the decision that the last run stored. If that is not ready, or is out of date, it prints the
    reasons and the reports that block it, and exits with 1. It reads only the warehouse.
    """
    from srgm_engine.publish.connection import reading
    from srgm_engine.publish.listings import read_listings
    from srgm_engine.publish.status import read_standing, release_ids
    from srgm_flows.settings import load_settings

    duration(max_age)
    settings = load_settings(config)
    with reading(settings.warehouse) as connection:
        if standing := read_standing(connection, release):
            listing = read_listings(connection, [release], output.most_reports)[release]
            answer = _answer(standing, settings, max_age)._replace(listing=listing)
        else:
            hint = near_miss(release, release_ids(connection)) or "`srgm status` lists them."
            answer = Answer(release, False, None, [f"The warehouse has no such release. {hint}"])
    print_answer(answer, output)
    if not answer.is_ready:
        raise typer.Exit(1)


def _answer(standing: "Standing", settings: "Settings", max_age: str) -> Answer:
    status, out_of_date = standing.status, list(_out_of_date(standing, settings, max_age))
    reasons = (status.decision_reasons or "").splitlines()
    if status.is_ready and out_of_date:
        return Answer(status.release_id, False, None, out_of_date, status)
    if status.is_ready:
        reasons.append(f"Open: {open_counts(status.open_defects, status.open_critical)}.")
    elif (
        status.decision == "no_criteria"
        and status.ship_reason != "worse_than_past"
        and not settings.tracker.is_by_date
    ):
        reasons.append(
            f"Without criteria of its own it must pass the default ones, and it does not. {status.ship_note}"
        )
    return Answer(
        status.release_id, bool(status.is_ready), decision_in_words(status), [*reasons, *out_of_date], status
    )


def _out_of_date(standing: "Standing", settings: "Settings", max_age: str) -> Iterator[str]:
    """What the run could not know: its result's age, an edit of the criteria, and what later runs did."""
    from srgm_engine.publish.unrecorded import UNRECORDED, FailureMarker

    status, later = standing.status, standing.unpublished_run
    yield from _age(standing, settings.calendar.today(), max_age)
    if status.criteria_settings not in (None, settings.criteria_as_json(status.release_id)):
        yield "The criteria have changed since it was decided. Use `srgm run`."
    if later and later.status == "running":
        yield (
            f"A run that started at {later.started_at:%Y-%m-%d %H:%M} UTC has not published. "
            "Wait for it or, if it has died or hangs, use `srgm run`."
        )
    elif later and status.ship_reason != "out_of_date":
        yield f"A later run published nothing: {later.error}"
    if FailureMarker(settings).left_at():
        yield f"A later run published nothing: {UNRECORDED}"


def _age(standing: "Standing", today: date, max_age: str) -> Iterator[str]:
    status, limit = standing.status, duration(max_age)
    if is_older(status, limit):
        yield f"It was not published in the last {max_age}. Use `srgm run`."
    elif status.published_at and status.published_at > datetime.now(UTC) + _CLOCK_SKEW:
        yield f"It was published in the future, at {status.published_at:%Y-%m-%d %H:%M} UTC. Check the clock."
    if status.as_of is None:
        return
    # A run on a past day saw nothing of that day, nor of any since, so all those days count towards its age.
    days_unseen = (today - status.as_of).days + 1
    ran_on = (standing.run and standing.run.started_on) or today
    is_too_old = (
        timedelta(days=days_unseen) > limit if status.as_of < ran_on else status.as_of < today - limit
    )
    if is_too_old or status.as_of > min(today, ran_on):
        yield f"Its figures are as of {status.as_of}, and today is {today}. Use `srgm run` without --as-of."
