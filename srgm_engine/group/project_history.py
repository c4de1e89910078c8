"""One project's life day by day, and what its last weeks show."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from srgm_engine.group.backlog import Backlog
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.closing_rates import Lifetimes

ARRIVAL_DAYS, FIXING_DAYS = 28, 42
LIFETIME_WEEKS = 156
_HALF_YEAR = 182
# Fixing has stalled when under this share is fixed, both of what is usual and of what is filed.
# It takes _FEW_DEFECTS filed to tell. Both are judgement, and were not fitted to data.
_STALLED_SHARE, _FEW_DEFECTS = 0.25, 3
# From 23 December to 2 January, each of 19 public projects filed less, and the middle one about half as much.
_YEAR_END_SHARE = 0.5
# At a project's usual rate, a silence in which this many reports were due has a Poisson probability of
# exp(-10).
OVERDUE_REPORTS = 10
# A silence of up to this many days may be a holiday, however busy the project is.
LONG_WEEKEND = 4


def working_shares(first_day: date, days: int) -> Floats:
    """The share of the usual work that each day gets."""
    dates = np.datetime64(first_day) + np.arange(days)
    since_the_23rd = dates + 9 - (dates + 9).astype("datetime64[Y]")
    return np.where(since_the_23rd.astype(int) <= 10, _YEAR_END_SHARE, 1.0)


class Fixing(NamedTuple):
    """The defects fixed and filed in some FIXING_DAYS, and those usually fixed in so many days."""

    fixed: float
    filed: float
    usual: float

    @property
    def is_stalled(self) -> bool:
        fewest = max(math.ceil(_STALLED_SHARE * min(self.usual, self.filed)), 1)
        return self.fixed < fewest and self.filed >= _FEW_DEFECTS

    @property
    def stalled_rate(self) -> float | None:
        """The fixes a week if fixing has stalled, as the closing rates of the last months then fail."""
        return 7 * self.fixed / FIXING_DAYS if self.is_stalled else None


@dataclass(frozen=True, eq=False)
class ProjectHistory:
    """The daily arrays run from `first_day`, which begins a week, to the last day that the run sees."""

    first_day: date
    as_of: date
    first_report_on: date
    # The last day on which a report was filed, analysed or resolved, or for which the user vouches.
    seen_on: date
    backlog: Backlog
    # All reports; the defects, with pending reports as fractions; those closed; and those closed with a fix.
    reports: Floats
    found: Floats
    closed: Floats
    fixed: Floats
    # At the end of each day.
    open_defects: Floats
    open_critical: Floats
    # The reports that were open at the end of each day, and have since been rejected.
    # They counted as open then.
    open_until_rejected: Floats
    critical_until_rejected: Floats
    # The open reports that are not analysed yet.
    open_pending: int
    # Whether most closed defects say when. The others count as closed when they were analysed or filed.
    has_closing_dates: bool
    # Each defect or rejected report that was open in the last LIFETIME_WEEKS, in weeks from the start of the
    # running week.
    lifetimes: Lifetimes

    @property
    def last_day(self) -> date:
        return self.first_day + timedelta(days=len(self.found) - 1)

    @property
    def complete_weeks(self) -> int:
        return (self.as_of - self.first_day).days // 7

    @property
    def running_week_start(self) -> date:
        return self.first_day + timedelta(weeks=self.complete_weeks)

    def in_days(self, daily: Floats, last_day: date, days: int) -> float:
        """The sum over that many days, which end on `last_day`."""
        stop = max((last_day - self.first_day).days + 1, 0)
        return round(float(daily[max(stop - days, 0) : stop].sum()), 6)

    def open_on(self, day: date) -> tuple[int, int]:
        """All that was open at the end of that day, as it was seen then, and the critical part."""
        if day < self.first_day:
            return 0, 0
        position = min((day - self.first_day).days, len(self.found) - 1)
        every = self.open_defects[position] + self.open_until_rejected[position]
        return int(every), int(self.open_critical[position] + self.critical_until_rejected[position])

    def comparable_open_on(self, day: date) -> int:
        """As `open_on`, with no more rejected reports than are pending today.

        Otherwise a clean-up of old smoke would make room for as many real defects.
        """
        rejected = self.in_days(self.open_until_rejected, day, 1)
        return self.open_on(day)[0] - max(int(rejected) - self.open_pending, 0)

    def fixing(self, last_day: date) -> Fixing:
        fixed, filed = (self.in_days(each, last_day, FIXING_DAYS) for each in (self.fixed, self.found))
        usual = FIXING_DAYS * self.daily_rate(self.fixed, last_day - timedelta(days=FIXING_DAYS))
        return Fixing(fixed, filed, usual)

    def due(self, daily: Floats, after: date, through: date) -> float:
        """What those days should have brought, at the rate of the half year before them."""
        working_days = working_shares(after + timedelta(days=1), max((through - after).days, 0)).sum()
        return float(self.daily_rate(daily, after) * working_days)

    @property
    def silent_days(self) -> int:
        """The whole days since `seen_on`."""
        return max((self.as_of - self.seen_on).days - 1, 0)

    @property
    def overdue_changes(self) -> float:
        """The reports that should have been filed or closed since `seen_on`."""
        return self.due(self.reports + self.closed, self.seen_on, self.as_of - timedelta(days=1))

    @property
    def seems_frozen(self) -> bool:
        """Whether its silence is too unusual to be taken for good software."""
        return self.silent_days > LONG_WEEKEND and self.overdue_changes >= OVERDUE_REPORTS

    def daily_rate(self, daily: Floats, last_day: date) -> float:
        days = min(max((last_day - self.first_report_on).days + 1, 14), _HALF_YEAR)
        return self.in_days(daily, last_day, days) / days
