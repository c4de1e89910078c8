"""Everything that one release's forecast depends on."""

from dataclasses import dataclass, field, replace
from datetime import date

from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.forecast.blockers import OpenBlockers
from srgm_engine.forecast.history import History
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.series import ReleaseSeries, TimeBasis


@dataclass(frozen=True)
class Coverage:
    """How far the data is known to reach, in the release's week numbers."""

    # The week of its own newest report of any severity, and of the newest change to any report in the source.
    own_week: int = 0
    source_week: int | None = None
    # The weeks for which the user vouches.
    confirmed_weeks: int = 0

    @classmethod
    def of(
        cls, timeline: Timeline, series: ReleaseSeries, reports_seen_on: date | None, vouched: date | None
    ) -> "Coverage":
        def week(day: date | None) -> int:
            return min(max(series.week_of(day), 0), series.weeks + 1) if day else 0

        is_confirmed = vouched is not None and vouched >= last_complete_day(timeline, series)
        return cls(
            own_week=week(timeline.last_report_on),
            source_week=min(week(reports_seen_on), series.weeks),
            confirmed_weeks=series.weeks if is_confirmed else max(week(vouched) - 1, 0),
        )


def last_complete_day(timeline: Timeline, series: ReleaseSeries) -> date:
    return min(series.week_start(series.weeks + 1) - ONE_DAY, timeline.last_test_day or date.max)


@dataclass(frozen=True)
class ForecastJob:
    series: ReleaseSeries
    time_basis: TimeBasis
    criteria: CriteriaSettings
    # The days on which new code enters testing.
    stage_dates: tuple[date, ...] = ()
    backlog: Backlog = field(default_factory=Backlog)
    coverage: Coverage = field(default_factory=Coverage)
    history: History = field(default_factory=History)
    stability: StabilitySettings = field(default_factory=StabilitySettings)
    # The days of the running week that are over. Only near the planned end, as it costs a refit a night.
    days_gone: int = 0
    blockers: OpenBlockers = field(default_factory=OpenBlockers)

    def as_if_in_test(self) -> "ForecastJob":
        """A lingering release as if in test: reports will go on coming, though they tell no ship date."""
        if not (self.history.is_lingering and self.history.record):
            return self
        return replace(self, series=self.series.with_quiet_weeks(self.history.record.days // 7))
