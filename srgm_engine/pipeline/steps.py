"""The steps from the tracker to the decisions and their changes, which the commands share."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from srgm_engine.assign.stage import assign
from srgm_engine.assign.tracker import Tracker
from srgm_engine.changes.published import Published
from srgm_engine.changes.settings_edits import headline_only, moved_by_settings
from srgm_engine.changes.stage import Changes, find_changes
from srgm_engine.classify.stage import Classified, classify, classify_projects
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.gaps import GapFinder
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.stage import Decided, decide_releases
from srgm_engine.extract.extracted import Extracted
from srgm_engine.fit.headline import Headline, headlines_of
from srgm_engine.fit.stage import fit_releases
from srgm_engine.forecast.archive import Archive
from srgm_engine.forecast.blockers import RatesOf
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.forecast.stage import forecast_untested
from srgm_engine.group.projects import group_projects
from srgm_engine.group.stage import Grouped, group
from srgm_engine.pipeline import guards
from srgm_engine.pipeline.fitting import ReleaseJob, fit_all, plan_jobs
from srgm_engine.pipeline.reading import last_record, read_tracker
from srgm_engine.runtime.cores import side_by_side
from srgm_engine.runtime.memory import release_unused_memory
from srgm_engine.runtime.runner import Runner
from srgm_engine.tables.forecasts import Spike, StoredForecast


@dataclass(frozen=True)
class Night:
    """One day's view of the tracker, and the fits that it calls for."""

    as_of: date
    # Whether it sees the tracker as it is now, rather than as that day began.
    is_now: bool
    extracted: Extracted
    classified: Classified
    grouped: Grouped
    # The releases in scope, and the jobs of those whose testing has a start.
    timelines: Mapping[str, Timeline]
    jobs: Mapping[str, ReleaseJob]
    # The forecasts of the others, which cost too little to be stored.
    untested: Mapping[str, ReleaseForecast]
    closing_rates: RatesOf

    @property
    def tracker(self) -> Tracker:
        return self.grouped.projects.assigned.by_release

    def changed_since(self, published: Mapping[str, Published]) -> list[str]:
        return [
            release_id
            for release_id, job in self.jobs.items()
            if release_id not in published or published[release_id].summary.fit_digest != job.fit_digest
        ]

    def gap_finder(self, memory: Memory, settings: Settings) -> GapFinder:
        return GapFinder(self.classified, self.grouped, memory, settings)


@dataclass(frozen=True)
class Fits:
    """What was fitted and forecast tonight."""

    tables: Mapping[str, pd.DataFrame]
    headlines: Mapping[str, Headline]
    # The cause, by release.
    failures: Mapping[str, str]


def into_weeks(
    extracted: Extracted, settings: Settings, as_of: date, runner: Runner, *, is_now: bool
) -> tuple[Classified, Grouped]:
    """Assigns, classifies and groups the reports, both by release and by project."""
    assigned = runner.step("assign", lambda: assign(extracted, settings, as_of))
    release_unused_memory()

    def classify_both() -> tuple[Classified, Classified]:
        return side_by_side(
            lambda: classify(assigned.by_release, settings, as_of, is_now=is_now),
            lambda: classify_projects(assigned, settings, as_of, is_now=is_now),
        )

    classified, whole = runner.step("classify", classify_both)
    release_unused_memory()
    return classified, runner.step(
        "group", lambda: group(classified, group_projects(assigned, whole, settings), settings)
    )


def prepare(
    extracted: Extracted,
    settings: Settings,
    as_of: date,
    only: Collection[str],
    runner: Runner,
    *,
    is_now: bool = False,
) -> Night:
    """`only` limits the releases in scope. All are still classified: duplicates and stages cross releases."""
    classified, grouped = into_weeks(extracted, settings, as_of, runner, is_now=is_now)
    snapshot = classified.snapshot
    timelines = {each.release_id: each for each in snapshot.timelines if not only or each.release_id in only}
    release_unused_memory()
    archive, rates_of = Archive(grouped, snapshot, settings), RatesOf(grouped.projects)
    jobs = runner.step("plan", lambda: plan_jobs(grouped, timelines, snapshot, archive, rates_of, settings))
    untested = {
        name: forecast_untested(each, archive, settings.criteria_for(name))
        for name, each in timelines.items()
        if name not in grouped.series and not each.error
    }
    return Night(as_of, is_now, extracted, classified, grouped, timelines, jobs, untested, rates_of)


def look_at(settings: Settings, as_of: date | None, only: Collection[str]) -> Night:
    """The tracker now, or as a day began, for commands that publish no fits."""
    day, runner = as_of or settings.calendar.today(), Runner(settings.run)
    guards.refuse_future(day, settings.calendar.today())
    extracted = read_tracker(settings, runner, last_record(settings), keeps_copy=False).extracted
    night = prepare(extracted, settings, day, only, runner, is_now=as_of is None)
    guards.refuse_unknown_releases(only, night.grouped.backlogs)
    return night


def fit_and_forecast(night: Night, release_ids: Collection[str], runner: Runner) -> Fits:
    fitted = fit_all([night.jobs[name] for name in release_ids], runner)
    failures = {name: each.error for name, each in night.timelines.items() if each.error} | dict(
        fitted.failures
    )
    refitted = {name: night.jobs[name].fit for name in release_ids if name not in failures}
    return Fits(fitted.tables, headlines_of(refitted, fitted.tables["predictions"]), failures)


def decide_all(
    night: Night, fits: Fits, stored: Mapping[str, str], memory: Memory, settings: Settings
) -> Decided:
    """`stored` are the forecasts of earlier nights, which hold for the releases that were not refitted."""
    new = fits.tables[StoredForecast.name]
    texts = {**stored, **dict(zip(new["release_id"], new["forecast"], strict=True))}
    sound = {name: each for name, each in night.timelines.items() if name not in fits.failures}
    forecasts = {name: ReleaseForecast.from_json(texts[name]) for name in sound.keys() & night.jobs.keys()}
    gaps = night.gap_finder(memory, settings)
    return decide_releases(
        sound, {**night.untested, **forecasts}, night.grouped, gaps, night.closing_rates, settings
    )


def compare_with(
    published: Mapping[str, Published], night: Night, fits: Fits, decided: Decided, settings: Settings
) -> Changes:
    def replay(old: Settings, names: Collection[str]) -> dict[str, Headline]:
        jobs = prepare(
            night.extracted, headline_only(old), night.as_of, names, Runner(old.run), is_now=night.is_now
        ).jobs
        again = {name: job.fit for name, job in jobs.items()}
        return headlines_of(again, fit_releases(list(again.values()))["predictions"])

    edited = {
        name: each
        for name, each in fits.headlines.items()
        if (before := published.get(name))
        and before.summary.week
        and before.summary.settings_digest != night.jobs[name].settings_digest
    }
    # By date, a release gets other weeks whenever the ship day before it moves, which is no news about it.
    restarted = {
        name
        for name in fits.headlines.keys() & published.keys()
        if settings.tracker.is_by_date
        and published[name].summary.qa_start not in (None, night.timelines[name].qa_start)
    }
    return find_changes(
        [night.timelines[name] for name in decided.rows],
        night.grouped,
        fits.headlines,
        Spike.rows(fits.tables[Spike.name]),
        decided,
        published,
        edited=edited.keys() | restarted,
        moved_by_settings=moved_by_settings(edited, published, settings, replay) | restarted,
        as_of=night.as_of,
        settings=settings,
    )
