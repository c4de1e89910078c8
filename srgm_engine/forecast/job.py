"""Everything that one release's forecast depends on."""

from dataclasses import dataclass, field, replace
from datetime import date

from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.config.stability import StabilitySettings
from srgm_engine.forecast.doubts import Doubt, SignsOfLife
from srgm_engine.forecast.history import History
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.series import ReleaseSeries, TimeBasis


@dataclass(frozen=True)
class ForecastJob:
    series: ReleaseSeries
    time_basis: TimeBasis
    criteria: CriteriaSettings
    # The days on which new code enters testing, and the release that this one continues.
    stage_dates: tuple[date, ...] = ()
    continues: str | None = None
    backlog: Backlog = field(default_factory=Backlog)
    # Whether the configured time basis is one that needs logs.
    wants_logs: bool = True
    signs: SignsOfLife = field(default_factory=SignsOfLife)
    # Those that the release's own weeks cannot show.
    doubts: tuple[Doubt, ...] = ()
    history: History = field(default_factory=History)
    stability: StabilitySettings = field(default_factory=StabilitySettings)
    # The days of the running week that are over. Only near the planned end, as it costs a refit a night.
    days_gone: int = 0

    def as_if_in_test(self) -> "ForecastJob":
        """A lingering release as if in test: reports will go on coming, though they tell no ship date."""
        if not (self.history.is_lingering and self.history.record):
            return self
        return replace(self, series=self.series.with_quiet_weeks(self.history.record.days // 7))
