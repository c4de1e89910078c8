"""Where a release stands after some week, and where each earlier release stood at that point."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from srgm_engine.forecast.effort_plan import EffortPlan
from srgm_engine.forecast.history import Earlier
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.group.series import TimeBasis
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.lineup import Lineup, Periods, Precedent, Track, on_the_end, on_the_start


@dataclass(frozen=True)
class Timing:
    basis: TimeBasis
    has_start: bool
    # The same periods by the calendar, and in the unit of `basis`.
    weeks: Periods
    effort: Periods
    # The way to the end of testing in each; None lines up on the start.
    left: tuple[float, float] | None

    @classmethod
    def of(
        cls, job: ForecastJob, plan: EffortPlan, week: int, coming: Floats, weeks_left: float | None
    ) -> Self:
        """`coming` week ends and `weeks_left` count from the newest complete week, not from `week`."""
        record = job.history.record
        assert record is not None
        effort = np.cumsum(np.append(0.0, job.series.testing(job.time_basis)))
        # The last week of testing may be a part of one.
        weeks = np.minimum(np.arange(len(effort)), (record.test_days or np.inf) / 7)
        since_weeks, since_effort = weeks[week:] - weeks[week], effort[week:] - effort[week]
        ahead_weeks = np.append(since_weeks, since_weeks[-1] + coming)
        ahead_effort = np.append(since_effort, since_effort[-1] + plan.effort_by(coming))
        worked = np.diff(ahead_effort, prepend=-1) > 0
        left = None
        if weeks_left is not None:
            left = (since_weeks[-1] + weeks_left, since_effort[-1] + plan.effort_until(weeks_left))
        return cls(
            job.time_basis,
            record.has_start,
            Periods(weeks[: week + 1], ahead_weeks[worked]),
            Periods(effort[: week + 1], ahead_effort[worked]),
            left,
        )

    def _by_calendar(self, earlier: Earlier) -> Lineup:
        if self.left is None:
            return on_the_start(self.weeks)
        # A first report says little about when testing began.
        starts_too = self.has_start and earlier.record.has_start
        return on_the_end(self.weeks, self.left[0], (earlier.record.test_days or 0) / 7, starts_too)

    def precedent(self, earlier: Earlier) -> Precedent:
        """By effort where both releases logged it, and else by the calendar."""
        if (track := earlier.by_effort.get(self.basis)) is None:
            return Precedent.of(
                Track.of_days(earlier.record.found[: earlier.record.test_days]), self._by_calendar(earlier)
            )
        if self.left is None:
            return Precedent.of(track, on_the_start(self.effort))
        return Precedent.of(track, on_the_end(self.effort, self.left[1], track.length, starts_too=True))
