"""The defects that a release will have open in the coming weeks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from srgm_engine.config.criteria import Criterion
from srgm_engine.forecast.backlog import BacklogForecaster, ComingPeriods
from srgm_engine.forecast.effort_plan import MOST_WEEKS, WEEKS_WITHOUT_A_PLAN, EffortPlan
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.group.records import OpenNow, Record
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.backlog import MOST_CYCLES, Cycle, open_counts_at_capacity
from srgm_engine.stats.predictive.distribution import FUTURES, Futures

# The open defects to count: those reported in testing, or all of the release's.
Which = Literal["from_testing", "all"]


@dataclass(frozen=True)
class OpenForecast:
    job: ForecastJob
    arrivals: Futures
    # The plan that the team works to, whichever is being tried out.
    nightly_plan: EffortPlan

    def counts(self, which: Which, plan: EffortPlan, ends: Floats) -> Floats:
        """Each future's count at each of these ends of coming weeks."""
        counts = self._counts(which, plan, ends)
        if plan.takes_shortest_way and which == "all":
            return np.asarray((counts - self.job.blockers.spared_by_shortest_way(ends)).clip(0))
        return counts

    def against(self, limit: Criterion, plan: EffortPlan, ends: Floats) -> Floats:
        """The same, for the reports that count against a limit. No new must-fix is foreseen."""
        backlog, blockers = self.job.backlog, self.job.blockers
        if limit == "max_open_defects":
            return self.counts("all", plan, ends) - backlog.waived
        is_critical, open_now = limit == "max_open_critical", backlog.against(limit)[1]
        if plan.fixes_per_week is None:
            known = blockers.still_open(limit, ends, after_shortest_way=plan.takes_shortest_way)
            return known + self._new_critical(plan, ends) if is_critical else known
        if is_critical:
            coming = self._coming(plan, ends)
            return self._forecaster.at_capacity(open_now, coming, plan.fixes_per_week, is_critical=True)
        fixes = plan.fixes_per_week * np.diff((ends - blockers.weeks_gone).clip(0), prepend=0.0)
        return open_counts_at_capacity(open_now, np.zeros((len(ends), FUTURES)), fixes)

    @property
    def has_older_defects(self) -> bool:
        """Whether any open defect is not from its own testing."""
        return bool(self.job.history.project) or not self._open_now.is_from_testing.all()

    def _counts(self, which: Which, plan: EffortPlan, ends: Floats) -> Floats:
        if (project := self.job.history.project) and which == "all":
            return project.open_counts(project.coming(ends, self._ship(plan)), plan.fixes_per_week)
        coming = self._coming(plan, ends)
        opened, is_from_testing, _ = self._open_now
        ages = (
            self.job.series.weeks + self._weeks_gone - (opened if which == "all" else opened[is_from_testing])
        )
        fixes = self.job.history.stalled_fixes if plan.fixes_per_week is None else plan.fixes_per_week
        if fixes is not None:
            return self._forecaster.at_capacity(len(ages), coming, fixes, is_critical=False)
        return self._forecaster.all_open(len(ages), ages.clip(0), coming)

    def _new_critical(self, plan: EffortPlan, ends: Floats) -> Floats:
        project, coming = self.job.history.project, self._coming(plan, ends)
        return project.new_critical(coming) if project else self._forecaster.new_critical(coming)

    def _coming(self, plan: EffortPlan, ends: Floats) -> ComingPeriods:
        # What the running week has found and closed is in today's count already.
        gone = self._weeks_gone
        found = self.arrivals.expected(plan.effort_by(np.append(gone, np.maximum(ends, gone))))
        return ComingPeriods(
            (ends - gone).clip(0), self._ship(plan) - gone, self.arrivals, found[1:] - found[0]
        )

    def _ship(self, plan: EffortPlan) -> float:
        """The surge of fixing moves with a later ship day. An earlier one comes too suddenly for that."""
        nightly = self.nightly_plan
        return max(plan.plan_weeks, nightly.plan_weeks) if nightly.planned_effort else np.inf

    @property
    def _open_now(self) -> OpenNow:
        assert self.job.history.open_now is not None
        return self.job.history.open_now

    @property
    def _weeks_gone(self) -> float:
        """The part of the running week that is over, as far as the job can tell."""
        if project := self.job.history.project:
            return project.weeks_gone
        return float(np.clip(self._open_now.last_change - self.job.series.weeks, self.job.days_gone / 7, 1))

    @cached_property
    def _forecaster(self) -> BacklogForecaster:
        history, plan, age = self.job.history, self.nightly_plan, self.job.series.weeks
        if history.project:
            return history.project.backlog
        assert history.record is not None
        # With a planned end, earlier releases are replayed up to their own ends, and else from the same age.
        is_on_the_end = bool(plan.planned_effort and history.shipped)
        records = [
            each.record for each in (history.shipped if is_on_the_end else history.begun)[:MOST_CYCLES]
        ]
        earlier = [_cycle(each) for each in records]
        if is_on_the_end:
            weeks = float(np.clip(plan.plan_weeks, 1, MOST_WEEKS))
            replays = [each._replace(stop=each.ship - weeks) for each in earlier]
        else:
            weeks = WEEKS_WITHOUT_A_PLAN
            replays = [each._replace(stop=age) for each in earlier if each.stop >= age + weeks]
        now = Cycle(history.record.lifetimes, 0, age, age + self._ship(plan))
        found = np.array([each.found_in_testing for each in (history.record, *records)])
        return BacklogForecaster([now, *earlier], found, replays, weeks)


def _cycle(record: Record) -> Cycle:
    return Cycle(record.lifetimes, 0, record.tested_days / 7, (record.test_days or np.inf) / 7)
