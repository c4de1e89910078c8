"""Forecasts a project as a whole: its new defects, and those that will be open."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from srgm_engine.classify.timeline import DORMANT_AFTER
from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS
from srgm_engine.forecast.running_week import RunningWeek
from srgm_engine.group.project_history import FIXING_DAYS, ProjectHistory, working_shares
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.backlog import open_counts_at_capacity
from srgm_engine.stats.predictive.closing_rates import RATE_WEEKS, ClosingRates
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.stats.predictive.steady_arrivals import SteadyArrivals
from srgm_engine.stats.predictive.whole_backlog import whole_backlog_counts
from srgm_engine.tables.projects import ProjectForecast

_FEWEST_WEEKS_AHEAD = 26
# Older weeks have faded too far to matter.
_MOST_WEEKS_BACK = 208


@dataclass(frozen=True)
class ProjectForecaster:
    """Weeks count from the end of the last complete week."""

    history: ProjectHistory

    @classmethod
    def of(cls, history: ProjectHistory) -> Self | None:
        """None for a project that is too young, or whose export has seemed frozen for weeks."""
        if history.complete_weeks < FEWEST_WEEKS or (
            history.seems_frozen and history.silent_days > DORMANT_AFTER.days
        ):
            return None
        return cls(history)

    @property
    def start(self) -> date:
        return self.history.first_day + timedelta(weeks=self.history.complete_weeks)

    @cached_property
    def arrivals(self) -> SteadyArrivals:
        return self.arrivals_since(0, self.start)

    def arrivals_since(self, weeks_ago: int, counted_from: date) -> SteadyArrivals:
        """As they were foreseen that many weeks ago, without any from before a day."""
        history = self.history
        weeks = max(history.complete_weeks - weeks_ago, 1)
        shares = working_shares(history.first_day, 7 * (weeks + FURTHEST_END_WEEKS))
        if history.seems_frozen:
            # The silent days are taken for missing, and not for days without defects.
            shares[(history.seen_on - history.first_day).days + 1 : 7 * weeks] = 0
        past, coming = slice(7 * max(weeks - _MOST_WEEKS_BACK, 0), 7 * weeks), shares[7 * weeks :].copy()
        coming[: max((counted_from - history.first_day).days - 7 * weeks, 0)] = 0
        counts, worked = (each[past].reshape(-1, 7) for each in (history.found, shares))
        return SteadyArrivals.of(counts.sum(axis=1), worked.mean(axis=1), coming)

    def open_counts(
        self, ends: Floats, *, critical_now: int | None = None, fixes_per_week: float | None = None
    ) -> Floats:
        """Each future's open defects at these ends of weeks.

        With `critical_now`, they are those that may be critical. Unless `fixes_per_week` is given, it must be
        0, as today's are followed one by one.
        """
        history, is_critical = self.history, critical_now is not None
        chosen = history.may_be_critical if is_critical else np.ones(len(history.ages), dtype=bool)
        open_now = history.backlog.open_defects if critical_now is None else critical_now
        # What the running week has found and closed is in open_now already.
        gone = ((history.last_day - self.start).days + 1) / 7
        weeks = np.maximum(ends - gone, 0)
        # So many of the chosen reports are opened for each defect that is found, as some are rejected later.
        found = history.in_days(history.found, history.last_day, 7 * RATE_WEEKS)
        share = np.count_nonzero(chosen & (history.ages <= RATE_WEEKS)) / found if found else 1.0
        new = share * (self.arrivals.expected(ends) - self.arrivals.expected(np.minimum(ends, gone))).clip(0)
        if fixes_per_week is None and (fixing := history.fixing(history.last_day)).is_stalled:
            # The closing rates of the last months no longer hold.
            fixes_per_week = min(share, 1) * 7 * fixing.fixed / FIXING_DAYS
        if fixes_per_week is not None:
            whole = np.diff(np.maximum.accumulate(self.arrivals.counts(new)), axis=0, prepend=0.0)
            return open_counts_at_capacity(open_now, whole, fixes_per_week * np.diff(weeks, prepend=0.0))
        ages, lives = history.ages[chosen], history.lives[chosen]
        rates = ClosingRates.of(ages, lives)
        new = new * rates.share_open(weeks)[:, None]
        if is_critical:
            return self.arrivals.counts(new, min(share, 1))
        old = rates.still_open(ages[np.isinf(lives)], weeks)
        past = np.append(history.open_as_seen[::-7][_MOST_WEEKS_BACK:0:-1], open_now)
        return whole_backlog_counts(past, old + np.median(new, axis=1), weeks)

    def coming_weeks(self, project: str, planned_end: date | None, level: float) -> Iterator[ProjectForecast]:
        """The rows of `project_forecasts`."""
        to_the_end = math.ceil((((planned_end or self.start) - self.start).days + 1) / 7)
        ends, arrivals = np.arange(1.0, max(to_the_end, _FEWEST_WEEKS_AHEAD) + 1), self.arrivals
        running = RunningWeek.of(
            float(self.history.found[7 * self.history.complete_weeks :].sum()), arrivals, 1.0
        )
        filed = running.lift(
            np.maximum.accumulate(interval(arrivals.counts(arrivals.expected(ends)), level), axis=1)
        )
        still_open = (
            interval(self.open_counts(ends), level)
            if self.history.backlog.is_known
            else np.full(filed.shape, None)
        )
        for week, limits in enumerate(np.vstack([filed, still_open]).T.tolist()):
            yield ProjectForecast(project, self.start + timedelta(weeks=week), *[*limits, level])

    def for_release(
        self, weeks_ago: int, qa_start: date, pace: float, elapsed: float, found: float
    ) -> SteadyArrivals:
        """The project's arrivals as the further defects of a release, in the unit of its testing."""
        return replace(self.arrivals_since(weeks_ago, qa_start), pace=pace, elapsed=elapsed, found=found)
