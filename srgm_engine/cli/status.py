"""`srgm status`."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.options import ConfigOption, ReleasesOption
from srgm_engine.cli.output import Format, FormatOption, note_to_fit, print_records
from srgm_engine.cli.status_table import print_reports, print_status
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.errors import InputError, SrgmError, near_miss
from srgm_engine.wording.formats import counted, in_a_row, readable

if TYPE_CHECKING:
    from srgm_engine.config.settings import Settings
    from srgm_engine.tables.runs import Run
    from srgm_engine.tables.views import ReleaseStatus

_UNITS = {"s": "seconds", "m": "minutes", "h": "hours", "": "hours", "d": "days"}


def status(
    config: ConfigOption = DEFAULT_CONFIG,
    output: FormatOption = Format.table,
    project: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this project. Can be repeated.")
    ] = None,
    release: ReleasesOption = None,
    show_all: Annotated[bool, typer.Option("--all", help="Show small and finished releases too.")] = False,
    max_age: Annotated[
        str | None,
        typer.Option(
            metavar="AGE",
            help="For monitors: exit with 1 if any release was last published longer ago than this, "
            "such as 26h, 90m or 2d, if the last run failed, or if an alert is undelivered.",
        ),
    ] = None,
) -> None:
    """Show the decision on each release.

    They come by project, with the largest risk first. JSON and CSV list small and finished releases too.
    With --release, it also gives the reasons, and names the reports that block it.
    """
    from srgm_engine.publish.status import read_status
    from srgm_flows.settings import load_settings

    limit = duration(max_age) if max_age else None
    settings = load_settings(config)
    rows, columns, last_run = read_status(settings.warehouse)
    rows = _chosen(rows, project or (), release or ())
    if output is Format.table:
        print_status(settings, [row.release_id for row in rows], folds=not (show_all or release))
        if release:
            print_reports(settings, rows)
    else:
        import pandas as pd

        print_records(pd.DataFrame(map(vars, rows), columns=columns, dtype=object), output)
    if last_run and last_run.error:
        note_to_fit(readable(f"The last run ({last_run.status}): {last_run.error}"))
    troubles = list(_troubles(rows, last_run, settings))
    if limit is None:
        for trouble in troubles:
            note_to_fit(trouble)
    elif troubles := [*troubles, *_staleness(rows, limit, str(max_age))]:
        raise SrgmError(" ".join(troubles))


def _chosen(
    rows: list["ReleaseStatus"], projects: Sequence[str], releases: Sequence[str]
) -> list["ReleaseStatus"]:
    if projects:
        known = {row.project.casefold(): row.project for row in rows if row.project}
        for name in projects:
            if name.casefold() not in known:
                listed = (
                    f"Its projects are {in_a_row(sorted(known.values()))}."
                    if known
                    else "It has no projects."
                )
                hint = near_miss(name, known.values()) or listed
                raise InputError(readable(f"The warehouse has no project {name}. {hint}"))
        rows = [row for row in rows if (row.project or "").casefold() in map(str.casefold, projects)]
    names = [row.release_id for row in rows]
    for name in releases:
        if name not in names:
            place = "That project" if projects else "The warehouse"
            hint = near_miss(name, names) or "`srgm status --all` lists them."
            raise InputError(readable(f"{place} has no release {name}. {hint}"))
    return [row for row in rows if not releases or row.release_id in releases]


def duration(text: str) -> timedelta:
    if not (parts := re.fullmatch(r"\s*(\d{1,6}(?:\.\d+)?)\s*([smhd]?)\s*", text.lower())):
        raise InputError(f"--max-age {text} is no length of time. Write it like 26h, 90m or 2d.")
    return timedelta(**{_UNITS[parts[2]]: float(parts[1])})


def is_older(row: "ReleaseStatus", limit: timedelta) -> bool:
    return row.published_at is None or row.published_at < datetime.now(UTC) - limit


def _troubles(rows: Sequence["ReleaseStatus"], last_run: "Run | None", settings: "Settings") -> Iterator[str]:
    from srgm_engine.alert.unsent import unsent_notices
    from srgm_engine.publish.status import count_undelivered
    from srgm_engine.publish.unrecorded import UNRECORDED, FailureMarker

    is_running = last_run is not None and last_run.status == "running"
    if last_run and is_running:
        age = datetime.now(UTC) - last_run.started_at.replace(tzinfo=UTC)
        if age > timedelta(minutes=settings.run.deadline_minutes):
            is_running = False
            yield "The last run has died or hangs: it is past its deadline."
    elif last_run and last_run.status in ("failed", "abandoned"):
        yield "The last run failed."
    elif withdrawn := sum(row.ship_reason == "out_of_date" and not row.error for row in rows):
        yield f"The decision on {counted(withdrawn, 'release')} is out of date. Run all releases again."
    if FailureMarker(settings).left_at():
        yield f"A run failed. {UNRECORDED}"
    if failed := sum(bool(row.error) for row in rows):
        yield f"{counted(failed, 'release')} failed."
    # A run stores its alerts some seconds before it sends them.
    if not is_running and (waiting := count_undelivered(settings.warehouse)):
        yield f"Undelivered: {counted(waiting, 'alert')}; see last_error in alert_deliveries."
    if unsent := len(unsent_notices(settings.alerts.outbox)):
        yield f"Undelivered: {counted(unsent, 'notice')} to the operator, in {settings.alerts.outbox}."


def _staleness(rows: Sequence["ReleaseStatus"], limit: timedelta, limit_text: str) -> Iterator[str]:
    if not rows:
        yield "Nothing is published."
    if stale := [row.release_id for row in rows if is_older(row, limit)]:
        names = ", ".join(stale[:5]) + (", ..." if len(stale) > 5 else "")
        yield f"{len(stale)} of {len(rows)} releases were not published in the last {limit_text}: {names}"
