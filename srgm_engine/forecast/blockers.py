"""Whether each open report will be closed in time, by its project's closing rates by age and severity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.config.criteria import CriteriaSettings, Criterion
from srgm_engine.group.marks import OPEN_LIMITS, MarkedReports
from srgm_engine.group.project_history import FIXING_DAYS, ProjectHistory
from srgm_engine.group.projects import Projects
from srgm_engine.stats.arrays import Bools, Floats
from srgm_engine.stats.predictive.closing_rates import ClosingRates, Lifetimes
from srgm_engine.stats.predictive.distribution import FUTURES

_WEEK = np.timedelta64(7, "D")
# Must-fix reports count as if they had been open this many more weeks at the usual rates. It is judgement.
_PRIOR_WEEKS = 10
# Rates are rounded to steps of this size on the log scale, which is about 2%.
_LOG_STEP = 0.02


class RatesBySeverity(NamedTuple):
    # For reports that are critical or may be, and for all others, as that day began.
    critical: ClosingRates
    others: ClosingRates
    known_on: date | None

    @classmethod
    def of(cls, history: ProjectHistory | None) -> Self:
        """As they were when the running week began, so that they make no release be refitted each night."""
        defects, slowing = Lifetimes(np.zeros(0), np.zeros(0), np.zeros(0, dtype=bool)), 1.0
        if history:
            # A report with no day of closing counts as closed when it was filed, which shows no speed.
            defects = history.lifetimes.only(history.lifetimes.closed > history.lifetimes.opened)
            if (fixing := history.fixing(history.running_week_start - timedelta(days=1))).is_stalled:
                # The rates of the last months no longer hold.
                slowing = min((fixing.fixed + 1) / (fixing.usual + 1), 1.0)
        usual, is_critical = ClosingRates.of(*defects.recent_tally(0)), defects.may_be_critical
        own = (usual.of_some(*defects.recent_tally(0, chosen)) for chosen in (is_critical, ~is_critical))
        critical, others = (_rounded(slowing * each.rates) for each in own)
        return cls(critical, others, history.running_week_start if history else None)

    def for_each(self, reports: MarkedReports) -> list[tuple[ClosingRates, Bools]]:
        """Rates, each with the reports that it is for."""
        is_minor, extra = reports.level < CRITICAL, self._extra_for_must_fix(reports)
        return [
            (_rounded(rates.rates + more), chosen)
            for rates, of_severity in ((self.critical, ~is_minor), (self.others, is_minor))
            for more, of_kind in ((0.0, ~reports.is_must_fix), (extra, reports.is_must_fix))
            if (chosen := of_severity & of_kind).any()
        ]

    def _extra_for_must_fix(self, reports: MarkedReports) -> float:
        """The weekly closing rate that the release's must-fix reports have lately had beyond the usual one.

        Their first week is left out, as a quick fix often gets its fix version only when it is done.
        """
        if not (self.known_on and reports.is_must_fix.any()):
            return 0.0
        own = reports.only(reports.is_must_fix)
        ages, lives = _ages(own, self.known_on), (own.closed_at - own.reported_at) / _WEEK
        since = np.maximum(ages - FIXING_DAYS / 7, 1)
        until = np.maximum(np.fmin(ages, lives), since)
        usual = (
            np.where(own.level < CRITICAL, *(x.hazard(since, until) for x in (self.others, self.critical)))
        ).sum()
        closed = np.count_nonzero((lives > since) & (lives < ages))
        return float(max(closed - usual, 0) / ((until - since).sum() + _PRIOR_WEEKS))

    def chance_open(self, reports: MarkedReports, today: date, last_day: date) -> Floats:
        """Each report's probability of being open at the end of `last_day`."""
        ages, weeks = _ages(reports, today).clip(0), ((last_day - today).days + 1) / 7
        chances = np.zeros(len(ages))
        for rates, chosen in self.for_each(reports):
            chances[chosen] = rates.chance_open(ages[chosen], ages[chosen] + weeks)
        return chances


def _rounded(rates: Floats) -> ClosingRates:
    """Rounding keeps an edit of one old report from making every release be refitted."""
    return ClosingRates(np.exp(np.round(np.log(rates) / _LOG_STEP) * _LOG_STEP))


class RatesOf:
    """Gives a release the rates of its project. It is a class, as Dask cannot pickle a cached closure."""

    def __init__(self, projects: Projects) -> None:
        self._projects = projects
        self._of_project: dict[str, RatesBySeverity] = {}

    def __call__(self, release_id: str) -> RatesBySeverity:
        if (name := self._projects.of_release(release_id)) not in self._of_project:
            self._of_project[name] = RatesBySeverity.of(self._projects.histories.get(name))
        return self._of_project[name]


def _ages(reports: MarkedReports, day: date) -> Floats:
    """In weeks, as that day begins. A report whose date cannot be read is taken to be a year old."""
    ages = (np.datetime64(day) - reports.reported_at) / _WEEK
    return np.where(np.isnan(ages), 52.0, ages)


def shortest_way(reports: MarkedReports, criteria: CriteriaSettings) -> Bools:
    """The fewest open reports whose fixes would meet the limits.

    Given a choice, it takes the gravest and then the oldest, which are the least likely to go anyway.
    """
    targets, chosen = criteria.targets, np.zeros(len(reports.row), dtype=bool)
    against = {name: reports.against(name) for name in OPEN_LIMITS if name in targets}
    exceeded = {name: own for name, own in against.items() if np.count_nonzero(own) > targets[name]}
    order = np.argsort(-np.sum(list(exceeded.values()), axis=0), kind="stable")
    for name, own in exceeded.items():
        left = order[(own & ~chosen)[order]]
        chosen[left[: max(len(left) - int(targets[name]), 0)]] = True
    return chosen


@dataclass(frozen=True, eq=False)
class OpenBlockers:
    """The open reports that a release's forecast follows one by one.

    Weeks count from the end of its last complete one.
    """

    rates: Sequence[tuple[ClosingRates, Bools]] = ()
    # The weeks that are over, and each report's age at 0 weeks.
    weeks_gone: float = 0.0
    ages: Floats = field(default_factory=lambda: np.zeros(0))
    is_on_shortest_way: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))
    against: Mapping[Criterion, Bools] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        reports: MarkedReports,
        criteria: CriteriaSettings,
        rates: RatesBySeverity,
        start: date,
        days_gone: int,
    ) -> Self:
        to_fix = is_followed = shortest_way(reports, criteria)
        for name in criteria.targets.keys() & {"max_open_critical", "max_open_must_fix"}:
            is_followed = is_followed | reports.maybe_against(name)
        if not is_followed.any():
            return cls()
        own_rates = [
            (own, mask[is_followed]) for own, mask in rates.for_each(reports) if mask[is_followed].any()
        ]
        reports = reports.only(is_followed)
        against = {name: reports.maybe_against(name) for name in OPEN_LIMITS}
        return cls(own_rates, days_gone / 7, _ages(reports, start), to_fix[is_followed], against)

    @cached_property
    def _closing_weeks(self) -> Floats:
        """For each report and each future."""
        weeks = np.zeros((len(self.ages), FUTURES))
        for rates, chosen in self.rates:
            ages_now = (self.ages[chosen] + self.weeks_gone).clip(0)
            closed_at = rates.ages_when_closed(ages_now, np.flatnonzero(chosen).tolist())
            weeks[chosen] = closed_at - self.ages[chosen, None]
        return weeks

    def still_open(self, limit: Criterion, ends: Floats, *, after_shortest_way: bool) -> Floats:
        """Each future's number of those that count against a limit, at these ends of weeks."""
        if not self.against:
            return np.zeros((len(ends), FUTURES))
        chosen = self.against[limit] & ~(self.is_on_shortest_way & after_shortest_way)
        # A report is open at each end before the first that is after its closing.
        cells = ends.searchsorted(self._closing_weeks[chosen]) * FUTURES + np.arange(FUTURES)
        closings = np.bincount(cells.ravel(), minlength=(len(ends) + 1) * FUTURES).reshape(-1, FUTURES)
        return np.asarray(chosen.sum() - closings[:-1].cumsum(axis=0), dtype=np.float64)

    def spared_by_shortest_way(self, ends: Floats) -> Floats:
        """How many fewer defects are open at each end, on average, if those are fixed today."""
        without, after = (
            self.still_open("max_open_defects", ends, after_shortest_way=x) for x in (False, True)
        )
        return np.asarray(np.floor((without - after).mean(axis=1, keepdims=True)))
