"""Chooses the earlier releases that each release learns from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.classify.timeline import DORMANT_AFTER, ONE_DAY, Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.errors import near_miss
from srgm_engine.forecast.field_archive import FieldArchive
from srgm_engine.forecast.field_history import FieldHistory
from srgm_engine.forecast.history import Earlier, History
from srgm_engine.forecast.project import project_forecasters
from srgm_engine.forecast.project_comparison import ProjectComparison, ShipDay
from srgm_engine.group.series import ReleaseSeries, TimeBasis
from srgm_engine.group.stage import Grouped
from srgm_engine.stats.arrays import Floats
from srgm_engine.stats.predictive.lineup import Track
from srgm_engine.wording.formats import release_title

# Older ones have faded too far to matter.
_MOST_RELEASES = 20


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
        self._fields = FieldArchive(grouped, snapshot, settings)
        self._forecasters = (
            project_forecasters(snapshot.timelines, projects) if settings.tracker.is_by_date else {}
        )

    def history_of(self, series: ReleaseSeries, timeline: Timeline) -> History:
        history, name = self._own_history(series), series.release_id
        if history.problem or not (history.record or self._settings.tracker.is_by_date):
            return history
        project, earlier = self._grouped.projects.of_release(name), self._shipped_before(timeline)
        known_until = None if history.is_lingering else series.finished_on
        days = self._grouped.projects.histories.get(project)
        is_unmarked = project in self._grouped.unmarked_projects or bool(
            history.record and history.record.is_unmarked
        )
        fixing = days.fixing(days.running_week_start - ONE_DAY) if days and not known_until else None
        history = replace(
            history,
            last=tuple(self._earlier(each.release_id).through(known_until or date.max) for each in earlier),
            field=self._fields.history_of(timeline, earlier, known_until) if history.record else None,
            are_customers_unmarked=is_unmarked,
            stalled_fixes=fixing.stalled_rate if fixing else None,
            open_now=None if known_until else self._grouped.records.open_now(name),
        )
        if not (self._settings.tracker.is_by_date and days):
            return history
        # One that may not have gone out yet is judged on today's figures.
        shipped_on = None if self._grouped.heirs.get(name) == date.max else series.finished_on
        open_now, is_patch = (
            self._grouped.backlogs[name].open_defects,
            name in self._grouped.projects.assigned.patch_releases,
        )
        return replace(
            history,
            comparison=ProjectComparison.of(days, earlier, shipped_on, open_now, is_patch),
            project=self._forecasters.get(project) if series.phase == "in_test" else None,
        )

    def field_of(self, timeline: Timeline) -> FieldHistory | None:
        return self._fields.history_of(timeline, self._shipped_before(timeline), timeline.finished_on)

    def found_in_field(self, timeline: Timeline) -> Floats | None:
        return (
            self._grouped.records.found_in_field(timeline.release_id) if timeline.phase == "ended" else None
        )

    def weeks_until(self, day: date) -> float:
        """From the start of the running week to the end of that day, or 0."""
        return max((day - self._settings.calendar.start_of_week(self._as_of)).days + 1, 0) / 7

    def _shipped_before(self, timeline: Timeline) -> list[ShipDay]:
        """The last releases that it is set beside, the newest first."""
        chosen = self._settings.similar_to(timeline.release_id)
        ship_days = (
            self._ship_days_of[self._grouped.projects.of_release(timeline.release_id)]
            if chosen is None
            else [x for x in self._ship_days if x.release_id in chosen]
        )
        stop = bisect_left(ship_days, (timeline.finished_on or date.max,))
        return ship_days[:stop][: -_MOST_RELEASES - 1 : -1]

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
        since = float(records.found_since_testing(name).sum())
        return History(
            records[name], shipped=known, in_field=records.found_in_field(name), found_since_testing=since
        )

    def _problem(self, name: str, chosen: Sequence[str]) -> str | None:
        releases, fix = self._grouped.backlogs, f'correct similar_to in [releases."{name}"].'
        for other in chosen:
            if other == name:
                return f"{release_title(name)} cannot learn from itself; {fix}"
            if other not in releases:
                hint = near_miss(other, releases)
                return f"{release_title(other)} is not among the releases read; {fix} {hint or ''}".strip()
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
