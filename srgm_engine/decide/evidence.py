"""Everything that a decision is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from srgm_engine.config.criteria import CriteriaSettings
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.backlog import Backlog
from srgm_engine.group.marks import MarkedReports


@dataclass(frozen=True)
class DataGap:
    """A sign that data is missing, which would otherwise look like good software."""

    # A key of SHIP_REASONS.
    reason: str
    # What was seen, and what settles it.
    message: str
    # The week in which it began; 0 if it is about no week in particular.
    week: int = 0
    # Whether somebody should be told, even if the release would not be ready anyway.
    is_news: bool = False
    # Whether even "not met" and a ship date would be wrong. Every gap rules out "ready".
    voids_forecast: bool = False


@dataclass(frozen=True)
class Evidence:
    phase: str
    criteria: CriteriaSettings
    backlog: Backlog
    forecast: ReleaseForecast
    gaps: Sequence[DataGap] = ()
    days_since_testing: int | None = None
    # The release that this one continues, and whether its own logs are too few to use. Only notes say these.
    is_field_from_customers: bool = False
    continues: str | None = None
    has_too_few_logs: bool = False
    # The other spellings and the candidates by which reports name it.
    other_names: Sequence[str] = ()
    criteria_json: str | None = None
    # The reports behind the counts. By id, the reasons of the waivers that free one, and the other waivers.
    reports: MarkedReports = field(default_factory=MarkedReports.none)
    waivers: Mapping[str, str] = field(default_factory=dict)
    idle_waivers: Sequence[str] = ()

    @property
    def data_problem(self) -> DataGap | None:
        return next((gap for gap in self.gaps if gap.is_news), None)

    @property
    def voiding_gap(self) -> str | None:
        return next((gap.reason for gap in self.gaps if gap.voids_forecast), None)
