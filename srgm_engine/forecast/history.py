"""Chooses the earlier releases that each release learns from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.classify.timeline import DORMANT_AFTER, ONE_DAY
from srgm_engine.config.settings import Settings
from srgm_engine.errors import near_miss
from srgm_engine.forecast.project import ProjectForecaster
from srgm_engine.forecast.project_comparison import ProjectComparison, ShipDay
from srgm_engine.group.project_history import ProjectHistory
from srgm_engine.group.records import Record
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.group.stage import Grouped
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.lineup import Track

# Older ones have faded too far to matter.
_MOST_RELEASES = 20


@dataclass(frozen=True, eq=False)
class Earlier:
    release_id: str
    record: Record
    # Its defects by test hours or test cases, where it logged those.
    by_effort: Mapping[TimeBasis, Track]

    def track(self, daily: Floats) -> Track:
        """One of its record's arrays, by weeks of testing."""
        return Track.of_days(daily[: self.record.test_days])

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
    # Its defects by day since testing ended, the running week included.
    in_field: Floats = field(default_factory=lambda: np.zeros(0))
    # Whether it is dormant, but has had a report lately.
    is_lingering: bool = False
    problem: str | None = None
    # The releases that shipped last before it, however small.
    # `shipped` has only those that testing found defects in.
    last: tuple[Earlier, ...] = ()
    # By date: the project beside their ship days and, for a release in test, the project's days to
    # forecast from.
    comparison: ProjectComparison | None = None
    project: ProjectHistory | None = None


class Archive:
    def __init__(self, grouped: Grouped, snapshot: Snapshot, settings: Settings) -> None:
        self._grouped, self._settings, self._as_of = grouped, settings, snapshot.as_of
        projects = grouped.projects
        self._made: dict[str, Earlier] = {}
        members = defaultdict(list)
        for name, series in grouped.series.items():
            if name not in projects.assigned.side_releases:
                members[projects.of_release(name)].append(series)
        self._shelves = {project: _shelves(each) for project, each in members.items()}
        # A release that no report names, or that shipped before the first report, may just not be in the
        # tracker.
        self._ship_days = sorted(
            ShipDay(each.finished_on, each.release_id, each.release_id in projects.assigned.patch_releases)
            for each in snapshot.timelines
            if each.phase == "ended"
            and each.finished_on
            and not each.error
            and (projects.open_at_end(each) if settings.tracker.is_by_date else each.last_report_on)
        )
        self._ship_days_of: dict[str, list[ShipDay]] = defaultdict(list)
        for shipped in self._ship_days:
            if shipped.release_id not in projects.assigned.side_releases:
                self._ship_days_of[projects.of_release(shipped.release_id)].append(shipped)

    def history_of(self, series: ReleaseSeries) -> History:
        history, name = self._own_history(series), series.release_id
        if history.problem or not (history.record or self._settings.tracker.is_by_date):
            return history
        project, chosen = self._grouped.projects.of_release(name), self._settings.similar_to(name)
        ship_days = (
            self._ship_days_of[project]
            if chosen is None
            else [x for x in self._ship_days if x.release_id in chosen]
        )
        stop = bisect_left(ship_days, (series.finished_on or date.max,))
        earlier = ship_days[:stop][: -_MOST_RELEASES - 1 : -1]
        known_until = None if history.is_lingering else series.finished_on
        last = tuple(self._earlier(each.release_id).through(known_until or date.max) for each in earlier)
        days = self._grouped.projects.histories.get(project)
        if not (self._settings.tracker.is_by_date and days):
            return replace(history, last=last)
        # One that may not have gone out yet is judged on today's figures.
        shipped_on = None if self._grouped.heirs.get(name) == date.max else series.finished_on
        open_now, is_patch = (
            self._grouped.backlogs[name].open_defects,
            name in self._grouped.projects.assigned.patch_releases,
        )
        return replace(
            history,
            last=last,
            comparison=ProjectComparison.of(days, earlier, shipped_on, open_now, is_patch),
            project=days if series.phase == "in_test" and ProjectForecaster.of(days) else None,
        )

    def _own_history(self, series: ReleaseSeries) -> History:
        name, records = series.release_id, self._grouped.records
        chosen = self._settings.similar_to(name)
        if problem := self._problem(name, chosen or ()):
            return History(problem=problem)
        is_lingering = series.was_left_idle and self._as_of - _ended(series) <= DORMANT_AFTER
        if series.was_left_idle and not (is_lingering and series.last_reported_week):
            return History()

        if chosen is None:
            begun, shipped = self._shelves.get(self._grouped.projects.of_release(name), ([], []))
            begun = begun[: bisect_left(begun, series.qa_start, key=_begun)]
        else:
            begun, shipped = _shelves([each for each in map(self._grouped.series.get, set(chosen)) if each])
        shipped = shipped[: bisect_left(shipped, _ended(series), key=_ended)]
        if series.finished_on is None or is_lingering:
            return History(
                records[name], self._newest(begun), self._newest(shipped), is_lingering=is_lingering
            )
        # What was known when it stopped, so that its forecast of the field can be held against the field.
        known = tuple(each.through(series.finished_on) for each in self._newest(shipped))
        if series.phase == "dormant":
            last_day = series.week_start(series.weeks + 1) - ONE_DAY
            return History(records[name].through(last_day), shipped=known)
        return History(records[name], shipped=known, in_field=records.found_in_field(name))

    def _problem(self, name: str, chosen: Sequence[str]) -> str | None:
        releases, fix = self._grouped.backlogs, f'correct similar_to in [releases."{name}"].'
        for other in chosen:
            if other == name:
                return f"Release {name} cannot learn from itself; {fix}"
            if other not in releases:
                hint = near_miss(other, releases)
                return f"Release {other} is not among the releases read; {fix} {hint or ''}".strip()
        return None

    def _newest(self, releases: Sequence[ReleaseSeries]) -> tuple[Earlier, ...]:
        return tuple(self._earlier(each.release_id) for each in releases[: -_MOST_RELEASES - 1 : -1])

    def _earlier(self, name: str) -> Earlier:
        if name not in self._made:
            series = self._grouped.series.get(name)
            bases: tuple[TimeBasis, ...] = ("execution", "test_cases")
            by_effort = {
                basis: Track.of_periods(series.testing(basis), series.defects)
                for basis in bases
                if series and series.usable_basis(basis) == basis
            }
            self._made[name] = Earlier(name, self._grouped.records[name], by_effort)
        return self._made[name]


def _shelves(releases: Sequence[ReleaseSeries]) -> tuple[list[ReleaseSeries], list[ReleaseSeries]]:
    """The releases with any defect in order of their start, and the shipped ones in order of their end."""
    begun = sorted(
        (each for each in releases if each.defects.any()), key=lambda s: (s.qa_start, s.release_id)
    )
    return begun, sorted((each for each in begun if each.phase == "ended"), key=_ended)


def _begun(series: ReleaseSeries) -> date:
    return series.qa_start


def _ended(series: ReleaseSeries) -> date:
    return series.finished_on or date.max
