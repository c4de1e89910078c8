"""Judges tonight's fits against what was last published."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import pandas as pd

from srgm_engine.changes.alerts import is_watched, prediction_alerts, reference_totals, restated_baseline
from srgm_engine.changes.published import Published
from srgm_engine.changes.readiness import data_alerts, forecast_alerts, silent_since, verdict_alerts
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.fit.headline import Headline, stability_rows
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.forecasts import Outlook, Spike
from srgm_engine.tables.releases import Alert, NewestHeadline, PastPrediction, ReleaseSummary


@dataclass(frozen=True)
class Judged:
    stability: pd.DataFrame
    # Of each release that was fitted, tonight or earlier.
    newest: Mapping[str, NewestHeadline]
    silent_since: Mapping[str, date | None]
    # Rows of `prediction_history`, for the headlines that changed.
    history: pd.DataFrame
    alerts: Sequence[Alert]


def judge_releases(
    timelines: Sequence[Timeline],
    grouped: Grouped,
    headlines: Mapping[str, Headline],
    tables: Mapping[str, pd.DataFrame],
    published: Mapping[str, Published],
    *,
    edited: Collection[str],
    moved_by_settings: Collection[str],
    as_of: date,
    stale_days: int,
) -> Judged:
    """`timelines` are the releases that have fits; those without new `headlines` keep what is published."""
    spikes: dict[str, dict[int, Spike]] = defaultdict(dict)
    for spike in Spike.rows(tables[Spike.name]):
        spikes[spike.release_id][spike.week] = spike
    outlooks = {each.release_id: each for each in Outlook.rows(tables[Outlook.name])}

    newest, references, silences, history, alerts = {}, {}, {}, [], []
    for timeline in timelines:
        name, watched = timeline.release_id, is_watched(timeline, as_of)
        series, as_published = grouped.series[name], published.get(name, Published())
        before = as_published.numbered_from(series.first_week_start)
        raised: list[Alert] = []
        if headline := headlines.get(name):
            newest[name] = headline.newest
            # After a rewind, what was published is from the future.
            is_rewound = (before.summary.as_of or as_of) > as_of
            if name in moved_by_settings:
                before = restated_baseline(headline, before)
            if watched and not is_rewound:
                raised += prediction_alerts(headline, before, spikes[name])
                if name not in edited:
                    raised += forecast_alerts(
                        series, headline.newest, outlooks[name], before, headline.job.stability
                    )
            if (
                as_of - (timeline.finished_on or as_of) <= timedelta(weeks=MAY_YET_SHIP_WEEKS)
                and not is_rewound
            ):
                raised += verdict_alerts(series, headline.newest, outlooks[name], before)
            starts_anew = is_rewound or any(alert.kind == "restated" for alert in raised)
            references[name] = reference_totals(headline, None if starts_anew else before)
            if headline.newest.week and _differs(headline.newest, as_published.summary):
                history.append(PastPrediction.taken_from(headline.newest, release_id=name))
        else:
            newest[name] = NewestHeadline.taken_from(before.summary)
        silences[name] = silent_since(timeline, series, as_of, stale_days)
        if watched:
            raised += data_alerts(series, newest[name], outlooks.get(name), silences[name], before, as_of)
        alerts += [replace(alert, **grouped.backlogs[name].open_counts) for alert in raised]
    return Judged(
        stability_rows(headlines, references), newest, silences, PastPrediction.frame(history), alerts
    )


def _differs(now: NewestHeadline, before: ReleaseSummary) -> bool:
    def same(a: Any, b: Any) -> bool:
        return math.isclose(a, b, rel_tol=1e-7) if isinstance(a, float) and isinstance(b, float) else a == b

    return not all(
        same(getattr(now, name), getattr(before, name))
        for name in PastPrediction.columns.keys() & now.columns
    )
