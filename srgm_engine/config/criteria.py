"""The `[criteria]` section: what must hold before a release ships."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field, ValidationError, WrapValidator

from srgm_engine.config.section import Section, Share

Criterion = Literal[
    "max_residual",
    "min_share_found",
    "max_defects_per_week",
    "max_defects_per_100_hours",
    "max_field_defects",
    "like_past_releases",
    "max_open_defects",
    "max_open_critical",
    "max_open_must_fix",
    "max_unfixed_critical",
]

LIMITS_ON_COUNTS: tuple[Criterion, ...] = (
    "max_open_critical",
    "max_open_must_fix",
    "max_unfixed_critical",
    "max_open_defects",
)
DEFAULT_SHARE_FOUND = 0.8
# Fewer weeks of testing give a forecast, but no verdict, residual or spike.
FEWEST_WEEKS = 4
# like_past_releases goes by the median: with a high confidence, an ordinary release would fail.
EVEN_ODDS = 0.5
# It compares a release with this many of the last ones.
PAST_RELEASES = 3
# Dates are sought within this many times the testing done so far.
REACH = 4
# This long after testing, a release may still be waiting for its fixes. Later, its verdict is history.
MAY_YET_SHIP_WEEKS = 13
# A count is like the usual one up to this many times as much, which is a convention. A small count may
# instead be this many standard errors of a Poisson count above it.
TIMES_USUAL, STANDARD_ERRORS = 1.5, 3


def limit_after(past: float) -> int:
    """The most that is still like the past releases' count: max(1.5 past, past + 3 sqrt(past))."""
    return math.ceil(max(TIMES_USUAL * past, past + STANDARD_ERRORS * math.sqrt(max(past, 1))))


def _false_is_off(value: Any) -> Any:
    # pydantic would read false as 0, the strictest limit, and true as 1.
    word = str(value).strip().lower()
    if word == "true":
        raise ValueError("write the largest number allowed, or false to turn it off")
    return None if word == "false" else value


Limit = Annotated[Annotated[int, Field(ge=0)] | None, BeforeValidator(_false_is_off)]


def _share_or_false(value: Any, validate: Callable[[Any], Any]) -> Any:
    if value is None or str(value).strip().lower() == "false":
        return value if value is None else False
    with suppress(ValidationError):
        # pydantic would read 0 as false.
        if share := validate(value):
            return share
    raise ValueError("write a share above 0 and under 1, such as 0.9, or false to turn it off")


class CriteriaSettings(Section):
    is_by_date: ClassVar[bool] = False

    max_open_critical: Limit = 0
    max_open_defects: Limit = None
    # Unset, it is 0 where the configuration names the column of the fix version.
    max_open_must_fix: Limit = None
    max_unfixed_critical: Limit = None
    max_residual: Annotated[int, Field(ge=0)] | None = None
    # False drops the default rule, so that limits on open defects can stand alone.
    min_share_found: Annotated[Share | Literal[False] | None, WrapValidator(_share_or_false)] = None
    max_defects_per_week: Annotated[float, Field(gt=0)] | None = None
    max_defects_per_100_hours: Annotated[float, Field(gt=0)] | None = None
    max_field_defects: Limit = None
    # The weeks after shipping in which field defects are counted.
    field_weeks: Annotated[int, Field(ge=1, le=52)] = 26
    like_past_releases: bool = False
    # A criterion is met once it holds with this probability.
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9
    # With fewer defects found, no criterion that rests on a forecast counts as met.
    min_defects: Annotated[int, Field(ge=1)] = 20
    # The span of "no new defect in the next h test hours"; unset, a week of testing at the recent pace.
    quiet_hours: Annotated[float, Field(gt=0)] | None = None
    level: Annotated[float, Field(gt=0, le=0.99)] = 0.9

    @property
    def are_chosen(self) -> bool:
        """Whether the team has set any; a limit that is 0 by default sets none at 0, or turned off."""
        others = self._set_targets.keys() - {"max_open_critical", "max_open_must_fix"}
        is_loosened = self.max_open_critical or self.max_open_must_fix
        return bool(others or self.min_share_found is not None or is_loosened)

    @property
    def need_a_forecast(self) -> bool:
        return not all(map(self.is_counted, self.targets))

    def is_counted(self, criterion: Criterion) -> bool:
        """Whether counts decide it today, so that it needs no weeks of the release's own."""
        return criterion in LIMITS_ON_COUNTS or (self.is_by_date and criterion == "like_past_releases")

    def confidence_for(self, criterion: Criterion) -> float:
        return EVEN_ODDS if criterion == "like_past_releases" else self.confidence

    @property
    def targets(self) -> dict[Criterion, float]:
        """The criteria that are set. Limits on open defects come beside the default one, not in its place."""
        targets = self._set_targets
        if self.min_share_found is None and targets.keys() <= set(LIMITS_ON_COUNTS):
            return self._default_target | targets
        return targets

    @property
    def default_criterion(self) -> Criterion | None:
        """The criterion that applies although nobody has set it."""
        return next(iter(self.targets.keys() - self._set_targets.keys()), None)

    @property
    def _set_targets(self) -> dict[Criterion, float]:
        return {
            name: float(limit)
            for name in get_args(Criterion)
            if (limit := getattr(self, name)) is not None and limit is not False
        }

    @property
    def _default_target(self) -> dict[Criterion, float]:
        return {"min_share_found": DEFAULT_SHARE_FOUND}


class CriteriaByDate(CriteriaSettings):
    """The criteria where reports are assigned by date.

    A project's defects do not die away, so the default is to be like past releases, unless that is off.
    """

    is_by_date: ClassVar[bool] = True

    is_like_past_the_default: bool = True

    @classmethod
    def of(cls, criteria: CriteriaSettings) -> "CriteriaByDate":
        is_default = "like_past_releases" not in criteria.model_fields_set
        return cls.model_construct(None, **vars(criteria), is_like_past_the_default=is_default)

    @property
    def _default_target(self) -> dict[Criterion, float]:
        return {"like_past_releases": 1.0} if self.is_like_past_the_default else super()._default_target
