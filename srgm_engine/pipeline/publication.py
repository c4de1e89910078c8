"""Works out which rows of the warehouse a night's results replace."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from srgm_engine.changes.digest import digests, due_day
from srgm_engine.changes.published import Published
from srgm_engine.changes.settings_edits import as_stored
from srgm_engine.changes.stage import Changes, changed_headlines
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Memory, changed_blockers
from srgm_engine.decide.source_record import SourceRecord
from srgm_engine.decide.stage import Decided
from srgm_engine.pipeline.blockers import blocker_replacements
from srgm_engine.pipeline.projects import project_replacements
from srgm_engine.pipeline.steps import Fits, Night
from srgm_engine.publish.recall import Recalled
from srgm_engine.publish.row_counts import data_issues, row_counts, row_totals
from srgm_engine.publish.stage import Publication, Replacement
from srgm_engine.publish.warehouse import now
from srgm_engine.runtime.digest import digests_by_release
from srgm_engine.tables.decisions import (
    DepartedRelease,
    FixVersionSample,
    Outlook,
    PastDecision,
    ReleaseCriterion,
    SeenBlocker,
    ShipOption,
)
from srgm_engine.tables.releases import Digest, ReleaseSummary


@dataclass(frozen=True)
class Results:
    night: Night
    fits: Fits
    decided: Decided
    changes: Changes
    recalled: Recalled
    # The memory of earlier runs, after tonight's departures and renames.
    memory: Memory
    project_forecasts: pd.DataFrame
    source_record: SourceRecord


def assemble(
    results: Results,
    published: Mapping[str, Published],
    settings: Settings,
    *,
    run_id: str,
    all_releases: bool,
    full: bool,
) -> Publication:
    night, fits, decided, tracker = results.night, results.fits, results.decided, results.night.tracker
    before = {name: each.summary for name, each in published.items() if each.summary.release_id}
    sound = night.timelines.keys() - fits.failures.keys()
    gone = before.keys() - night.timelines.keys() if all_releases else set()
    unchanged = (night.jobs.keys() & sound) - fits.headlines.keys()
    digests = {
        "reports_digest": digests_by_release(night.grouped.report_classes),
        "weeks_digest": digests_by_release(night.grouped.weekly_metrics),
        "decision_digest": {name: rows.digest for name, rows in decided.rows.items()},
    }

    def changed(column: str) -> set[str]:
        # A release without rows has no fingerprint, as has one from before there were any.
        stored, tonight = {name: getattr(each, column) for name, each in before.items()}, digests[column]
        return gone | {
            name for name in sound if full or not stored.get(name) or stored[name] != tonight.get(name)
        }

    field_counts: dict[Any, Any] = night.grouped.field_counts.to_dict("index")
    summaries = []
    for name, timeline in night.timelines.items():
        if name in fits.failures:
            first = ReleaseSummary.blank(release_id=name, phase=timeline.phase, run_id=run_id)
            summaries.append(replace(before.get(name, first), error=fits.failures[name]))
            continue
        job, newest = night.jobs.get(name), results.changes.newest.get(name)
        summaries.append(
            ReleaseSummary.blank(
                **_facts(timeline, night),
                assign_by=settings.tracker.assign_by,
                **vars(decided.gaps.totals(name)),
                **vars(decided.blockers[name].pace),
                silent_since=decided.silent_since.get(name),
                **field_counts.get(name, {}),
                **(vars(newest) if newest else {"defects_found": 0.0, "state": "too_early"}),
                settings_digest=job.settings_digest if job else None,
                fit_digest=job.fit_digest if job else None,
                **{column: each.get(name) for column, each in digests.items()},
                run_id=run_id,
            )
        )

    tables = {**fits.tables, "stability": results.changes.stability}
    forecast_history = tables.pop("forecast_history")
    replacements = {name: Replacement((sound - unchanged) | gone, rows) for name, rows in tables.items()}
    # A page is drawn again when the run in its release_outlook changes, so new fits rewrite that row too.
    replacements |= _decisions(changed("decision_digest") | fits.headlines.keys(), decided)
    replacements |= _memory(results)
    replacements[FixVersionSample.name] = _only(
        sound | gone, FixVersionSample.frame(decided.gaps.fix_versions.samples)
    )
    replacements |= blocker_replacements(night, decided, results.changes.unannounced, sound | gone, settings)
    replacements |= project_replacements(
        night,
        results.project_forecasts,
        decided.gaps,
        results.recalled,
        settings,
        all_releases=all_releases,
        full=full,
    )
    replacements["weekly_metrics"] = _only(changed("weeks_digest"), night.grouped.weekly_metrics)
    replacements["report_classes"] = _only(changed("reports_digest"), night.grouped.report_classes)
    replacements["release_summary"] = Replacement(
        night.timelines.keys() | gone,
        pd.DataFrame(map(vars, summaries), columns=ReleaseSummary.filled(), dtype=object),
    )

    issues = data_issues(tracker, night.classified, night.grouped, settings)
    counts = row_counts(night.classified, night.grouped, issues)
    # The baselines of the guards against a shrunken tracker, which only a whole run may move.
    usable = {"usable_reports": len(tracker.reports), "usable_logs": len(tracker.test_hours)}
    export_end = json.dumps(decided.gaps.export_end) if decided.gaps.export_end and all_releases else None
    return Publication(
        as_of=night.as_of,
        replacements=replacements,
        issues_of=None if all_releases else list(night.timelines),
        data_issues=issues if all_releases else _only(night.timelines.keys(), issues).rows,
        prediction_history=changed_headlines(fits.headlines, published),
        forecast_history=forecast_history,
        decision_history=PastDecision.frame(
            _past_decision(each, decided.rows[each.release_id].outlook, settings)
            for each in summaries
            if each.phase == "in_test" and not each.error
        ),
        alerts=results.changes.alerts,
        digests=_digests(results, settings) if all_releases else (),
        run_counts=counts,
        run_values={
            "settings": as_stored(settings),
            "export_end": export_end,
            "source_record": results.source_record.model_dump_json(exclude_defaults=True),
        },
        totals={
            **row_totals(tracker, night.classified, counts),
            **(usable if all_releases else {}),
            "releases_fitted": len(fits.headlines),
            "releases_unchanged": len(unchanged),
            "releases_failed": len(fits.failures),
            "alerts_raised": len(results.changes.alerts),
        },
    )


def _decisions(release_ids: Collection[str], decided: Decided) -> dict[str, Replacement]:
    rows = [each for name, each in decided.rows.items() if name in release_ids]
    frames = {
        Outlook.name: Outlook.frame(each.outlook for each in rows),
        ReleaseCriterion.name: ReleaseCriterion.frame(row for each in rows for row in each.criteria),
        ShipOption.name: ShipOption.frame(row for each in rows for row in each.options),
    }
    return {name: Replacement(release_ids, frame) for name, frame in frames.items()}


def _memory(results: Results) -> dict[str, Replacement]:
    """Even a run on some releases follows the blockers of all, because a report can move between them."""
    stored, memory = results.recalled.blockers, results.memory
    others = {name: memory.blockers.get(name, {}) for name in stored}
    blockers = changed_blockers({**others, **results.decided.gaps.of_releases.blockers}, stored)
    return {
        SeenBlocker.name: Replacement(
            blockers.keys(), SeenBlocker.frame(each for own in blockers.values() for each in own.values())
        ),
        DepartedRelease.name: Replacement(
            {*results.recalled.departed, *memory.departed}, DepartedRelease.frame(memory.departed.values())
        ),
    }


def _digests(results: Results, settings: Settings) -> list[Digest]:
    night, (last_run, published, *_) = results.night, results.recalled
    last_due = max((each.digest.due_on for each in published.values() if each.digest), default=None)
    due_on = due_day(
        settings.alerts.digest_day, night.as_of, last_run["as_of"] if last_run else None, last_due
    )
    if due_on is None:
        return []
    return list(
        digests(
            list(night.timelines.values()), night.grouped, results.decided, published, due_on, night.as_of
        )
    )


def _past_decision(summary: ReleaseSummary, outlook: Outlook, settings: Settings) -> PastDecision:
    waivers = settings.waivers_for(summary.release_id)
    return PastDecision.taken_from(
        outlook,
        waivers=json.dumps(dict(waivers), ensure_ascii=False) if waivers else None,
        open_must_fix=summary.open_must_fix,
        blocking_reports=summary.blocking_reports,
        open_defects=summary.open_defects,
        open_critical=summary.open_critical,
        defects_found=summary.defects_found,
        planned_end=summary.planned_end or summary.qa_end,
    )


def _only(release_ids: Collection[str], rows: pd.DataFrame) -> Replacement:
    keep = rows["release_id"].isin(list(release_ids))
    return Replacement(release_ids, rows if keep.all() else rows[keep])


def _facts(timeline: Timeline, night: Night) -> dict[str, Any]:
    backlog, projects = night.grouped.backlogs[timeline.release_id], night.grouped.projects
    whole, of_project = projects.backlogs.get(projects.of_release(timeline.release_id)), {}
    if whole and whole.is_known:
        of_project = {
            "project_open_defects": whole.open_defects,
            "project_open_critical": whole.open_critical,
        }
        if counts := projects.open_at_end(timeline):
            of_project |= {"project_open_at_end": counts[0], "project_critical_at_end": counts[1]}
    return {
        **of_project,
        **dict(timeline.facts),
        **backlog.open_counts,
        "unfixed_defects": backlog.unfixed_defects if backlog.is_known else None,
        "reports_seen_on": night.classified.snapshot.reports_seen_on,
        "release_id": timeline.release_id,
        "project": night.tracker.projects.get(timeline.release_id),
        "phase": timeline.phase,
        "qa_start": timeline.qa_start,
        "first_week_start": timeline.first_week_start,
        "finished_on": timeline.finished_on,
        "last_data_on": timeline.last_data_on,
        "days_in_field": timeline.days_since_testing(night.as_of),
        "as_of": night.as_of,
        "published_at": now(),
    }
