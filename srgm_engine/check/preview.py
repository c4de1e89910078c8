"""Goes through a run as far as the weekly counts, writes nothing, and gathers what a user should look at."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import pandas as pd

from srgm_engine.assign.tracker import Tracker
from srgm_engine.check.assigning import ProjectFacts, advice_on_assigning, project_facts
from srgm_engine.check.probes import Probe, probe_outputs, probe_sources
from srgm_engine.check.vocabulary import Words, find_words
from srgm_engine.classify.stage import Classified
from srgm_engine.config.settings import Settings
from srgm_engine.decide.source_record import SourceRecord
from srgm_engine.errors import InputError, SrgmError, near_miss
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.extracted import Extracted
from srgm_engine.extract.rows import Rows
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.stage import Grouped
from srgm_engine.guess.question import as_message
from srgm_engine.pipeline.reading import examine, last_record
from srgm_engine.pipeline.steps import into_weeks
from srgm_engine.publish.row_counts import data_issues, row_counts
from srgm_engine.runtime.runner import Runner
from srgm_engine.wording.formats import release_title

_IN_NO_RELEASE = ("no_version", "unknown_release", "stray_date", "no_project")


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
    projects: Sequence[ProjectFacts]
    # For each source: the reports or rows read, those used, and those left out for each cause.
    accounts: Sequence[Tally]
    # Data issues that leave no row out.
    doubts: Sequence[Tally]
    warnings: Sequence[str]
    # What would serve better, although a run would be right as it is.
    advice: Sequence[str]
    errors: Sequence[SrgmError]


@dataclass(frozen=True)
class Findings:
    probes: Sequence[Probe]
    survey: Sequence[str]
    sources: Sequence[Rows]
    words: Words | None
    preview: Preview | None
    # What a run would doubt without stopping, with the lines to paste.
    questions: str
    # What would make a run, or one of its releases, fail.
    errors: Sequence[SrgmError]


def check_all(settings: Settings, send_test: bool) -> Findings:
    last = last_record(settings)
    sources, read, survey = probe_sources(settings, (last or SourceRecord()).last_reading)
    reports = read.get(REPORTS)
    probes = [*sources, *probe_outputs(settings, send_test)]
    errors = [probe.error for probe in probes if probe.error]
    words = find_words(reports, settings.tracker.preset, settings.classify) if reports else None
    preview, questions = None, ""
    if not any(probe.error for probe in sources):
        try:
            found = examine({table: rows.copy() for table, rows in read.items()}, settings, last)
            # An unknown status is among the words to paste already.
            unknown = {each.text for each in words.statuses if each.is_unknown} if words else set()
            others = [
                x for x in found.questions if x.problem != "doubtful_status" or x.subject not in unknown
            ]
            questions = as_message(others, settings.tracker)
            preview = _preview(found.extracted, settings)
            errors += preview.errors
        except SrgmError as error:
            errors.append(error)
    return Findings(probes, survey, list(read.values()), words, preview, questions, errors)


def _preview(extracted: Extracted, settings: Settings) -> Preview:
    today = settings.calendar.today()
    classified, grouped = into_weeks(extracted, settings, today, Runner(settings.run), is_now=True)
    tracker = grouped.projects.assigned.by_release
    issues = data_issues(tracker, classified, grouped, settings)

    examples = {(each.source, each.outcome): each.example for each in _tallies(issues[issues["excluded"]])}
    counts, accounts = row_counts(classified, grouped, issues), []
    for source in ("problem_reports", "test_hours", "releases"):
        own = counts[counts["source"] == source]
        outcomes = dict(zip(own["outcome"], own["row_count"], strict=True))
        if source == "problem_reports":
            outcomes = _outcomes_of_reports(extracted, tracker, classified.snapshot.cutoff)
        accounts += [
            Tally(source, "read", sum(outcomes.values())),
            Tally(source, "used", outcomes.pop("used")),
        ]
        accounts += [
            Tally(source, f"excluded: {cause}", rows, examples.get((source, cause), ""))
            for cause, rows in sorted(outcomes.items())
        ]
    releases = list(_releases(classified, grouped, settings))
    return Preview(
        releases,
        list(project_facts(grouped.projects, classified.snapshot)),
        accounts,
        doubts=_tallies(issues[~issues["excluded"] & (issues["source"] != "configuration")]),
        warnings=[
            *filter(None, [tracker.source.cap_warning]),
            *(f"No release counts as ready: {each}" for each in tracker.source.changes),
            *_warnings(releases, grouped, settings),
            *_unused_waivers(grouped),
            *issues.loc[issues["problem"] == "unknown_customer_source", "detail"],
        ],
        advice=[
            *advice_on_assigning(extracted, classified.snapshot, settings),
            *_advice_on_customers(extracted, settings),
        ],
        errors=[
            InputError(f'Release "{each.release_id}": {each.error}')
            for each in classified.snapshot.timelines
            if each.error
        ],
    )


def _outcomes_of_reports(extracted: Extracted, tracker: Tracker, cutoff: date) -> dict[str, int]:
    """Each report counts once, and as used if any release has it."""
    key, issues = ["report_id", "reported_at"], tracker.issues
    aside = (
        tracker.set_aside[key]
        .drop_duplicates()
        .merge(tracker.reports[key].drop_duplicates(), "left", indicator=True)
    )
    is_cause = (
        (issues["source"] == "problem_reports") & issues["excluded"] & issues["problem"].isin(_IN_NO_RELEASE)
    )
    causes = issues[is_cause].drop_duplicates("source_id").set_index("source_id")["problem"]
    in_no_release = Counter(aside.loc[aside["_merge"] == "left_only", "report_id"].map(causes).dropna())
    later = len(
        tracker.reports.loc[tracker.reports["reported_at"] >= pd.Timestamp(cutoff), key].drop_duplicates()
    )
    used = len(extracted.reports) - in_no_release.total() - later
    return {"used": used, **(Counter(extracted.left_out) + in_no_release + Counter(after_as_of=later))}


def _advice_on_customers(extracted: Extracted, settings: Settings) -> Iterator[str]:
    counts = extracted.reports["found_by"].value_counts()
    if len(counts) and not settings.classify.customer_sources:
        commonest = ", ".join(f'"{value}" ({count:,})' for value, count in counts.head(8).items())
        yield (
            "found_by is read, but has no effect until customer_sources under [classify] lists the values "
            f"that mean a customer. The commonest are {commonest}."
        )


def _unused_waivers(grouped: Grouped) -> list[str]:
    unused = grouped.reports.issues
    return [
        f"{release_title(name)}: {detail}"
        for name, detail in zip(unused["release_id"], unused["detail"], strict=True)
    ]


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
