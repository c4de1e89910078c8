"""The changes stage: compares tonight's fits and decisions with what was last published."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import pandas as pd

from srgm_engine.changes.alerts import is_watched, prediction_alerts, reference_totals, restated_baseline
from srgm_engine.changes.published import Published
from srgm_engine.changes.readiness import data_alerts, forecast_alerts
from srgm_engine.changes.shipping import ShippingAlerts
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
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
    # The `row` of each new blocker that waits for a later mail.
    unannounced: Sequence[int]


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
    settings: Settings,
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
            # What a changed source does to the figures is no news about the software.
            if watched and not (is_rewound or decided.gaps.source_gap):
                raised += prediction_alerts(headline, before, spikes_of[name], settings.tracker.is_by_date)
                if name not in edited:
                    raised += forecast_alerts(
                        series, headline.newest, outlook, before, headline.job.stability
                    )
            starts_anew = is_rewound or any(alert.kind == "restated" for alert in raised)
            references[name] = reference_totals(headline, None if starts_anew else before)
        else:
            newest[name] = NewestHeadline.taken_from(before.summary)
        # By date, the end of a release's stretch is the day on which it shipped.
        if watched and not (settings.tracker.is_by_date and timeline.phase == "ended"):
            raised += data_alerts(
                series, newest[name], outlook, decided.silent_since.get(name), before, as_of
            )
        alerts += raised
    shipping = ShippingAlerts(timelines, grouped, decided, published, newest, settings, as_of)
    alerts += shipping.on_decisions()
    on_blockers, unannounced = shipping.on_blockers(alerts)
    alerts += on_blockers
    alerts = [replace(alert, **grouped.backlogs[alert.release_id].open_counts) for alert in alerts]
    return Changes(stability_rows(headlines, references), newest, alerts, unannounced)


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
