"""Chooses the earlier releases whose field a release learns from, and finds how their projects stood."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache

from srgm_engine.assign.release_list import identity
from srgm_engine.classify.snapshot import Snapshot
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.forecast.field_history import FieldHistory, ProjectState, Shipped
from srgm_engine.forecast.project import dated_releases
from srgm_engine.forecast.project_comparison import ShipDay
from srgm_engine.group.stage import Grouped

# A release with under this share of another's defects in testing says little about it. It is judgement.
_FAR_SMALLER = 0.25


class FieldArchive:
    def __init__(self, grouped: Grouped, snapshot: Snapshot, settings: Settings) -> None:
        self._grouped, self._settings, self._as_of = grouped, settings, snapshot.as_of
        projects = grouped.projects
        self._dated = dated_releases(snapshot.timelines, projects)
        self._version = cache(lambda name: identity(name, projects.assigned.naming)[1])
        self._state_on = cache(lambda name, day: ProjectState.on(day, projects.histories[name]))

    def history_of(
        self, release: Timeline, earlier: Sequence[ShipDay], stopped_on: date | None
    ) -> FieldHistory | None:
        """As it was known when the release stopped, so that its forecast can be held against the field."""
        name, projects = release.release_id, self._grouped.projects
        project = projects.of_release(name)
        earlier = [each for each in earlier if projects.of_release(each.release_id) in projects.histories]
        is_waiting = self._settings.tracker.is_by_date and release.phase == "planned"
        if not earlier or project not in projects.histories or is_waiting:
            return None
        state = (
            self._state_on(project, stopped_on)
            if stopped_on
            else ProjectState.now(projects.histories[project])
        )
        # No tracker keeps what was planned on a past day, and the real dates would be hindsight.
        ship_day = None if stopped_on or not release.ship_day else max(release.ship_day, self._as_of)
        next_ship_day = ship_day and self._succeeded_on(name, ship_day)
        shipped = [self._shipped(each, stopped_on or date.max) for each in earlier]
        histories = (FieldHistory.of(x, state, ship_day, next_ship_day) for x in self._choices(name, shipped))
        return next(filter(None, histories), None)

    def _choices(self, name: str, shipped: Sequence[Shipped]) -> Iterator[Sequence[Shipped]]:
        """The best first. Patches and small releases have far fewer reports than the others."""
        if self._settings.similar_to(name) is None:
            series, is_patch = self._grouped.series.get(name), self._version(name).is_patch
            least = _FAR_SMALLER * series.defects.sum() if series else 0
            sizeable = [each for each in shipped if each.record.found_in_testing >= least]
            yield [each for each in sizeable if self._version(each.release_id).is_patch == is_patch]
            yield sizeable
        yield shipped

    def _shipped(self, each: ShipDay, known_until: date) -> Shipped:
        name = each.release_id
        state = self._state_on(self._grouped.projects.of_release(name), each.day)
        record = self._grouped.records[name].through(known_until)
        return Shipped(name, each.day, record, state, self._succeeded_on(name, each.day))

    def _succeeded_on(self, name: str, day: date) -> date | None:
        """The next ship day of a release that takes its place, which a patch or older one does not."""
        dated, version = self._dated.get(self._grouped.projects.of_release(name), []), self._version(name)
        for position in range(bisect_right(dated, day, key=lambda each: each.ship_day or day), len(dated)):
            other = self._version(dated[position].release_id)
            if (version.is_patch or not other.is_patch) and not (
                other.is_below(version) or other.may_be(version)
            ):
                return dated[position].ship_day
        return None
