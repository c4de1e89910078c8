"""Decides which changes since the last publication deserve an alert."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from srgm_engine.changes.causes import likely_cause
from srgm_engine.changes.published import Published, PublishedWeek
from srgm_engine.classify.timeline import Timeline
from srgm_engine.fit.headline import Headline
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.stability import relative_change
from srgm_engine.tables.forecasts import Spike
from srgm_engine.tables.releases import Alert, NewestHeadline
from srgm_engine.wording.formats import percent
from srgm_engine.wording.labels import NO_LONGER_STABLE

TRIAGE_SETTLES = timedelta(weeks=3)
_RESTING_WEEKS = 8


def is_watched(timeline: Timeline, as_of: date) -> bool:
    if timeline.phase == "ended" and timeline.finished_on:
        return as_of - timeline.finished_on <= TRIAGE_SETTLES
    return timeline.phase == "in_test"


def reference_totals(headline: Headline, published: Published | None) -> Floats:
    """Each week's total when it was first published as stable. Without a baseline, that is tonight."""
    references = np.where(headline.states == "stable", headline.totals, np.nan)
    for week, before in published.weeks.items() if published else ():
        if week <= len(references) and before.reference_total is not None:
            references[week - 1] = before.reference_total
    return references


def prediction_alerts(
    headline: Headline, published: Published, spikes: Mapping[int, Spike], is_by_date: bool
) -> list[Alert]:
    if not len(headline.states):
        return []
    # By date, a whole project's triage moves the total every week, and no decision rests on it.
    week = len(headline.states)
    is_resting = is_by_date and any(
        0 <= week - each < _RESTING_WEEKS for each in published.alerted_weeks("restated")
    )
    candidates = [
        *_state_change(headline, published),
        *(() if is_resting else _restated(headline, published)),
        *_growth_reversed(headline, published, spikes),
    ]
    return [alert for alert in candidates if alert.week not in published.alerted_weeks(alert.kind)]


def _state_change(headline: Headline, published: Published) -> Iterator[Alert]:
    week = len(headline.states)
    if published.weeks:
        last = published.summary
        last_week, last_state, last_total = last.week or 0, last.state, last.total_defects
    elif week > 1:
        last_week, last_state, last_total = week - 1, headline.states[-2], headline.totals[-2]
    else:
        return
    is_stable = headline.states[-1] == "stable"
    # Losses in weeks that are still to come were published before a rewind.
    is_armed = not any(last_week <= lost <= week for lost in published.alerted_weeks("lost_stability"))
    if last_state == "stable" and not is_stable and is_armed:
        summary = f"{NO_LONGER_STABLE}{_why_not_stable(headline)}."
        yield _alert(headline, published, "lost_stability", week, summary, last_total)
    elif last_state != "stable" and is_stable:
        rule = headline.job.stability
        summary = (
            f"The prediction has become stable: its last {rule.window} weekly changes "
            f"were within {percent(rule.threshold)}."
        )
        yield _alert(headline, None, "became_stable", week, summary, last_total)


def _why_not_stable(headline: Headline) -> str:
    rule, newest = headline.job.stability, headline.newest
    if newest.total_defects is None:
        return "the data no longer gives an estimate of the total"
    if newest.caution == "below_found":
        return "more defects have been found than the predicted total"
    if headline.found[-1] < rule.min_defects:
        return f"fewer than {rule.min_defects} defects are left on record"
    # A move counts from the week before, and also from the last week of testing.
    totals, worked = headline.totals, np.flatnonzero(headline.had_effort)
    for last in range(len(totals) - 1, worked[-rule.window :].min(initial=len(totals) - 1) - 1, -1):
        for first in (last - 1, *worked[worked < last][-1:]):
            before, after = totals[max(first, 0)], totals[last]
            if (change := relative_change(before, after)) > rule.threshold:
                when = f"in week {last + 1}" if first == last - 1 else f"from week {first + 1} to {last + 1}"
                return (
                    f"{when} the predicted total {'rose' if after > before else 'fell'} by "
                    f"{percent(change)}, from {before:,.0f} to {after:,.0f} defects; "
                    f"up to {percent(rule.threshold)} counts as stable"
                )
    return f"it has not held steady over the last {rule.window} weeks of testing"


def _restated(headline: Headline, published: Published) -> Iterator[Alert]:
    for week in sorted(published.weeks, reverse=True):
        before = published.weeks[week].reference_total
        if before is None or week > len(headline.totals):
            continue
        now = headline.totals[week - 1]
        is_small = relative_change(before, now) <= headline.job.stability.threshold
        if not (is_small or abs(now - before) < NOTABLE_DEFECTS):
            became = "has no estimate now" if math.isnan(now) else f"is now {now:,.0f}"
            summary = (
                f"Past data changed: the predicted total for week {week}, "
                f"published as stable at {before:,.0f} defects, {became}."
            )
            last_total = before if week == len(headline.totals) else published.summary.total_defects
            yield _alert(headline, published, "restated", len(headline.totals), summary, last_total)
            return


def _growth_reversed(
    headline: Headline, published: Published, spikes: Mapping[int, Spike]
) -> Iterator[Alert]:
    for week, spike in spikes.items():
        is_news = week not in published.spike_weeks if published.weeks else week == len(headline.states)
        if is_news:
            summary = (
                f"Week {week} brought {spike.defects:,.0f} defects, where about {spike.expected:,.0f} "
                f"were expected and more than {spike.upper_limit:,.0f} would be rare."
            )
            before = headline.totals[week - 2] if week > 1 else None
            yield _alert(headline, published, "growth_reversed", week, summary, before)


def _alert(
    headline: Headline,
    explain_from: Published | None,
    kind: str,
    week: int,
    summary: str,
    before: float | None,
) -> Alert:
    cause = likely_cause(headline, explain_from, week) if explain_from else None
    total = None if before is None or math.isnan(before) else float(before)
    return new_alert(
        headline.job.series, headline.newest, kind, week, summary, cause=cause, previous_total=total
    )


def new_alert(
    series: ReleaseSeries, newest: NewestHeadline, kind: str, week: int, summary: str, **details: Any
) -> Alert:
    return Alert.blank(
        release_id=series.release_id,
        week=week,
        week_start=series.week_start(week),
        kind=kind,
        summary=summary,
        total_defects=newest.total_defects,
        defects_found=newest.defects_found,
        time_basis=newest.time_basis,
        **details,
    )


def restated_baseline(headline: Headline, published: Published) -> Published:
    """The published weeks as tonight's settings give them, so that only what is new since can be news."""
    week = min(published.summary.week or 0, len(headline.states))
    if not week:
        return Published(replace(published.summary, week=None), published.outlook, alerts=published.alerts)
    totals = [None if math.isnan(total) else total for total in headline.totals.tolist()]
    hours = float(headline.job.series.hours[:week].sum())
    return replace(
        published,
        summary=replace(
            published.summary,
            week=week,
            state=headline.states[week - 1],
            total_defects=totals[week - 1],
            cum_hours=hours,
        ),
        weeks={
            n + 1: PublishedWeek(headline.found[n], None, totals[n], headline.states[n]) for n in range(week)
        },
        spike_weeks=set(range(week + 1)),
    )
