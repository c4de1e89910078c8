"""Each release's defects day by day, in testing and in the field: what later releases learn from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.snapshot import Snapshot, day_for_each, days_of
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.weeks import MAX_WEEKS
from srgm_engine.stats.arrays import Bools, Floats, Ints
from srgm_engine.stats.predictive.backlog import Flow

FIELD_WEEKS = 52


@dataclass(frozen=True, eq=False)
class Record:
    """The arrays hold a value for each day from `first_day`, through the last complete week."""

    first_day: date
    # Whether the start of testing was given, and is not just the first report.
    has_start: bool
    # The flows of all defects, and of the possibly critical ones. `found` is all defects in each flow.
    flow: Flow
    critical: Flow
    # The flow of the defects that were open before testing began, as if they came on its first day.
    carried: Flow
    # The days up to qa_end, and all that was open then; None until it has passed.
    test_days: int | None
    open_at_end: float | None

    @property
    def days(self) -> int:
        return len(self.flow.found)

    @property
    def found_in_testing(self) -> float:
        return float(self.flow.found[: self.test_days].sum())

    @property
    def field(self) -> Floats:
        return self.flow.found[self.days if self.test_days is None else self.test_days :]

    def through(self, day: date) -> "Record":
        days = max((day - self.first_day).days + 1, 0)
        if days >= self.days:
            return self
        flow, critical, carried = (each.first(days) for each in (self.flow, self.critical, self.carried))
        return replace(self, flow=flow, critical=critical, carried=carried)


class Records:
    """Makes a record only when asked, as most versions of a large tracker are long dead."""

    def __init__(self, snapshot: Snapshot, defects: pd.DataFrame, open_at_end: Mapping[str, int]) -> None:
        """`defects` are the rows of `defect_rows`. `open_at_end` has the counts that those cannot give."""
        self._open_at_end, self._is_inherited = open_at_end, defects["is_inherited"].to_numpy()
        self._as_of = snapshot.as_of
        self._timelines = {each.release_id: (n, each) for n, each in enumerate(snapshot.timelines)}
        self._rows_of = defects.groupby("release").indices
        firsts = day_for_each(defects, map(_first_day, snapshot.timelines))
        self._filed = (days_of(defects["opened_at"]) - firsts).astype(np.int64)
        closed = (days_of(defects["closed_at"]) - firsts).astype(np.int64)
        self._closed = np.where(defects["is_closed"], closed, np.iinfo(np.int64).max)
        self._in_test = defects["counted"].to_numpy()
        self._is_older = defects["is_older"].to_numpy()
        self._is_found = defects["modelled"].to_numpy() & ~self._is_older
        self._found = defects["found_weight"].to_numpy()
        self._may_be_critical = (defects["level"].isna() | (defects["level"] == CRITICAL)).to_numpy()
        self._made: dict[str, Record] = {}

    def __getitem__(self, release_id: str) -> Record:
        if release_id not in self._made:
            self._made[release_id] = self._make(release_id)
        return self._made[release_id]

    def found_in_field(self, release_id: str) -> Floats:
        """By day since testing ended, as far as any has defects: the running week too."""
        rows, test_days = self._rows(release_id), self[release_id].test_days or 0
        days = self._filed[rows] - test_days
        chosen = self._is_found[rows] & (days >= 0) & (days < 7 * FIELD_WEEKS) & (test_days > 0)
        return np.bincount(days[chosen], self._found[rows][chosen]).astype(np.float64).round(6)

    def _rows(self, release_id: str) -> Ints:
        return np.asarray(self._rows_of.get(self._timelines[release_id][0], []), dtype=np.int64)

    def _make(self, release_id: str) -> Record:
        timeline, rows = self._timelines[release_id][1], self._rows(release_id)
        first = _first_day(timeline)
        assert first is not None
        filed, closed, weight = self._filed[rows], self._closed[rows], np.ones(len(rows))
        days = 7 * min(max((self._as_of - first).days // 7, 0), MAX_WEEKS)
        test_days = open_at_end = None
        if timeline.phase == "ended" and timeline.finished_on:
            test_days = (timeline.finished_on - first).days + 1
            days = min(max(days, test_days), test_days + 7 * FIELD_WEEKS)
            was_open = (filed < test_days) & (closed >= test_days) & ~self._is_inherited[rows]
            open_at_end = float(self._open_at_end.get(release_id, np.count_nonzero(was_open)))

        def daily(when: Ints, weights: Floats, chosen: Bools) -> Floats:
            chosen = chosen & (when < days)
            return np.bincount(when[chosen], weights[chosen], days).astype(np.float64).round(6)

        found = daily(filed, self._found[rows], self._is_found[rows])
        lasts = self._in_test[rows] & (closed // 7 > filed // 7)
        is_carried = self._is_older[rows] & (closed >= 0)
        flow, critical, carried = (
            Flow(found, daily(filed.clip(0), weight, chosen), daily(closed, weight, chosen))
            for chosen in (lasts, lasts & self._may_be_critical[rows], is_carried)
        )
        has_start = timeline.facts.qa_start is not None
        return Record(first, has_start, flow, critical, carried, test_days, open_at_end)


def _first_day(timeline: Timeline) -> date | None:
    """A release with no report from testing still has a ship day, and a field."""
    return timeline.first_week_start or timeline.finished_on
