"""Forecasts a project as a whole: its new defects, and those that will be open."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from srgm_engine.classify.timeline import DORMANT_AFTER, Timeline
from srgm_engine.config.criteria import FEWEST_WEEKS
from srgm_engine.forecast.backlog import BacklogForecaster, ComingPeriods
from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS
from srgm_engine.forecast.running_week import RunningWeek
from srgm_engine.group.project_history import LIFETIME_WEEKS, ProjectHistory, working_shares
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.backlog import MOST_CYCLES, Cycle
from srgm_engine.stats.predictive.distribution import interval
from srgm_engine.stats.predictive.steady_arrivals import SteadyArrivals
from srgm_engine.tables.projects import ProjectForecast

_FEWEST_WEEKS_AHEAD, _QUARTER = 26, 13
# Older weeks have faded too far to matter.
_MOST_WEEKS_BACK = 208


@dataclass(frozen=True)
class ProjectForecaster:
    """Weeks count from the end of the last complete week."""

    history: ProjectHistory
    # The days on which its releases have shipped, and the next that is planned.
    ship_days: Sequence[date] = ()
    next_ship_day: date | None = None

    @classmethod
    def of(cls, history: ProjectHistory, releases: Sequence[Timeline] = ()) -> Self | None:
        """None for a project that is too young, or whose export has seemed frozen for weeks."""
        if history.complete_weeks < FEWEST_WEEKS or (
            history.seems_frozen and history.silent_days > DORMANT_AFTER.days
        ):
            return None
        shipped = {each.ship_day for each in releases if each.phase == "ended" and each.ship_day}
        planned = [each.ship_day for each in releases if each.ship_day and each.ship_day >= history.as_of]
        return cls(history, sorted(shipped), min(planned, default=None))

    @property
    def start(self) -> date:
        return self.history.running_week_start

    @property
    def weeks_gone(self) -> float:
        return self._weeks_through(self.history.last_day)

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

    @cached_property
    def backlog(self) -> BacklogForecaster:
        history, gone = self.history, self.weeks_gone
        first = max(self._weeks_through(history.first_report_on), -LIFETIME_WEEKS)
        ships = [week for week in map(self._weeks_through, reversed(self.ship_days)) if week > first]
        # Without ship days, quarters stand in for the cycles.
        stops = [gone, *(ships or np.arange(gone - _QUARTER, first, -_QUARTER))]
        cycles = [
            Cycle(history.lifetimes, start, stop, stop if ships else np.inf)
            for stop, start in pairwise([*stops, first][: MOST_CYCLES + 2])
        ]
        cycles[0] = cycles[0]._replace(ship=self._next_ship)
        weeks = min(max(self._next_ship - gone, 1), 2 * _QUARTER) if self.next_ship_day else _QUARTER
        replays = [each._replace(stop=each.stop - weeks) for each in cycles[1:] if each.stop - weeks > first]
        days = [(round(7 * each.stop), round(7 * (each.stop - each.start))) for each in cycles]
        found = [history.in_days(history.found, self.start + timedelta(days=end - 1), n) for end, n in days]
        return BacklogForecaster(cycles, np.array(found), replays, weeks)

    def coming(self, ends: Floats, ship: float) -> ComingPeriods:
        # What the running week has found and closed is in today's count already.
        gone = self.weeks_gone
        found = self.arrivals.expected(np.append(gone, np.maximum(ends, gone)))
        return ComingPeriods(
            (ends - gone).clip(0), ship - gone, self.arrivals, (found[1:] - found[0]).clip(0)
        )

    def open_counts(self, coming: ComingPeriods, fixes_per_week: float | None = None) -> Floats:
        """Each future's open defects at the end of each period."""
        open_now = self.history.backlog.open_defects
        if (fixes := self._stalled_fixes if fixes_per_week is None else fixes_per_week) is not None:
            return self.backlog.at_capacity(open_now, coming, fixes, is_critical=False)
        lifetimes = self.history.lifetimes
        ages = self.weeks_gone - lifetimes.opened[np.isinf(lifetimes.closed)]
        return self.backlog.all_open(open_now, ages.clip(0), coming)

    def new_critical(self, coming: ComingPeriods) -> Floats:
        """The same, for the defects still to come that may be critical."""
        if (fixes := self._stalled_fixes) is None:
            return self.backlog.new_critical(coming)
        fixes *= min(self.backlog.critical_per_defect, 1)
        return self.backlog.at_capacity(0, coming, fixes, is_critical=True)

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
            interval(self.open_counts(self.coming(ends, self._next_ship)), level)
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

    @property
    def _next_ship(self) -> float:
        return self._weeks_through(self.next_ship_day) if self.next_ship_day else np.inf

    @property
    def _stalled_fixes(self) -> float | None:
        return self.history.fixing(self.history.last_day).stalled_rate

    def _weeks_through(self, day: date) -> float:
        return ((day - self.start).days + 1) / 7


def dated_releases(timelines: Sequence[Timeline], projects: Projects) -> dict[str, list[Timeline]]:
    """By project: the releases with a real or planned ship day, in that order, without side releases."""
    dated = defaultdict(list)
    for each in sorted(timelines, key=lambda each: each.ship_day or date.max):
        if each.ship_day and each.release_id not in projects.assigned.side_releases:
            dated[projects.of_release(each.release_id)].append(each)
    return dated


def project_forecasters(timelines: Sequence[Timeline], projects: Projects) -> dict[str, ProjectForecaster]:
    """For the projects that can be forecast."""
    dated = dated_releases(timelines, projects)
    made = {
        name: ProjectForecaster.of(each, dated.get(name, ())) for name, each in projects.histories.items()
    }
    return {name: each for name, each in made.items() if each}
