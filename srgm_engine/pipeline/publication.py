"""Works out which rows of the warehouse a night's results replace."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from srgm_engine.changes.published import Published
from srgm_engine.changes.settings_edits import as_stored
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.pipeline.steps import Night, Outcome
from srgm_engine.publish.row_counts import data_issues, row_counts, row_totals
from srgm_engine.publish.stage import Publication, Replacement
from srgm_engine.publish.warehouse import now
from srgm_engine.runtime.digest import digests_by_release
from srgm_engine.tables.releases import ReleaseSummary


def assemble(
    night: Night,
    outcome: Outcome,
    published: Mapping[str, Published],
    settings: Settings,
    *,
    run_id: str,
    all_releases: bool,
    full: bool,
) -> Publication:
    tracker = night.tracker
    before = {name: each.summary for name, each in published.items() if each.summary.release_id}
    sound = night.timelines.keys() - outcome.failures.keys()
    gone = before.keys() - night.timelines.keys() if all_releases else set()
    unchanged = (night.jobs.keys() & sound) - set(outcome.refitted)
    reports, weeks = map(digests_by_release, (night.grouped.report_classes, night.grouped.weekly_metrics))

    def changed(digests: Mapping[str, str], column: str) -> set[str]:
        # A release without rows has no fingerprint, as has one from before there were any.
        stored = {name: getattr(each, column) for name, each in before.items()}
        return gone | {
            name for name in sound if full or not stored.get(name) or stored[name] != digests.get(name)
        }

    field_counts: dict[Any, Any] = night.grouped.field_counts.to_dict("index")
    summaries = []
    for name, timeline in night.timelines.items():
        if name in outcome.failures:
            first = ReleaseSummary.blank(release_id=name, phase=timeline.phase, run_id=run_id)
            summaries.append(replace(before.get(name, first), error=outcome.failures[name]))
            continue
        job, newest = night.jobs.get(name), outcome.judged.newest.get(name)
        summaries.append(
            ReleaseSummary.blank(
                **_facts(timeline, night),
                silent_since=outcome.judged.silent_since.get(name),
                **field_counts.get(name, {}),
                **(vars(newest) if newest else {"defects_found": 0.0, "state": "too_early"}),
                settings_digest=job.settings_digest if job else None,
                fit_digest=job.fit_digest if job else None,
                reports_digest=reports.get(name),
                weeks_digest=weeks.get(name),
                run_id=run_id,
            )
        )

    fits = {**outcome.fitted.tables, "stability": outcome.judged.stability}
    forecast_history = fits.pop("forecast_history")
    replacements = {name: Replacement((sound - unchanged) | gone, rows) for name, rows in fits.items()}
    replacements["weekly_metrics"] = _only(changed(weeks, "weeks_digest"), night.grouped.weekly_metrics)
    replacements["report_classes"] = _only(changed(reports, "reports_digest"), night.grouped.report_classes)
    replacements["release_summary"] = Replacement(
        night.timelines.keys() | gone,
        pd.DataFrame(map(vars, summaries), columns=ReleaseSummary.filled(), dtype=object),
    )

    issues = data_issues(tracker, night.classified, night.grouped, settings)
    counts = row_counts(night.classified, night.grouped, issues)
    usable = {"usable_reports": len(tracker.reports), "usable_logs": len(tracker.test_hours)}
    return Publication(
        as_of=night.as_of,
        replacements=replacements,
        issues_of=None if all_releases else list(night.timelines),
        data_issues=issues if all_releases else _only(night.timelines.keys(), issues).rows,
        prediction_history=outcome.judged.history,
        forecast_history=forecast_history,
        alerts=outcome.judged.alerts,
        run_counts=counts,
        settings=as_stored(settings),
        totals={
            **row_totals(tracker, night.classified, counts),
            # The baseline of the guard against a shrunken tracker, which only a whole run may move.
            **(usable if all_releases else {}),
            "releases_fitted": len(outcome.refitted),
            "releases_unchanged": len(unchanged),
            "releases_failed": len(outcome.failures),
            "alerts_raised": len(outcome.judged.alerts),
        },
    )


def _only(release_ids: Collection[str], rows: pd.DataFrame) -> Replacement:
    keep = rows["release_id"].isin(list(release_ids))
    return Replacement(release_ids, rows if keep.all() else rows[keep])


def _facts(timeline: Timeline, night: Night) -> dict[str, Any]:
    last_day, backlog = timeline.last_test_day, night.grouped.backlogs[timeline.release_id]
    return {
        **dict(timeline.facts),
        **backlog.open_counts,
        **night.completeness.holdings[timeline.release_id]._asdict(),
        "unfixed_defects": backlog.unfixed_defects if backlog.is_known else None,
        "reports_seen_on": night.completeness.alive_on,
        "release_id": timeline.release_id,
        "project": night.tracker.projects.get(timeline.release_id),
        "phase": timeline.phase,
        "qa_start": timeline.qa_start,
        "first_week_start": timeline.first_week_start,
        "finished_on": timeline.finished_on,
        "last_data_on": timeline.last_data_on,
        "days_in_field": (night.as_of - last_day).days - 1 if last_day else None,
        "as_of": night.as_of,
        "published_at": now(),
    }
