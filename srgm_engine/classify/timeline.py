"""When a release's testing began and ended, and which phase it is in."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from srgm_engine.config.settings import ReleaseFacts
from srgm_engine.config.weeks import MAX_WEEKS, CalendarSettings

Days = NDArray[np.datetime64]

DORMANT_AFTER = timedelta(weeks=8)
_LONG_TEST = timedelta(weeks=52)
ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Activity:
    """The days of a release's reports, and of its logs that show some testing; each in order."""

    reports: Days
    logs: Days
    # By date, a release never gets the late reports of an old version.
    is_by_date: bool = False


@dataclass(frozen=True)
class Timeline:
    release_id: str
    facts: ReleaseFacts
    phase: str
    last_report_on: date | None
    last_log_on: date | None
    # None while nothing says when testing starts.
    qa_start: date | None = None
    first_week_start: date | None = None
    finished_on: date | None = None
    # Later reports are field reports.
    last_test_day: date | None = None
    weeks: int = 0
    complete_weeks: int = 0
    error: str | None = None

    @property
    def last_data_on(self) -> date | None:
        return max(filter(None, (self.last_report_on, self.last_log_on)), default=None)

    @property
    def ship_day(self) -> date | None:
        """The real end of testing, or else the planned one."""
        return self.finished_on if self.phase == "ended" else self.facts.planned_end or self.facts.qa_end

    def days_since_testing(self, as_of: date) -> int | None:
        return max((as_of - self.last_test_day).days - 1, 0) if self.last_test_day else None


def week_of(day: date, first_week_start: date) -> int:
    return (day - first_week_start).days // 7 + 1


def start_of(week: int, first_week_start: date) -> date:
    return first_week_start + timedelta(weeks=week - 1)


def lay_out(
    release_id: str,
    facts: ReleaseFacts,
    activity: Activity,
    calendar: CalendarSettings,
    as_of: date,
    cutoff: date,
) -> Timeline:
    """Rows are known up to the start of `cutoff`. Only days before `as_of` are over."""
    firsts = [days[0].item() for days in (activity.reports, activity.logs) if days.size]
    lasts = [days[-1].item() if days.size else None for days in (activity.reports, activity.logs)]
    start = facts.qa_start or min(firsts, default=None)
    finished_on = last_test_day = None
    if facts.qa_end and facts.qa_end < as_of:
        phase, finished_on, last_test_day = "ended", facts.qa_end, facts.qa_end
    elif start is None or start > as_of:
        phase = "planned"
    elif not facts.qa_end and _is_dormant(facts, activity, start, as_of):
        # Only qa_end makes a report a field report: without it, missing logs would hide defects.
        phase, finished_on = "dormant", max(filter(None, (start, *lasts)))
        last_test_day = min(calendar.start_of_week(finished_on) + timedelta(days=6), cutoff - ONE_DAY)
    else:
        phase = "in_test"

    if start is None or (facts.qa_end and facts.qa_end < start):
        # Without a given start, this only means that all its reports are from the field.
        error = f"qa_end {facts.qa_end} is before qa_start {start}." if facts.qa_start else None
        return Timeline(
            release_id, facts, phase, lasts[0], lasts[1], None, None, finished_on, last_test_day, error=error
        )

    first_week_start = calendar.start_of_week(start)
    last_day = last_test_day or cutoff - ONE_DAY
    weeks = week_of(last_day, first_week_start) if last_day >= start else 0
    complete_weeks = weeks if phase == "ended" else min(weeks, max((as_of - first_week_start).days // 7, 0))
    error = None
    if weeks > MAX_WEEKS:
        error = (
            f"Testing from {start} to {last_day} spans {weeks:,} weeks, and the limit is {MAX_WEEKS:,}. "
            "Correct its qa_start or qa_end."
        )
        weeks = complete_weeks = 0
    return Timeline(
        release_id,
        facts,
        phase,
        lasts[0],
        lasts[1],
        start,
        first_week_start,
        finished_on,
        last_test_day,
        weeks,
        complete_weeks,
        error,
    )


def _is_dormant(facts: ReleaseFacts, activity: Activity, start: date, as_of: date) -> bool:
    """Whether nothing has come for weeks, or only the late reports that any old version gets."""
    span, since = np.timedelta64(DORMANT_AFTER.days, "D"), as_of - DORMANT_AFTER
    if start >= since or (activity.logs >= np.datetime64(since)).any():
        return False
    if facts.planned_end and facts.planned_end >= as_of:
        return False
    days = activity.reports[activity.reports >= np.datetime64(start)]
    recent = np.count_nonzero(days >= np.datetime64(since))
    if not recent or activity.is_by_date or (facts.planned_end and facts.planned_end >= since):
        return not recent
    is_old, has_paused = as_of - start > _LONG_TEST, bool((np.diff(days) > span).any())
    busiest = (np.searchsorted(days, days + span) - np.arange(len(days))).max()
    under_one_a_week = recent < DORMANT_AFTER.days / 7
    return bool(((is_old or has_paused) and under_one_a_week) or (is_old and recent < busiest / 4))
