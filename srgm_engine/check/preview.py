"""Goes through a run as far as the weekly counts, writes nothing, and gathers what a user should look at."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import pandas as pd

from srgm_engine.check.probes import Probe, probe_outputs, probe_sources
from srgm_engine.check.vocabulary import Words, find_words
from srgm_engine.classify.stage import Classified, classify
from srgm_engine.config.settings import Settings
from srgm_engine.errors import InputError, SrgmError, near_miss
from srgm_engine.extract.columns import REPORTS, SourceTable
from srgm_engine.extract.rows import Rows
from srgm_engine.extract.stage import check_rows
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.stage import Grouped, group
from srgm_engine.publish.row_counts import data_issues, row_counts


class Release(NamedTuple):
    release_id: str
    phase: str
    start: date | None
    end: date | None
    planned_end: date | None
    weeks: int
    reports: int
    # These count the reports from testing whose severity is counted.
    defects: int
    pending: int
    field_reports: int
    backlog: Backlog
    hours: float
    time_basis: str | None


class Tally(NamedTuple):
    source: str
    outcome: str
    rows: int
    example: str = ""


@dataclass(frozen=True)
class Preview:
    releases: Sequence[Release]
    # For each source: the rows read, those used, and those left out for each cause.
    accounts: Sequence[Tally]
    # Data issues that leave no row out.
    doubts: Sequence[Tally]
    warnings: Sequence[str]
    errors: Sequence[SrgmError]


@dataclass(frozen=True)
class Findings:
    probes: Sequence[Probe]
    survey: Sequence[str]
    sources: Sequence[Rows]
    words: Words | None
    preview: Preview | None
    # What would make a run, or one of its releases, fail.
    errors: Sequence[SrgmError]


def check_all(settings: Settings, send_test: bool = False) -> Findings:
    sources, read, survey = probe_sources(settings)
    reports = read.get(REPORTS)
    probes = [*sources, *probe_outputs(settings, send_test)]
    errors = [probe.error for probe in probes if probe.error]
    words = find_words(reports, settings.tracker.preset, settings.classify) if reports else None
    preview = None
    if not any(probe.error for probe in sources):
        try:
            preview = _preview({table: rows.copy() for table, rows in read.items()}, settings)
            errors += preview.errors
        except SrgmError as error:
            errors.append(error)
    return Findings(probes, survey, list(read.values()), words, preview, errors)


def _preview(read: Mapping[SourceTable, Rows], settings: Settings) -> Preview:
    today = settings.calendar.today()
    tracker = check_rows(read, settings.tracker, settings.calendar.timezone, today)
    classified = classify(tracker, settings, today, is_now=True)
    grouped = group(classified, settings)
    issues = data_issues(tracker, classified, grouped, settings)

    examples = {(each.source, each.outcome): each.example for each in _tallies(issues[issues["excluded"]])}
    counts = row_counts(classified, grouped, issues)
    accounts = []
    for source in ("problem_reports", "test_hours", "releases"):
        own = counts[counts["source"] == source]
        outcomes = dict(zip(own["outcome"], own["row_count"], strict=True))
        accounts += [
            Tally(source, "read", tracker.rows_read[source]),
            Tally(source, "used", outcomes.pop("used")),
        ]
        accounts += [
            Tally(source, f"excluded: {cause}", rows, examples.get((source, cause), ""))
            for cause, rows in outcomes.items()
        ]
    releases = list(_releases(classified, grouped, settings))
    return Preview(
        releases,
        accounts,
        doubts=_tallies(issues[~issues["excluded"] & (issues["source"] != "configuration")]),
        warnings=[*filter(None, [tracker.cap_warning]), *_warnings(releases, grouped, settings)],
        errors=[
            InputError(f'Release "{each.release_id}": {each.error}')
            for each in classified.snapshot.timelines
            if each.error
        ],
    )


def _tallies(issues: pd.DataFrame) -> list[Tally]:
    return [
        Tally(str(source), str(problem), len(rows), f"{rows['source_id'].iloc[0]}: {rows['detail'].iloc[0]}")
        for (source, problem), rows in issues.groupby(["source", "problem"])
    ]


def _releases(classified: Classified, grouped: Grouped, settings: Settings) -> Iterator[Release]:
    reports, timelines = classified.reports, classified.snapshot.timelines
    weekly = grouped.weekly_metrics.groupby("release_id")[["defects", "pending", "hours"]].sum()
    totals = weekly.reindex([each.release_id for each in timelines], fill_value=0).to_numpy()
    found = reports["release_id"].value_counts()
    in_field = reports.loc[reports["period"] == "field", "release_id"].value_counts()
    for timeline, (defects, pending, hours) in zip(timelines, totals, strict=True):
        name = timeline.release_id
        series = grouped.series.get(name)
        yield Release(
            name,
            timeline.phase,
            start=timeline.qa_start,
            end=timeline.finished_on or timeline.facts.qa_end,
            planned_end=timeline.facts.planned_end,
            weeks=timeline.weeks,
            reports=int(found.get(name, 0)),
            defects=int(defects),
            pending=int(pending),
            field_reports=int(in_field.get(name, 0)),
            backlog=grouped.backlogs[name],
            hours=float(hours),
            time_basis=series.usable_basis(settings.fit_for(name).time_basis) if series else None,
        )


def _warnings(releases: Sequence[Release], grouped: Grouped, settings: Settings) -> Iterator[str]:
    names = [release.release_id for release in releases]
    for name in settings.releases:
        if name not in names:
            hint = near_miss(name, names)
            yield f'[releases."{name}"] matches no release, so it has no effect. {hint}'.strip()
    if not any(release.reports for release in releases):
        yield "No report is usable, so a run would have nothing to fit. Check the preset, query or file."
    for name, series in grouped.series.items():
        if series.has_too_few_logs and settings.fit_for(name).time_basis != "calendar":
            yield (
                f'Release "{name}" is fitted on calendar time, as {series.reports @ series.unlogged:,.0f} '
                f"of its {series.reports.sum():,.0f} counted reports are from gaps in its logs. Log the "
                f'missing hours, or set time_basis = "calendar" under [releases."{name}"].'
            )
