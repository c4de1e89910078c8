"""The numbers that the forecast stage hands to the decision. They are stored as JSON between nights."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, Self

from pydantic import TypeAdapter

from srgm_engine.config.criteria import Criterion
from srgm_engine.forecast.effort_plan import EffortPlan
from srgm_engine.forecast.project_comparison import ProjectComparison
from srgm_engine.stats.arrays import Bools
from srgm_engine.tables.forecasts import OptionFigures, OutlookFigures


@dataclass(frozen=True)
class Crossing:
    """When a measure comes within its limit: after how much further testing, and on which day."""

    effort: float
    # None stands for a day too late to foresee.
    day: date | None = None
    day_low: date | None = None
    day_high: date | None = None
    hours: float | None = None

    @classmethod
    def after(
        cls, plan: EffortPlan, low: float | None, effort: float | None, high: float | None
    ) -> Self | None:
        if effort is None:
            return None
        return cls(
            effort, plan.day_of(effort), plan.day_of(low), plan.day_of(high), plan.hours_to_log(effort)
        )

    @classmethod
    def now(cls, plan: "PlanFigures | None") -> Self:
        """For a measure that is within its limit, the day is the last of the complete weeks."""
        day = plan.last_day if plan else None
        return cls(0.0, day, day, day, 0.0 if plan and plan.has_hours else None)


@dataclass(frozen=True)
class PastComparison:
    """A release's open and field defects, beside the medians of the last releases."""

    # The last releases, and the last that have been in the field for `field_weeks`.
    releases: tuple[str, ...]
    field_releases: tuple[str, ...]
    open_defects: float
    usual_open: float
    # Whether `open_defects` are those at the end of testing, which is long past.
    is_at_end: bool
    field_weeks: int
    field_defects: float
    usual_field: float
    is_field_over: bool


@dataclass(frozen=True)
class Estimate:
    """What one criterion measures. For a limit on open defects, it has only the figures of coming days."""

    # The median now, and the probability that it is within the limit now and on the planned end.
    value: float | None = None
    probability: float | None = None
    probability_by_planned_end: float | None = None
    crossing: Crossing | None = None
    # Each is a key of SHIP_REASONS: why there is no value, and why a good value may mean nothing.
    lacks: str | None = None
    weakness: str | None = None
    # Where the last weeks may be quiet for want of data: by such a reason, `probability` before those weeks.
    probability_before: dict[str, float] = field(default_factory=dict)
    comparison: PastComparison | None = None


class Measured(NamedTuple):
    estimate: Estimate
    # The futures in which the measure is within its limit on the planned end, if those can be foreseen.
    holds_at_end: Bools | None = None


@dataclass(frozen=True)
class Fall:
    """Weeks with far fewer defects than were forecast from the weeks before."""

    first_week: int
    found: float
    expected: float


@dataclass(frozen=True)
class PlanFigures:
    """What the forecast assumes of the testing to come."""

    # The last day of the complete weeks.
    last_day: date
    weeks_to_planned_end: float
    has_hours: bool
    idle_weeks: int
    # Where the plan needs more test hours a week than are believed: those needed, and those assumed.
    hours_needed_and_assumed: tuple[float, float] | None
    # The planned end shapes the forecast if earlier releases are lined up on it, or hours are due by it.
    is_lined_up_on_end: bool = False
    has_hours_due_by_end: bool = False


@dataclass(frozen=True)
class ReleaseForecast:
    outlook: OutlookFigures
    estimates: dict[Criterion, Estimate] = field(default_factory=dict)
    # The probability that all measures are within their limits on the planned end.
    probability_by_planned_end: float | None = None
    options: tuple[OptionFigures, ...] = ()
    # Each is a key of SHIP_REASONS: why there are no estimates, and why the newest weeks may mislead.
    lacks: str | None = None
    disturbance: str | None = None
    fall: Fall | None = None
    # None when no more testing is coming.
    plan: PlanFigures | None = None
    # Whether the field is forecast from releases that are unlike this one.
    is_field_extrapolated: bool = False
    # What verdicts multiply the field's figures by, and whether customers' reports seem to go uncounted.
    field_strictness: float = 1.0
    are_customers_unmarked: bool = False
    # By date: the project beside its last ship days.
    beside_last: ProjectComparison | None = None
    # `probability_by_planned_end`, if the fewest blockers that would meet the limits were fixed today.
    probability_if_fixed: float | None = None

    def to_json(self) -> str:
        return _JSON.dump_json(self, exclude_defaults=True).decode()

    @staticmethod
    def from_json(text: str) -> "ReleaseForecast":
        return _JSON.validate_json(text)


_JSON = TypeAdapter(ReleaseForecast)
