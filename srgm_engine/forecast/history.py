"""A release's own record, and the earlier releases that it learns from."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_engine.forecast.field_history import FieldHistory
from srgm_engine.forecast.project import ProjectForecaster
from srgm_engine.forecast.project_comparison import ProjectComparison
from srgm_engine.group.records import OpenNow, Record
from srgm_engine.group.series import TimeBasis
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.lineup import Track


@dataclass(frozen=True, eq=False)
class Earlier:
    release_id: str
    record: Record
    # Its defects by test hours or test cases, where it logged those.
    by_effort: Mapping[TimeBasis, Track]

    def through(self, day: date) -> "Earlier":
        record = self.record.through(day)
        return self if record is self.record else replace(self, record=record)


@dataclass(frozen=True)
class History:
    """A release's own record, and the releases that it learns from, the newest first."""

    record: Record | None = None
    # The releases that began before it, and those whose testing ended before its own.
    begun: tuple[Earlier, ...] = ()
    shipped: tuple[Earlier, ...] = ()
    # Its field defects by day, the running week included, and that time's total, whoever found them.
    in_field: Floats = dataclasses.field(default_factory=lambda: np.zeros(0))
    found_since_testing: float = 0.0
    # Whether it is dormant, but has had a report lately.
    is_lingering: bool = False
    problem: str | None = None
    # The releases that shipped last before it, however small.
    # `shipped` has only those that testing found defects in.
    last: tuple[Earlier, ...] = ()
    # By date: the project beside their ship days and, for a release in test, the project's forecast.
    comparison: ProjectComparison | None = None
    project: ProjectForecaster | None = None
    # None where no earlier release has a field to learn from.
    field: FieldHistory | None = None
    # Whether customer_sources seems to miss the customers' reports, which would look like a quiet field.
    are_customers_unmarked: bool = False
    # For a release that has not finished.
    open_now: OpenNow | None = None
    # Its project's fixes a week, if fixing had stalled when the running week began.
    stalled_fixes: float | None = None
