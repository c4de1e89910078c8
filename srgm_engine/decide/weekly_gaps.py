"""The gaps in the data that a release's own weeks show: test hours that stop, and reports that fall away."""

import math
from datetime import date, timedelta

import numpy as np

from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import FEWEST_WEEKS, MAY_YET_SHIP_WEEKS
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.staleness import Staleness
from srgm_engine.forecast.job import last_complete_day
from srgm_engine.forecast.result import Fall
from srgm_engine.forecast.spikes import NOTABLE_DEFECTS
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.wording.formats import counted

# Hours are missing if the defects in gaps between logs >= _NOTABLE_SHARE of all defects, and a fall is near
# silence if found <= _NOTABLE_SHARE expected. The share is judgement, and was not fitted to data.
_NOTABLE_SHARE = 0.1
_WEEKEND = timedelta(days=2)


def missing_hours(series: ReleaseSeries) -> DataGap | None:
    if not series.has_logs and series.logged.sum() < FEWEST_WEEKS:
        return None
    last, unlogged = series.last_logged_week, series.defects * series.unlogged
    if (since := unlogged[last:].sum()) >= NOTABLE_DEFECTS:
        week = last
        message = (
            f"No test hours are logged after week {last}, but {counted(since, 'defect')} came since. "
            'If testing went on, log its hours or set time_basis = "calendar" for this release. '
            "If it ended then, set its qa_end to that day."
        )
    elif (total := unlogged.sum()) >= max(NOTABLE_DEFECTS, _NOTABLE_SHARE * series.defects.sum()):
        week = int(np.argmax(unlogged > 0)) + 1
        message = (
            f"{counted(total, 'defect')} came in long gaps between the logs of test hours. "
            'Log the missing hours, or set time_basis = "calendar" for this release.'
        )
    else:
        return None
    return DataGap("hours_missing", message, week, is_news=True, voids_forecast=True)


def fallen_reports(
    fall: Fall, timeline: Timeline, series: ReleaseSeries, staleness: Staleness
) -> DataGap | None:
    """None for a lull that may be a holiday. The criteria must still have held before such a lull."""
    first, weeks, seen_on = fall.first_week, series.weeks, staleness.source_seen_on or date.min
    last_heard = max(series.week_of(timeline.last_report_on or date.min), first)
    has_source_stopped = (
        seen_on < last_complete_day(timeline, series) - _WEEKEND and series.week_of(seen_on) <= last_heard
    )
    is_near_silence = series.planned_end is not None and fall.found <= _NOTABLE_SHARE * fall.expected
    has_lasted = weeks - first + 1 >= math.ceil(staleness.stale_days / 7)
    is_news = series.has_logs or ((has_source_stopped or is_near_silence) and has_lasted)
    if not (is_news or has_source_stopped):
        return None
    # Long after testing, a dip is no news if the source went on working. It still rules out "ready".
    if timeline.phase == "ended" and series.week_of(seen_on) > weeks + MAY_YET_SHIP_WEEKS:
        is_news = series.has_logs
    span = f"Week {first}" if first == weeks else f"Weeks {first} to {weeks}"
    message = (
        f"{span} brought {counted(fall.found, 'defect')}, where about {fall.expected:,.0f} were expected. "
        "Check that the reports still arrive, and under this release. If none is missing, set "
        "complete_through under [tracker] to today's date."
    )
    return DataGap("reports_fell", message, first, is_news, voids_forecast=has_source_stopped)
