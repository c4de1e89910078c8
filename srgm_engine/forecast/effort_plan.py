"""How much testing the coming days will bring: the plan while it lasts, then the recent pace."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Self

import numpy as np

from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.stats.arrays import Floats

RECENT_WEEKS = 4
# No plan is believed beyond this many times the busiest week, or falling behind would promise a sprint.
FASTEST_PACE = 2
WEEKS_WITHOUT_A_PLAN = 12
MOST_WEEKS = 52
# Further off, a planned end is a placeholder, and nothing is said of that day.
FURTHEST_END_WEEKS = 3 * MOST_WEEKS


def recent_pace(effort: Floats) -> float:
    """The mean effort of the newest weeks that had any; 0 if none had."""
    worked = effort[effort > 0][-RECENT_WEEKS:]
    return float(worked.mean()) if worked.size else 0.0


@dataclass(frozen=True)
class EffortPlan:
    """Weeks count from `start`, the day after the last complete week. Effort is in the unit of `basis`."""

    basis: TimeBasis
    start: date
    pace: float
    # How long the plan lasts, and its weekly effort; 0 weeks without a plan or past it.
    plan_weeks: float
    plan_pace: float
    # The weekly effort that the plan would take, which `plan_pace` may fall short of.
    needed_pace: float
    follows_planned_hours: bool
    # Further effort up to the planned end, if that lies ahead and in sight.
    planned_effort: float | None
    # None for a release that logs no hours.
    hours_per_effort: float | None
    # What a logged hour counts as, with reruns weighted.
    hour_weight: float
    # The newest complete weeks in a row without testing.
    idle_weeks: int
    # Only in a plan that is being tried out; else the team is taken to close defects as it has lately.
    fixes_per_week: float | None = None
    # Likewise: whether the fewest blockers that would meet the limits are fixed today.
    takes_shortest_way: bool = False
    # Likewise: whether to look past the planned end for the day on which a limit is met.
    seeks_crossing: bool = True

    @classmethod
    def of(cls, series: ReleaseSeries, basis: TimeBasis) -> Self:
        start, effort = series.week_start(series.weeks + 1), series.testing(basis)
        # Before the first week, the basis is the calendar.
        pace = needed_pace = recent_pace(effort) or 1.0
        end = None if series.is_overdue else series.planned_end
        weeks_left = max((end - start).days + 1, 0) / 7 if end else 0.0
        raw = series.hours_as_logged
        recent = np.flatnonzero(raw)[-RECENT_WEEKS:]
        weight = float(series.hours[recent].sum() / raw[recent].sum()) if recent.size else 1.0
        weight = weight or float(series.hours.sum() / raw.sum()) or 1.0
        # The plan is in hours as they are logged, and those to come will hold reruns as the recent ones did.
        hours_left = ((series.planned_hours or 0.0) - float(raw.sum())) * weight
        follows_hours = basis == "execution" and hours_left > 0
        if follows_hours and weeks_left:
            needed_pace = hours_left / weeks_left
        plan_pace = min(needed_pace, FASTEST_PACE * float(effort.max(initial=pace)))
        return cls(
            basis=basis,
            start=start,
            pace=pace,
            plan_weeks=weeks_left or (hours_left / pace if follows_hours else 0.0),
            plan_pace=plan_pace,
            needed_pace=needed_pace,
            follows_planned_hours=follows_hours,
            planned_effort=weeks_left * plan_pace if 0 < weeks_left <= FURTHEST_END_WEEKS else None,
            hours_per_effort=(recent_pace(series.hours) / pace or None) if series.has_logs else None,
            hour_weight=weight,
            idle_weeks=len(effort) - len(np.trim_zeros(effort, "b")),
        )

    def until(
        self, end: date, hours_per_week: float | None = None, fixes_per_week: float | None = None
    ) -> Self:
        """A plan to try out."""
        weeks, pace = self.weeks_through(end), self.plan_pace
        if hours_per_week is not None and (hours := self.hours_to_log(1.0)):
            pace = hours_per_week / hours
        return replace(
            self, plan_weeks=weeks, plan_pace=pace, planned_effort=weeks * pace, fixes_per_week=fixes_per_week
        )

    def effort_by(self, weeks: Floats) -> Floats:
        planned = np.minimum(weeks, self.plan_weeks)
        return planned * self.plan_pace + (weeks - planned) * self.pace

    def effort_until(self, weeks: float) -> float:
        return float(self.effort_by(np.array(weeks)))

    def last_day_of(self, weeks: float) -> date:
        return self.start + timedelta(days=round(7 * weeks) - 1)

    def weeks_through(self, day: date) -> float:
        return ((day - self.start).days + 1) / 7

    def week_ends(self, weeks: float) -> Floats:
        """The ends of that many coming weeks. The last may be a part of a week."""
        return np.arange(1.0, math.ceil(round(weeks, 6)) + 1).clip(max=weeks)

    def day_of(self, effort: float | None) -> date | None:
        """The day by whose end that much further testing is done, and the running week too."""
        if effort is None:
            return None
        planned = min(effort, self.plan_weeks * self.plan_pace)
        days = math.ceil(round(7 * (planned / self.plan_pace + (effort - planned) / self.pace), 6)) - 1
        # A pace near zero puts the day beyond any calendar.
        return self.start + timedelta(days=max(days, 6)) if days < 36_500 else None

    def in_hours(self, effort: float | None) -> float | None:
        return None if effort is None or self.hours_per_effort is None else effort * self.hours_per_effort

    def hours_to_log(self, effort: float | None) -> float | None:
        hours = self.in_hours(effort)
        return hours and hours / self.hour_weight
