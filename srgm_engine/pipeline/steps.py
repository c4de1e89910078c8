"""The steps from the tracker to judged fits, which a nightly run and a backfill share."""

import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date

import pyarrow as pa

from srgm_engine.changes.published import Published
from srgm_engine.changes.settings_edits import headline_only, moved_by_settings
from srgm_engine.changes.stage import Judged, judge_releases
from srgm_engine.classify.stage import Classified, classify
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.rows import Reading
from srgm_engine.extract.stage import extract
from srgm_engine.extract.tracker import Tracker
from srgm_engine.fit.headline import Headline, judge_headlines
from srgm_engine.fit.stage import fit_releases
from srgm_engine.forecast.history import Archive
from srgm_engine.group.stage import Grouped, group
from srgm_engine.pipeline import guards
from srgm_engine.pipeline.completeness import Completeness
from srgm_engine.pipeline.fitting import Fitted, ReleaseJob, fit_all, plan_jobs
from srgm_engine.runtime.runner import Runner


@dataclass(frozen=True)
class Night:
    """One day's view of the tracker, and the fits that it calls for."""

    as_of: date
    tracker: Tracker
    classified: Classified
    grouped: Grouped
    # The releases in scope, and the jobs of those whose testing has a start.
    timelines: Mapping[str, Timeline]
    jobs: Mapping[str, ReleaseJob]
    completeness: Completeness

    def changed_since(self, published: Mapping[str, Published]) -> list[str]:
        return [
            release_id
            for release_id, job in self.jobs.items()
            if published.get(release_id, Published()).summary.fit_digest != job.fit_digest
        ]


@dataclass(frozen=True)
class Outcome:
    refitted: Collection[str]
    fitted: Fitted
    judged: Judged
    # The cause, by release.
    failures: Mapping[str, str]


def read_tracker(
    settings: Settings, runner: Runner, *, keeps_copy: bool = True, full: bool = False
) -> Tracker:
    calendar, reading = settings.calendar, Reading(runner.settings, runner.deadline, keeps_copy)
    if full:
        reading = replace(reading, not_before=time.time())
    return runner.step(
        "extract",
        lambda: extract(settings.tracker, calendar.timezone, calendar.today(), reading),
        talks_to_server=True,
    )


def prepare(
    tracker: Tracker,
    settings: Settings,
    as_of: date,
    only: Collection[str],
    published: Mapping[str, Published],
    runner: Runner,
) -> Night:
    """`only` limits the releases in scope. All are still classified: duplicates and stages cross releases.

    Rows that are gone since `published` are missed.
    """
    classified = runner.step("classify", lambda: classify(tracker, settings, as_of))
    grouped = runner.step("group", lambda: group(classified, settings))
    timelines = {
        each.release_id: each for each in classified.snapshot.timelines if not only or each.release_id in only
    }
    # Arrow would keep the memory of the reading and classifying, beside that of the workers.
    pa.default_memory_pool().release_unused()
    completeness = runner.step("plan", lambda: Completeness.of(tracker, classified, settings, published))
    archive = Archive(grouped, tracker.projects, settings, as_of)
    jobs = runner.step("plan", lambda: plan_jobs(grouped, timelines, completeness, archive, settings, as_of))
    return Night(as_of, tracker, classified, grouped, timelines, jobs, completeness)


def look_at(settings: Settings, as_of: date, only: Collection[str]) -> Night:
    """The tracker on one day, for commands that publish no fits."""
    guards.refuse_future(as_of, settings.calendar.today())
    runner = Runner(settings.run)
    tracker = read_tracker(settings, runner, keeps_copy=False)
    guards.refuse_unknown_releases(only, set(tracker.releases["release_id"]))
    return prepare(tracker, settings, as_of, only, {}, runner)


def fit_and_judge(
    night: Night,
    release_ids: Collection[str],
    published: Mapping[str, Published],
    settings: Settings,
    runner: Runner,
) -> Outcome:
    fitted = runner.step("fit", lambda: fit_all([night.jobs[name] for name in release_ids], runner))
    failures = {name: each.error for name, each in night.timelines.items() if each.error} | dict(
        fitted.failures
    )
    refitted = {name: night.jobs[name].fit for name in release_ids if name not in failures}

    def replay(old: Settings, names: Collection[str]) -> dict[str, Headline]:
        jobs = prepare(night.tracker, headline_only(old), night.as_of, names, {}, Runner(old.run)).jobs
        fits = {name: job.fit for name, job in jobs.items()}
        return judge_headlines(fits, fit_releases(list(fits.values()))["predictions"])

    def judge() -> Judged:
        headlines = judge_headlines(refitted, fitted.tables["predictions"])
        edited = {
            name: each
            for name, each in headlines.items()
            if (before := published.get(name))
            and before.summary.week
            and before.summary.settings_digest != night.jobs[name].settings_digest
        }
        return judge_releases(
            [night.timelines[name] for name in night.jobs if name not in failures],
            night.grouped,
            headlines,
            fitted.tables,
            published,
            edited=edited,
            moved_by_settings=moved_by_settings(edited, published, settings, replay),
            as_of=night.as_of,
            stale_days=settings.alerts.stale_days,
        )

    return Outcome(refitted.keys(), fitted, runner.step("judge", judge), failures)
