"""Forecasts one release from its weeks up to a given one. Each forecast is made when first asked for."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from srgm_engine.forecast.effort_plan import FURTHEST_END_WEEKS, MOST_WEEKS, WEEKS_WITHOUT_A_PLAN, EffortPlan
from srgm_engine.forecast.falls import READY_TAIL
from srgm_engine.forecast.field_forecaster import FieldForecaster
from srgm_engine.forecast.history import Earlier
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.open_defects import OpenForecast
from srgm_engine.forecast.own_weeks import forecast_after, shows_growth
from srgm_engine.forecast.project import ProjectForecaster
from srgm_engine.forecast.running_week import RunningWeek
from srgm_engine.forecast.timing import Timing
from srgm_engine.stats.predictive.blend import Blend
from srgm_engine.stats.predictive.distribution import Forecast, Futures
from srgm_engine.stats.predictive.history_regression import regress_on_history
from srgm_engine.stats.predictive.lineup import Precedent


@dataclass(frozen=True)
class Forecaster:
    job: ForecastJob
    week: int
    # It starts after the newest complete week, whatever `week` is.
    plan: EffortPlan

    @classmethod
    def of(cls, job: ForecastJob) -> "Forecaster":
        return cls(job, job.series.weeks, EffortPlan.of(job.series, job.time_basis))

    def after(self, week: int) -> "Forecaster":
        return replace(self, week=week)

    def trying(self, plan: EffortPlan) -> "Forecaster":
        """With another plan. What is cached goes by the nightly one, so it is kept."""
        other = replace(self, plan=plan)
        vars(other).update(vars(self) | {"plan": plan})
        return other

    @property
    def finished(self) -> bool:
        return self.job.series.phase in ("ended", "dormant")

    @cached_property
    def worked_weeks(self) -> int:
        return int(np.count_nonzero(self.job.series.testing(self.job.time_basis)[: self.week]))

    @property
    def effort_since(self) -> float:
        """The testing that has been done since `week`."""
        return float(self.job.series.testing(self.job.time_basis)[self.week :].sum())

    @property
    def planned_effort(self) -> float | None:
        return None if self.finished else self.plan.planned_effort

    @property
    def ships_on(self) -> date | None:
        """The real or planned end of testing; past the planned one, that of the last complete week."""
        series = self.job.series
        if self.finished:
            return series.finished_on if series.phase == "ended" else None
        if series.is_overdue:
            return self.plan.start - timedelta(days=1)
        return series.planned_end if self.planned_effort else None

    @cached_property
    def own(self) -> Forecast | None:
        return forecast_after(self.job.series, self.job.time_basis, self.week) if self.worked_weeks else None

    @cached_property
    def growing(self) -> bool:
        return self.own is not None and shows_growth(
            self.job.series, self.job.time_basis, self.week, self.own
        )

    @property
    def has_forecast(self) -> bool:
        return bool(self.worked_weeks or self.precedents or self.project)

    @property
    def project(self) -> ProjectForecaster | None:
        """By date, a release in test gets whatever its project gets."""
        return self.job.history.project

    @property
    def running_week(self) -> RunningWeek:
        return RunningWeek.of(self.job.series.running_defects, self.forecast, self.plan.effort_until(1))

    @cached_property
    def forecast(self) -> Futures:
        """The defects that further testing will find. It needs `has_forecast`."""
        if self.project:
            series, pace = self.job.series, self.nightly_plan.pace
            elapsed, found = (
                float(each[: self.week].sum())
                for each in (series.testing(self.job.time_basis), series.defects)
            )
            return self.project.for_release(
                series.weeks - self.week, series.qa_start, pace, elapsed or pace, found
            )
        if not self.precedents:
            assert self.own is not None
            return self.own
        ahead, plan = self._timing.effort.ahead, self.nightly_plan
        horizon = self.effort_since + plan.effort_until(plan.plan_weeks or WEEKS_WITHOUT_A_PLAN)
        focus = max(int(np.searchsorted(ahead, horizon * (1 - 1e-9))), 1)
        defects = self.job.series.defects[: self.week]
        return Blend.of(
            self.own,
            regress_on_history(defects, self._timing.effort, [*self.precedents.values()], focus),
            ahead,
        )

    @cached_property
    def precedents(self) -> dict[Earlier, Precedent]:
        """The earlier releases that say something about further testing."""
        history = self.job.history
        if self.finished or self.job.criteria.is_by_date or not (history.begun or history.shipped):
            return {}
        earlier = history.begun if self._timing.left is None else history.shipped
        return {each: own for each in earlier if (own := self._timing.precedent(each)).is_known}

    @cached_property
    def backlog(self) -> OpenForecast | None:
        job = self.job
        if self.finished or not (job.backlog.is_known and job.history.record and self.has_forecast):
            return None
        if job.criteria.is_by_date and not self.project:
            return None
        return OpenForecast(job, self.forecast, self.nightly_plan)

    @cached_property
    def weeks_to_ship(self) -> float:
        """The coming weeks after which the forecast of the field takes it to ship."""
        plan, history, series = self.nightly_plan, self.job.history, self.job.series
        if plan.planned_effort and not self.finished:
            return plan.plan_weeks
        if self.finished or series.is_overdue or not history.field:
            return 0.0
        # Without a plan it gets the usual time, or one that is barely tested would pass for a good one.
        usual = np.median([each.record.test_days or 0 for each in history.shipped or history.last]) / 7
        return float(np.clip(usual - series.weeks, 0, FURTHEST_END_WEEKS))

    @cached_property
    def may_lack_reports(self) -> bool:
        """Whether too few defects have come since `week`, even for a product where a fall is usual."""
        if self.week == self.job.series.weeks:
            return False
        timing = Timing.of(self.job, self.nightly_plan, self.week, np.zeros(0), self.weeks_to_ship)
        defects, ahead = self.job.series.defects, timing.effort.ahead
        precedents = [
            each
            for each in map(timing.precedent, self.job.history.shipped)
            if len(ahead) > 1 and each.is_known
        ]
        if not precedents:
            return True
        history = regress_on_history(defects[: self.week], timing.effort, precedents, len(ahead) - 1)
        since = defects[self.week :].sum() // 1
        return Blend.of(None, history, ahead).probability_at_most(since, ahead[-1]) < READY_TAIL

    @cached_property
    def field(self) -> FieldForecaster:
        return FieldForecaster(self)

    @cached_property
    def nightly_plan(self) -> EffortPlan:
        """Earlier releases stay lined up on this one while another plan is tried out."""
        return EffortPlan.of(self.job.series, self.job.time_basis)

    @cached_property
    def _timing(self) -> Timing:
        plan = self.nightly_plan
        if plan.planned_effort and self.job.history.shipped:
            return Timing.of(self.job, plan, self.week, plan.week_ends(plan.plan_weeks), plan.plan_weeks)
        return Timing.of(self.job, plan, self.week, plan.week_ends(MOST_WEEKS), None)
