"""One release's weekly series: everything that its fits and its forecast depend on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal

import numpy as np

from srgm_engine.classify.timeline import DORMANT_AFTER, start_of, week_of
from srgm_engine.stats.arrays import Bools, Floats, Ints

Phase = Literal["planned", "in_test", "ended", "dormant"]
TimeBasis = Literal["execution", "calendar", "test_cases"]

# A weekday is a day off if another had defects more than this many times as often.
_DAY_OFF_RATIO = 4
_LONGEST_STEP = 4


def _long_gaps(logged: Bools) -> Bools:
    """Runs of weeks without a log that last twice the usual step from log to log, which may be a month."""
    gaps, weeks = np.zeros(len(logged), dtype=bool), np.flatnonzero(logged)
    if 0 < len(weeks) < len(logged):
        step = np.median(np.diff(weeks)) if len(weeks) > 2 else 1
        edges = np.array([-1, *weeks, len(logged)])
        for gap in np.flatnonzero(np.diff(edges) - 1 >= 2 * min(step, _LONGEST_STEP)):
            gaps[edges[gap] + 1 : edges[gap + 1]] = True
    return gaps


@dataclass(frozen=True, eq=False)
class ReleaseSeries:
    """Weekly arrays hold one value for each complete week, week 1 first, and are not cumulative.

    Counts are of counted severities only. A release with no complete week has empty arrays.
    """

    release_id: str
    phase: Phase
    first_week_start: date
    qa_start: date
    # The last day of testing: `qa_end` once it has passed, or a dormant release's last activity.
    finished_on: date | None
    hours: Floats
    test_cases: Floats
    reports: Floats
    confirmed: Floats
    pending: Floats
    # The share of a defect that each pending report counts as.
    defect_share: float
    # Weekly `defects` by component; "" holds the reports that name none.
    components: Mapping[str, Floats]
    # `defects` by day from `first_week_start`, seven for each complete week.
    daily_defects: Floats
    # Reopenings of each week's confirmed defects; None when the tracker does not count them.
    reopens: Floats | None
    planned_hours: float | None
    # `planned_end`, or else a `qa_end` that is known.
    planned_end: date | None
    expected_defects: float | None
    # `defects` found so far in the week that is not complete yet.
    running_defects: float = 0.0
    # Whether `planned_end` has passed, which the complete weeks may not show yet.
    is_overdue: bool = False
    # `hours` as logged, before reruns were weighted; None if they are the same.
    raw_hours: Floats | None = None

    @property
    def weeks(self) -> int:
        return len(self.hours)

    @property
    def defects(self) -> Floats:
        """Confirmed defects, and each pending report as a fraction of one."""
        return self.confirmed + self.defect_share * self.pending

    @property
    def hours_as_logged(self) -> Floats:
        return self.hours if self.raw_hours is None else self.raw_hours

    def with_quiet_weeks(self, weeks: int) -> "ReleaseSeries":
        """A dormant release's series, carried on to that many weeks as if it were in test."""
        arrays = ("hours", "test_cases", "reports", "confirmed", "pending")
        padded: dict[str, Any] = {
            name: np.pad(getattr(self, name), (0, weeks - self.weeks)) for name in arrays
        }
        return replace(self, phase="in_test", finished_on=None, raw_hours=None, **padded)

    def week_start(self, week: int) -> date:
        return start_of(week, self.first_week_start)

    def week_of(self, day: date) -> int:
        return week_of(day, self.first_week_start)

    def effort(self, basis: TimeBasis) -> Floats:
        """Each week's amount of testing; calendar time is in weeks."""
        if basis == "calendar":
            return np.ones(self.weeks)
        return self.hours if basis == "execution" else self.test_cases

    def usable_basis(self, wanted: TimeBasis) -> TimeBasis:
        """The wanted time basis, or calendar time for a release that has too little of that effort."""
        return wanted if wanted in self._logged_bases else "calendar"

    @cached_property
    def _logged_bases(self) -> list[TimeBasis]:
        bases: list[TimeBasis] = ["execution", "test_cases"]
        return [basis for basis in bases if self._covers_most(self.effort(basis) > 0)]

    @cached_property
    def logged(self) -> Bools:
        return (self.hours > 0) | (self.test_cases > 0)

    @property
    def last_logged_week(self) -> int:
        return int(self.logged.nonzero()[0].max(initial=-1)) + 1

    @property
    def last_reported_week(self) -> int:
        return len(np.trim_zeros(self.reports, "b"))

    @cached_property
    def unlogged(self) -> Bools:
        """The weeks of the long gaps in the logs; none for a release without any."""
        return _long_gaps(self.logged)

    @cached_property
    def has_logs(self) -> bool:
        """Whether there are logs for most of the testing. A few stray ones say nothing about the rest."""
        return self._covers_most(self.logged)

    @property
    def has_too_few_logs(self) -> bool:
        return bool(self.logged.any()) and not self.has_logs

    def _covers_most(self, logged: Bools) -> bool:
        return bool(logged.any() and self.reports[_long_gaps(logged)].sum() <= self.reports.sum() / 2)

    @property
    def was_left_idle(self) -> bool:
        """Whether all that is known of its end is that the reports stopped, as they do when testing stops."""
        return self.phase == "dormant" and not self.has_logs

    @cached_property
    def weeks_beside_dormancy(self) -> frozenset[int]:
        """The weeks on either side of a dormancy, for a release without logs: disuse flattens its curve."""
        if self.has_logs:
            return frozenset()
        active = np.flatnonzero(self.reports) + 1
        revivals = active[1:][np.diff(active) > DORMANT_AFTER.days // 7].tolist()
        return frozenset(
            [*([] if self.planned_end else revivals), *([self.weeks] if self.was_left_idle else [])]
        )

    def had_effort(self, basis: TimeBasis) -> Bools:
        """The weeks in which testing is known to have gone on.

        Calendar time passes in holidays too, so there the sign is logged effort or, without any, a report.
        """
        if basis != "calendar":
            return self.effort(basis) > 0
        return self.logged | (self.unlogged & (self.reports > 0)) if self.has_logs else self.reports > 0

    def testing(self, basis: TimeBasis) -> Floats:
        """`effort`, but none in the weeks in which the logs show that nobody tested."""
        return self.effort(basis) * self.had_effort(basis) if self.has_logs else self.effort(basis)

    @cached_property
    def _working_week(self) -> list[bool]:
        """The weekdays with testing, Monday first. Defects tell, as hours are often logged once a week."""
        failed = np.count_nonzero(self.daily_defects.reshape(-1, 7), axis=0)
        if failed.max() < _DAY_OFF_RATIO:
            return [True] * 5 + [False] * 2
        return list(np.roll(_DAY_OFF_RATIO * failed >= failed.max(), self.first_week_start.weekday()))

    def working_days(self, days: Ints) -> Ints:
        """How many working days of testing lie in each number of days from `first_week_start`."""
        if self.finished_on:
            days = np.minimum(days, (self.finished_on - self.first_week_start).days + 1)
        ends = np.datetime64(self.first_week_start) + days
        return np.maximum(np.busday_count(self.qa_start, ends, self._working_week), 0)

    def working_days_through(self, day: date) -> int:
        return int(self.working_days(np.array((day - self.first_week_start).days + 1)))

    @property
    def defects_by_working_day(self) -> Floats:
        """A defect from a day off counts on the working day before it, or else on the first."""
        days = self.working_days(np.arange(1, len(self.daily_defects) + 1))
        return np.bincount(np.maximum(days - 1, 0), self.daily_defects).astype(np.float64)
