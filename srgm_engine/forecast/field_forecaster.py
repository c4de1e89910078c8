"""Forecasts a release's field defects: as it is taken to ship, and on other days or under other plans."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from srgm_engine.config.criteria import FEWEST_WEEKS, PAST_RELEASES
from srgm_engine.forecast.effort_plan import EffortPlan
from srgm_engine.forecast.field import FieldForecast
from srgm_engine.forecast.field_history import WINDOWS, FieldHistory
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.distribution import FUTURES
from srgm_engine.stats.predictive.field_model import FieldModel, Signals

if TYPE_CHECKING:
    from srgm_engine.forecast.forecaster import Forecaster


@dataclass(frozen=True)
class FieldForecaster:
    now: "Forecaster"

    @cached_property
    def model(self) -> FieldModel | None:
        """None where no earlier release has a field to learn from."""
        history = self.now.job.history.field
        return history.model(self.now.job.criteria.field_weeks) if history else None

    @cached_property
    def at_shipping(self) -> FieldForecast | None:
        """The forecast without any field defects that have already been reported."""
        if self.model:
            return FieldForecast.learnt(self.model, self.signals, self._history.names)
        if self.now.worked_weeks < FEWEST_WEEKS:
            return None
        return FieldForecast.as_more_testing(self.now.forecast, self._effort, self.now.nightly_plan.pace)

    @cached_property
    def latest(self) -> FieldForecast | None:
        """The forecast as those have corrected it."""
        history, forecast = self.now.job.history, self.at_shipping
        if forecast is None or history.record is None or history.record.test_days is None:
            return forecast
        return forecast.after(history.in_field, len(history.record.field) / 7)

    @property
    def strictness(self) -> float:
        """The factor for verdicts. An early next release takes reports away, but makes this one no better."""
        return max(1 / self.model.successor_factor(self.signals), 1.0) if self.model else 1.0

    @property
    def follows_testing(self) -> bool:
        """A project's defects do not die away, so by date the amount of testing changes only the backlog."""
        return self.now.has_forecast and not (self.now.job.criteria.is_by_date and self.model)

    def counts(self, field: FieldForecast, plan: EffortPlan, ends: Floats, weeks: int) -> Floats:
        """Each future's count in that many weeks, if it ships after each of `ends`. An end of 0 is today."""
        now = self.now
        if field.seen_weeks or len(field.seen):
            return np.repeat(field.by_week(np.array([float(weeks)])), len(ends), axis=0)
        means = np.tile(field.totals[weeks - 1], (len(ends), 1))
        if self.model and now.backlog:
            means *= self.model.backlog_factor(self.signals, self._backlog(plan, ends))
        if self.follows_testing:
            means = self._with_other_testing(means, now.effort_since + plan.effort_by(ends), weeks)
        return field.counts(means)

    def _with_other_testing(self, means: Floats, efforts: Floats, weeks: int) -> Floats:
        """Less testing leaves its defects to the field. More lowers the field as it lowers its own rate."""
        expected, assumed = self.now.forecast.expected, np.array([self._effort])
        # Without growth, nothing shows that testing on would spare the field anything.
        if self.now.growing:
            stops = np.append(np.maximum(efforts, assumed), assumed)
            afterwards = expected(stops + weeks * self.now.plan.pace) - expected(stops) + 1e-9
            means = means * np.minimum(afterwards[:-1] / afterwards[-1], 1)
        return np.asarray(means + expected(assumed) - expected(np.minimum(efforts, assumed)))

    @cached_property
    def signals(self) -> Signals:
        """How the project will stand on ship day, in each future."""
        now, history = self.now, self._history
        if not now.has_forecast:
            return history.signals_after(now.weeks_to_ship)
        arrivals, scale = self._arrivals_and_scale
        backlog = self._backlog(now.nightly_plan, np.array([now.weeks_to_ship]))[0]
        return Signals(scale * arrivals[0], scale * arrivals[1], backlog, history.weeks_as_newest)

    @cached_property
    def _arrivals_and_scale(self) -> tuple[Floats, float]:
        """The project's new defects in each of WINDOWS, and the factor that corrects its signals."""
        now, history, series = self.now, self._history, self.now.job.series
        if now.week < series.weeks and not now.may_lack_reports:
            return now.after(series.weeks).field._arrivals_and_scale
        # The release's own defects since `week` are forecast, and the rest of the project goes on as it is.
        edges, since = now.weeks_to_ship - np.append(WINDOWS, 0), np.arange(now.week - series.weeks, 1)
        effort, found = (
            np.interp(edges, since, np.cumsum(np.append(0.0, each[now.week :])))
            for each in (series.testing(now.job.time_basis), series.defects)
        )
        further = now.forecast.expected(effort + now.nightly_plan.effort_by(edges.clip(0))) - found[:, None]
        coming = further[-1] - further[:-1]
        own_weekly = series.defects[-WINDOWS[0] :].sum() / WINDOWS[0]
        others_weekly = 0.0 if now.project else max(history.state.weekly - own_weekly, 0)
        arrivals = history.state.arrivals(now.weeks_to_ship, others_weekly)[:, None] + coming
        seen = np.cumsum(np.append(0.0, series.defects[::-1]))
        own = np.interp(WINDOWS[0] - now.weeks_to_ship, np.arange(len(seen)), seen) + np.median(coming[0])
        return arrivals, self._dilution(
            float(own), float(np.median(arrivals[0]))
        ) / self._share_of_usual_testing

    def _dilution(self, own: float, of_project: float) -> float:
        """By version: how far the project's other reports hide that this release is the busiest yet."""
        criteria, history = self.now.job.criteria, self._history
        # Small counts and chance are allowed for, as a release's own count is otherwise a poor guide.
        excess = (own - 3 * np.sqrt(max(own, 0)) + criteria.min_defects) / (
            history.most_own_arrivals + criteria.min_defects + 1
        )
        if criteria.is_by_date or excess <= 1 or self.model is None:
            return 1.0
        return float(max(excess * np.exp(self.model.usual.arrivals) / (of_project + 2), 1))

    def _backlog(self, plan: EffortPlan, ends: Floats) -> Floats:
        """The signal `backlog` in each future, at each of `ends`."""
        now, record = self.now, self.now.job.history.record
        change = np.zeros((len(ends), FUTURES))
        if record and now.may_lack_reports:
            # With no reports coming in, any backlog drains.
            change += max(record.open_after(7 * now.week) - record.open_after(record.tested_days), 0)
        elif now.backlog and ends.any():
            weekly = np.union1d(plan.week_ends(ends.max()), ends[ends > 0])
            counts = now.backlog.counts("all", plan, weekly)[weekly.searchsorted(ends)]
            change = (counts - now.job.backlog.open_defects) * (ends > 0)[:, None]
        return np.asarray((self._history.state.backlog + change) * self._arrivals_and_scale[1])

    @cached_property
    def _share_of_usual_testing(self) -> float:
        """Its logged testing a week, as a share of the last releases'. Less testing finds fewer defects."""
        now, basis = self.now, self.now.job.time_basis
        usual = [
            7 * each.by_effort[basis].length / each.record.tested_days
            for each in now.job.history.shipped[:PAST_RELEASES]
            if basis in each.by_effort
        ]
        effort = now.job.series.testing(basis)[: now.week].sum() + self._effort
        weekly = effort / max(now.job.series.weeks + now.weeks_to_ship, 1)
        return float(np.clip(weekly / np.median(usual), 0.1, 1)) if usual else 1.0

    @property
    def _effort(self) -> float:
        """The testing from `week` until it is taken to ship."""
        return self.now.effort_since + self.now.nightly_plan.effort_until(self.now.weeks_to_ship)

    @property
    def _history(self) -> FieldHistory:
        assert self.now.job.history.field is not None
        return self.now.job.history.field
