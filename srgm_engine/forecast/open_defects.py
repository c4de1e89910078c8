"""The defects that will be open in the coming weeks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from srgm_engine.config.criteria import Criterion
from srgm_engine.forecast.effort_plan import EffortPlan
from srgm_engine.forecast.history import Earlier
from srgm_engine.forecast.job import ForecastJob
from srgm_engine.forecast.project import ProjectForecaster
from srgm_engine.forecast.timing import Timing
from srgm_engine.group.records import Record
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.backlog import (
    UNKNOWN_RATES,
    BacklogCorrection,
    Flow,
    Rates,
    open_counts,
    open_counts_at_capacity,
    still_open,
)
from srgm_engine.stats.predictive.distribution import FUTURES, Futures

# The open defects to count: those reported in testing, or all of the release's.
Which = Literal["from_testing", "all"]
# Older releases hardly change the rates or the correction.
_MOST_RELEASES = 8


@dataclass(frozen=True)
class OpenForecast:
    job: ForecastJob
    arrivals: Futures
    rates: Rates
    critical_rates: Rates
    carried_rates: Rates
    correction: BacklogCorrection
    # By date, all that is open is the project's backlog.
    project: ProjectForecaster | None

    @classmethod
    def of(
        cls,
        job: ForecastJob,
        arrivals: Futures,
        timing: Timing,
        earlier: Sequence[Earlier],
        project: ProjectForecaster | None,
    ) -> Self:
        record, weeks, earlier = job.history.record, job.series.weeks, earlier[:_MOST_RELEASES]
        assert record is not None

        def rates(flow_of: Callable[[Record], Flow], unknown: Rates) -> tuple[Rates, Rates]:
            records = [*(each.record for each in reversed(earlier)), record]
            weekly = [_weekly(flow_of(each), each.test_days) for each in records]
            usual = Rates.over(weekly, unknown)
            return Rates.of(weekly[-1].first(weeks), usual), usual

        general, usual = rates(lambda each: each.flow, UNKNOWN_RATES)
        critical, _ = rates(lambda each: each.critical, Rates(0.0, general.closing))
        carried = Rates(0.0, general.closing)
        if job.backlog.carried:
            carried, _ = rates(lambda each: each.carried, carried)
        flows = [flow for each in earlier if len((flow := _lined_up(each, timing)).found) > weeks]
        correction = BacklogCorrection.of(flows, weeks, usual).for_team(general, usual)
        return cls(job, arrivals, general, critical, carried, correction, project)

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
            return known + self._counts("critical", plan, ends) if is_critical else known
        if is_critical:
            return self._counts("critical", plan, ends, open_now)
        fixes = plan.fixes_per_week * np.diff((ends - blockers.weeks_gone).clip(0), prepend=0.0)
        return open_counts_at_capacity(open_now, np.zeros((len(ends), FUTURES)), fixes)

    def _counts(
        self, which: Which | Literal["critical"], plan: EffortPlan, ends: Floats, critical_now: int = 0
    ) -> Floats:
        if self.project and which != "from_testing":
            return self.project.open_counts(
                ends,
                critical_now=critical_now if which == "critical" else None,
                fixes_per_week=plan.fixes_per_week,
            )
        backlog = self.job.backlog
        open_now, carried = {
            "from_testing": (backlog.open_from_testing, 0.0),
            "all": (backlog.open_defects, backlog.carried),
            "critical": (critical_now, 0.0),
        }[which]
        rates = self.critical_rates if which == "critical" else self.rates
        if not open_now and not rates.lasting:
            return np.zeros((len(ends), FUTURES))
        # What the running week has found and closed is in open_now already.
        found = np.maximum(self.arrivals.expected(plan.effort_by(ends)), self.job.series.running_defects)
        found -= self.job.series.running_defects
        weeks = np.diff(ends, prepend=0.0)
        usual_fixes = plan.fixes_per_week or self.rates.closing * backlog.open_from_testing
        used_up = max(backlog.just_closed / max(usual_fixes, 1), self.job.days_gone / 7)
        weeks[0] = max(weeks[0] - used_up, 0)
        if plan.fixes_per_week is not None:
            whole = self.arrivals.counts(
                found * (rates.lasting if which == "critical" else max(rates.lasting, 1))
            )
            arrivals = np.diff(np.maximum.accumulate(whole), axis=0, prepend=0.0)
            return open_counts_at_capacity(open_now, arrivals, plan.fixes_per_week * weeks)
        # The rates and the correction come from defects from testing. Older ones may lie untouched for years.
        newer, arrivals = round(open_now - carried, 6), np.diff(found, axis=0, prepend=0.0)
        counts = open_counts(newer, rates, self.arrivals, arrivals, weeks, self.correction.at(ends))
        return counts + still_open(carried, self.carried_rates, weeks) if carried else counts


def _weekly(daily: Flow, days: int | None) -> Flow:
    weeks = len(daily.found[:days]) // 7
    return Flow(*(each[: 7 * weeks].reshape(weeks, 7).sum(axis=1) for each in daily))


def _lined_up(earlier: Earlier, timing: Timing) -> Flow:
    lineup = timing.by_calendar(earlier)
    # The first period takes in all before it, so that nothing that was open is lost.
    edges = np.concatenate([[0], lineup.past[0, 1:], lineup.ahead[0, 1:]]).clip(0)
    amounts = [earlier.track(daily).between(edges) for daily in earlier.record.flow]
    return Flow(*amounts).first(int(np.isfinite(amounts[0]).sum()))
