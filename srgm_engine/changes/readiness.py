"""Alerts on a release's forecast, and on the data that it rests on."""

from collections.abc import Iterator
from datetime import date

from srgm_engine.changes.alerts import new_alert
from srgm_engine.changes.published import Published
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS, SPIKE_WEEKS
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.stats.stability import relative_change
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import Alert, NewestHeadline
from srgm_engine.wording.formats import number, percent, span
from srgm_engine.wording.labels import SILENCE


def data_alerts(
    series: ReleaseSeries,
    newest: NewestHeadline,
    outlook: Outlook,
    silence: date | None,
    published: Published,
    as_of: date,
) -> Iterator[Alert]:
    """The week in which a problem began names it, so it is reported once however long it lasts."""
    problems = []
    if silence:
        days = (as_of - silence).days - 1
        problems.append(
            (
                series.week_of(silence),
                f"{SILENCE} in the {days} days since {silence}.",
            )
        )
    if outlook.data_problem:
        problems.append((known(outlook.data_problem_week), outlook.data_problem))
    alerted = published.alerted_weeks("stale_data")
    for began, summary in problems:
        week = began or max(series.weeks, 1)
        # The start of a fall is only known to within a few weeks.
        is_known = (
            any(abs(began - each) < SPIKE_WEEKS for each in alerted)
            if began
            else published.outlook is not None and published.outlook.data_problem_week == 0
        )
        if not is_known and week not in alerted:
            yield new_alert(series, newest, "stale_data", week, summary)
            return


def forecast_alerts(
    series: ReleaseSeries, newest: NewestHeadline, now: Outlook, published: Published, rule: StabilitySettings
) -> Iterator[Alert]:
    """A forecast that was published as stable has moved, by new weeks or by changes to old ones."""
    before, week = published.outlook, series.weeks
    if before is None or before.forecast_state != "stable" or now.forecast_end is None:
        return
    # Until then it cannot have settled again, so this would be the same move.
    if any(0 <= week - alerted <= rule.window for alerted in published.alerted_weeks("forecast_moved")):
        return
    is_planned = now.forecast_end == series.planned_end
    was_planned = (
        before.forecast_end == published.summary.planned_end
        or before.forecast_end == published.summary.qa_end
    )
    is_same_day = before.forecast_end == now.forecast_end
    # Whoever moved the plan knows it.
    if not is_same_day and (is_planned or was_planned):
        return
    count, was = known(now.end_defects_median), known(before.end_defects_median)
    limits = f"{number(count)} ({span(known(now.end_defects_low), now.end_defects_high)})"
    if is_same_day and relative_change(was, count) > rule.threshold:
        size, what = abs(count - was), f"{'rose' if count > was else 'fell'} from {number(was)} to {limits}"
    elif now.forecast_state == "unstable" and now.forecast_change:
        size = count * abs(now.forecast_change) / (1 + now.forecast_change)
        direction = "rose" if now.forecast_change > 0 else "fell"
        what = f"{direction} by {percent(abs(now.forecast_change))} in a week, and is now {limits}"
    else:
        return
    if size >= NOTABLE_DEFECTS:
        day = f"the planned end, {now.forecast_end}," if is_planned else now.forecast_end
        allowed = f"up to {percent(rule.threshold)} counts as stable"
        summary = f"The forecast of all defects found by {day} {what}; {allowed}."
        yield new_alert(series, newest, "forecast_moved", week, summary)
