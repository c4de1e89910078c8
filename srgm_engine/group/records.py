"""Each release's defects day by day, in testing and in the field: what later releases learn from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.weeks import MAX_WEEKS
from srgm_engine.group.backlog import lifetimes_of
from srgm_engine.group.customers import CustomerReports
from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.predictive.closing_rates import Lifetimes

FIELD_WEEKS = 52


@dataclass(frozen=True, eq=False)
class Record:
    first_day: date
    # Whether the start of testing was given, and is not just the first report.
    has_start: bool
    # The defects of each day from `first_day`, through the last complete week. After testing, they are those
    # of the field.
    found: Floats
    # All that it would have shipped with, in weeks from `first_day`, as known at the end of `tested_days`.
    lifetimes: Lifetimes
    # The days up to qa_end, and all that was open then; None until it has passed.
    test_days: int | None
    open_at_end: float | None
    # Whether the field is only what customers found.
    is_from_customers: bool
    # Whether their reports on it seem not to be marked as such, so that its field is unknown.
    is_unmarked: bool

    @property
    def days(self) -> int:
        return len(self.found)

    @property
    def tested_days(self) -> int:
        return min(self.test_days or self.days, self.days)

    @property
    def found_in_testing(self) -> float:
        return float(self.found[: self.test_days].sum())

    @property
    def field(self) -> Floats:
        return self.found[self.days if self.is_unmarked else self.tested_days :]

    def open_after(self, days: int) -> int:
        return len(self.lifetimes.ages_at(days / 7))

    def through(self, day: date) -> "Record":
        days = max((day - self.first_day).days + 1, 0)
        if days >= self.days:
            return self
        lifetimes = self.lifetimes.until(days / 7) if days < self.tested_days else self.lifetimes
        return replace(self, found=self.found[:days], lifetimes=lifetimes)


class OpenNow(NamedTuple):
    """A release's open defects, in weeks from its record's first day."""

    opened: Floats
    is_from_testing: Bools
    # When a defect of it was last opened or closed.
    last_change: float


class Records:
    """Makes a record only when asked, as most versions of a large tracker are long dead."""

    def __init__(
        self,
        snapshot: Snapshot,
        defects: pd.DataFrame,
        open_at_end: Mapping[str, int],
        customers: CustomerReports | None,
    ) -> None:
        """`defects` are the rows of `defect_rows`. `open_at_end` has the counts that those cannot give."""
        self._open_at_end, self._is_inherited = open_at_end, defects["is_inherited"].to_numpy()
        self._as_of = snapshot.as_of
        self._timelines = {each.release_id: (n, each) for n, each in enumerate(snapshot.timelines)}
        self._rows_of = defects.groupby("release").indices
        firsts = day_for_each(defects, map(_first_day, snapshot.timelines))
        self._filed = (days_of(defects["opened_at"]) - firsts).astype(np.int64)
        self._lifetimes = lifetimes_of(defects, firsts)
        self._in_test = defects["counted"].to_numpy()
        self._only_customers = customers is not None
        self._unmarked = customers.unmarked_releases if customers else frozenset()
        ends = day_for_each(
            defects, (x.finished_on if x.phase == "ended" else None for x in snapshot.timelines)
        )
        is_internal = (days_of(defects["opened_at"]) > ends) & ~defects["is_from_customer"].to_numpy()
        self._is_own = (defects["modelled"] & ~defects["is_older"]).to_numpy()
        self._is_found = self._is_own & ~(is_internal & self._only_customers)
        self._found = defects["found_weight"].to_numpy()
        self._made: dict[str, Record] = {}

    def __getitem__(self, release_id: str) -> Record:
        if release_id not in self._made:
            self._made[release_id] = self._make(release_id)
        return self._made[release_id]

    def found_in_field(self, release_id: str) -> Floats:
        """By day since testing ended, as far as any has defects: the running week too."""
        return self._since_testing(release_id, self._is_found)

    def found_since_testing(self, release_id: str) -> Floats:
        """The same, whoever found them."""
        return self._since_testing(release_id, self._is_own)

    def _since_testing(self, release_id: str, counts: Bools) -> Floats:
        rows, test_days = self._rows(release_id), self[release_id].test_days or 0
        days = self._filed[rows] - test_days
        chosen = counts[rows] & (days >= 0) & (days < 7 * FIELD_WEEKS) & (test_days > 0)
        return np.bincount(days[chosen], self._found[rows][chosen]).astype(np.float64).round(6)

    def open_now(self, release_id: str) -> OpenNow:
        rows = self._rows(release_id)
        opened, closed, _ = self._lifetimes.only(rows)
        is_open = np.isinf(closed)
        last_change = float(np.where(is_open, opened, closed).max(initial=0))
        return OpenNow(opened[is_open], self._in_test[rows][is_open], last_change)

    def _rows(self, release_id: str) -> Ints:
        return np.asarray(self._rows_of.get(self._timelines[release_id][0], []), dtype=np.int64)

    def _make(self, release_id: str) -> Record:
        timeline, rows = self._timelines[release_id][1], self._rows(release_id)
        first = _first_day(timeline)
        assert first is not None
        days = 7 * min(max((self._as_of - first).days // 7, 0), MAX_WEEKS)
        test_days = open_at_end = None
        if timeline.phase == "ended" and timeline.finished_on:
            test_days = (timeline.finished_on - first).days + 1
            days = min(max(days, test_days), test_days + 7 * FIELD_WEEKS)
            own = self._lifetimes.only(rows[~self._is_inherited[rows]])
            open_at_end = float(self._open_at_end.get(release_id, len(own.ages_at(test_days / 7))))
        chosen = rows[self._is_found[rows] & (self._filed[rows] < days)]
        found = np.bincount(self._filed[chosen], self._found[chosen], days).astype(np.float64).round(6)
        lifetimes = self._lifetimes.only(rows).until((test_days or days) / 7)
        has_start = timeline.facts.qa_start is not None
        is_unmarked = release_id in self._unmarked
        return Record(
            first, has_start, found, lifetimes, test_days, open_at_end, self._only_customers, is_unmarked
        )


def _first_day(timeline: Timeline) -> date | None:
    """A release with no report from testing still has a ship day, and a field."""
    return timeline.first_week_start or timeline.finished_on
