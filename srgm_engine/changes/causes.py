"""Looks in a release's data for the likely cause of an alert."""

import numpy as np

from srgm_engine.changes.published import Published
from srgm_engine.fit.headline import Headline
from srgm_engine.group.series import ReleaseSeries

# The weeks just before an alert are compared with this many weeks before them.
_USUAL_WEEKS = 6
_RECENT_WEEKS = 3
_NOTABLE_RATIO = 1.5
_NOTABLE_DEFECTS = 3
_NOTABLE_HOURS = 2


def likely_cause(headline: Headline, published: Published, week: int) -> str:
    series = headline.job.series
    findings = [
        _reclassified(headline, published),
        _changed_arrivals(series, week),
        _changed_hours(series, week),
        _many_pending(series),
    ]
    return " ".join(filter(None, findings)) or "No single cause stands out in the data."


def _reclassified(headline: Headline, published: Published) -> str | None:
    week = min(max(published.weeks, default=0), len(headline.found))
    if not week:
        return None
    findings = []
    before, now = published.weeks[week].found, headline.found[week - 1]
    if abs(now - before) >= max(1.0, 0.02 * before):
        findings.append(
            f"Reports were reclassified, added or removed: the defects up to week {week} "
            f"went from {before:,.0f} to {now:,.0f}."
        )
    before, now = published.summary.cum_hours or 0.0, headline.job.series.hours[:week].sum()
    if week == published.summary.week and abs(now - before) > 0.02 * before:
        findings.append(f"The test hours logged up to week {week} went from {before:,.0f} to {now:,.0f}.")
    return " ".join(findings)


def _changed_arrivals(series: ReleaseSeries, week: int) -> str | None:
    """The week itself if it stands out, or else the last few weeks together."""
    for length in (1, _RECENT_WEEKS):
        first = week - length
        if first < 1:
            break
        recent, usual = slice(first, week), slice(max(first - _USUAL_WEEKS, 0), first)
        found, weekly = series.defects[recent].sum(), series.defects[usual].mean()
        expected = weekly * length
        if abs(found - expected) < max(_NOTABLE_DEFECTS, 2 * np.sqrt(expected)):
            continue
        weeks = f"Week {week}" if length == 1 else f"Weeks {first + 1} to {week}"
        against = f"against about {weekly:,.0f} a week in the {usual.stop - usual.start} weeks before"
        if found >= _NOTABLE_RATIO * expected:
            return (
                f"{weeks} brought {found:,.0f} defects, {against}.{_leading_component(series, recent, usual)}"
            )
        if found <= expected / _NOTABLE_RATIO:
            return f"{weeks} brought only {found:,.0f}, {against}."
    return None


def _leading_component(series: ReleaseSeries, recent: slice, usual: slice) -> str:
    length = recent.stop - recent.start
    rises = {
        name: counts[recent].sum() - counts[usual].mean() * length
        for name, counts in series.components.items()
    }
    leader = max(rises, key=lambda name: rises[name], default="")
    if not leader or len(rises) < 2 or rises[leader] < sum(rises.values()) / 2:
        return ""
    return f' {series.components[leader][recent].sum():,.0f} of them are in the component "{leader}".'


def _changed_hours(series: ReleaseSeries, week: int) -> str | None:
    """Less testing hides defects, and more testing finds more of them."""
    before, hours = series.hours[max(week - 1 - _USUAL_WEEKS, 0) : week - 1], series.hours[week - 1]
    if not before.any():
        return None
    against = f"against about {before.mean():,.0f} a week before"
    if hours <= before.mean() / _NOTABLE_HOURS:
        return f"Only {hours:,.0f} test hours are logged for week {week}, {against}; some logs may be late."
    if hours >= before.mean() * _NOTABLE_HOURS:
        return (
            f"Week {week} had {hours / before.mean():.1f} times the usual testing: "
            f"{hours:,.0f} hours, {against}."
        )
    return None


def _many_pending(series: ReleaseSeries) -> str | None:
    pending = series.pending.sum()
    if pending * series.defect_share < max(_NOTABLE_DEFECTS, 0.1 * series.defects.sum()):
        return None
    return f"{pending:,.0f} reports await analysis; each counts as {series.defect_share:.0%} of a defect."
