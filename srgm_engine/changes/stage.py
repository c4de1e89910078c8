"""The changes stage: compares tonight's fits and decisions with what was last published."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import pandas as pd

from srgm_engine.changes.alerts import is_watched, prediction_alerts, reference_totals, restated_baseline
from srgm_engine.changes.blockers import announcement, as_report_ids, is_near_its_ship_day, new_blockers
from srgm_engine.changes.decisions import date_news, verdict_news
from srgm_engine.changes.published import Published
from srgm_engine.changes.readiness import data_alerts, forecast_alerts
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.decide.stage import Decided
from srgm_engine.fit.headline import Headline, stability_rows
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.forecasts import Spike
from srgm_engine.tables.releases import Alert, NewestHeadline, PastPrediction, ReleaseSummary


@dataclass(frozen=True)
class Changes:
    stability: pd.DataFrame
    # The headline of each release that was fitted, tonight or earlier.
    newest: Mapping[str, NewestHeadline]
    alerts: Sequence[Alert]


def find_changes(
    timelines: Sequence[Timeline],
    grouped: Grouped,
    headlines: Mapping[str, Headline],
    spikes: Sequence[Spike],
    decided: Decided,
    published: Mapping[str, Published],
    *,
    edited: Collection[str],
    moved_by_settings: Collection[str],
    as_of: date,
    is_by_date: bool,
) -> Changes:
    """`timelines` are the decided releases. Those without new `headlines` keep the published ones."""
    spikes_of: dict[str, dict[int, Spike]] = defaultdict(dict)
    for spike in spikes:
        spikes_of[spike.release_id][spike.week] = spike

    newest, references, alerts = {}, {}, list[Alert]()
    for timeline in (each for each in timelines if each.release_id in grouped.series):
        name, watched = timeline.release_id, is_watched(timeline, as_of)
        series, outlook = grouped.series[name], decided.rows[name].outlook
        before = (published.get(name) or Published()).numbered_from(series.first_week_start)
        # After a rewind, what was published is from the future.
        is_rewound = (before.summary.as_of or as_of) > as_of
        raised: list[Alert] = []
        if headline := headlines.get(name):
            newest[name] = headline.newest
            if name in moved_by_settings:
                before = restated_baseline(headline, before)
            if watched and not is_rewound:
                raised += prediction_alerts(headline, before, spikes_of[name])
                if name not in edited:
                    raised += forecast_alerts(
                        series, headline.newest, outlook, before, headline.job.stability
                    )
            starts_anew = is_rewound or any(alert.kind == "restated" for alert in raised)
            references[name] = reference_totals(headline, None if starts_anew else before)
        else:
            newest[name] = NewestHeadline.taken_from(before.summary)
        # By date, the end of a release's stretch is the day on which it shipped.
        if watched and not (is_by_date and timeline.phase == "ended"):
            raised += data_alerts(
                series, newest[name], outlook, decided.silent_since.get(name), before, as_of
            )
        alerts += raised
    alerts += _shipping_alerts(timelines, grouped, decided, published, newest, as_of, is_by_date)
    alerts = [replace(alert, **grouped.backlogs[alert.release_id].open_counts) for alert in alerts]
    return Changes(stability_rows(headlines, references), newest, alerts)


def _shipping_alerts(
    timelines: Sequence[Timeline],
    grouped: Grouped,
    decided: Decided,
    published: Mapping[str, Published],
    newest: Mapping[str, NewestHeadline],
    as_of: date,
    is_by_date: bool,
) -> Iterator[Alert]:
    """On the decision, the blockers and the date. After qa_end a release has shipped, and gets none."""
    of_project = defaultdict(list)
    for each in published.values():
        # Only its alerts are left of a release that has gone, and they do not tell its project.
        of_project[(each.summary.project or "") if each.summary.release_id else None].append(each)
    for timeline in timelines:
        name, end = timeline.release_id, timeline.ship_day
        before, rows, series = (
            published.get(name) or Published(),
            decided.rows[name],
            grouped.series.get(name),
        )
        is_long_over = as_of - (timeline.finished_on or as_of) > timedelta(weeks=MAY_YET_SHIP_WEEKS)
        if timeline.phase == "ended" or is_long_over or (before.summary.as_of or as_of) > as_of:
            continue
        siblings = [*of_project[grouped.projects.of_release(name)], *of_project[None]]
        week = max(series.weeks, 1) if series else 1
        headline = newest.get(name)
        alert = partial(
            Alert.blank,
            release_id=name,
            week=week,
            week_start=series.week_start(week) if series else as_of,
            total_defects=headline and headline.total_defects,
            defects_found=(headline and headline.defects_found) or 0.0,
            time_basis=(headline and headline.time_basis) or "calendar",
        )
        # By date, a release takes over from the one before it, so only a decision that differs is news.
        is_new_turn = is_by_date and before.summary.phase != "in_test" and timeline.phase == "in_test"
        last_night = next((x for x in siblings if is_new_turn and x.summary.phase == "in_test"), before)
        for summary in verdict_news(rows, last_night, end, as_of):
            yield alert(kind="verdict_changed", summary=summary, ship_verdict=rows.outlook.ship_verdict)

        if is_near_its_ship_day(timeline, as_of, is_by_date):
            reports, total = grouped.reports.of(name), decided.blockers[name].pace.blocking_reports
            if (is_new := new_blockers(reports, rows, before, siblings)).any():
                summary = announcement(reports, is_new, total, end)
                yield alert(kind="new_blocker", summary=summary, report_ids=as_report_ids(reports, is_new))

        # The week of the planned end names the alert, so only another plan brings another.
        if series and end and timeline.phase == "in_test":
            its_week = series.week_start(series.week_of(end))
            if ("date_at_risk", its_week) not in before.alerts:
                for summary in date_news(rows.outlook, before, end):
                    yield alert(
                        kind="date_at_risk", summary=summary, week=series.week_of(end), week_start=its_week
                    )


def changed_headlines(headlines: Mapping[str, Headline], published: Mapping[str, Published]) -> pd.DataFrame:
    """The new rows of `prediction_history`."""
    return PastPrediction.frame(
        PastPrediction.taken_from(each.newest, release_id=name)
        for name, each in headlines.items()
        if each.newest.week and _differs(each.newest, published.get(name, Published()).summary)
    )


def _differs(now: NewestHeadline, before: ReleaseSummary) -> bool:
    def same(a: Any, b: Any) -> bool:
        return math.isclose(a, b, rel_tol=1e-7) if isinstance(a, float) and isinstance(b, float) else a == b

    return not all(
        same(getattr(now, name), getattr(before, name))
        for name in PastPrediction.columns.keys() & now.columns
    )
