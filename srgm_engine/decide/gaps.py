"""Finds every sign that a release's data is missing or stale. Each one rules out "ready"."""

import math
from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.criteria import Criterion
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.export_end import check_export_end
from srgm_engine.decide.fix_version_renames import follow_fix_versions
from srgm_engine.decide.losses import ACCEPT, Losses, loss_in_words, that_matter, with_missing
from srgm_engine.decide.lost_marks import lost_marks, unmarked_must_fix
from srgm_engine.decide.lost_rows import has_lost_much
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.name_gaps import name_gaps
from srgm_engine.decide.project_gaps import project_gap
from srgm_engine.decide.staleness import Staleness
from srgm_engine.decide.weekly_gaps import fallen_reports, missing_hours
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.backlog import open_reports
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.decisions import SeenBlocker
from srgm_engine.tables.releases import RowTotals
from srgm_engine.wording.formats import counted

# Unreadable reports are a gap from max(_FEW_REPORTS, _FEW_SHARE reports). Fewer hardly move the forecast.
_FEW_REPORTS, _FEW_SHARE = 3, 0.05
# A small release's loss is news from this many reports.
_MANY_REPORTS = 10
_LIMITS_ON_MARKS: set[Criterion] = {"max_open_must_fix", "max_unfixed_critical"}


class GapFinder:
    """Holds tonight's tracker against what earlier runs saw.

    By date, reports move between releases whenever a ship day does, so only their project can lose them.
    """

    def __init__(self, classified: Classified, grouped: Grouped, memory: Memory, settings: Settings) -> None:
        snapshot, projects = classified.snapshot, grouped.projects
        tracker = projects.assigned.by_release
        self._settings, self._grouped, self._is_by_date = settings, grouped, settings.tracker.is_by_date
        self.staleness = Staleness.of(snapshot, settings.alerts.stale_days)
        self.of_releases = Losses(
            classified, _followed_in_releases(grouped, memory, settings), memory, tracker.projects
        )
        of_projects = memory.of_projects or Memory()
        self._unmarked = unmarked_must_fix(grouped, of_projects)
        self.of_projects = Losses(
            projects.classified, _followed_in_projects(grouped, self._unmarked, settings), of_projects, {}
        )
        self._of_names = name_gaps(grouped, memory, settings)
        self.fix_versions = follow_fix_versions(grouped, snapshot.timelines, memory, settings)
        self._newest_report_on = snapshot.newest_report_on
        self.export_end, cut = check_export_end(tracker, memory.export_end)
        changes = " ".join(tracker.source.changes)
        self.source_gap = (
            DataGap("source_changed", changes, is_news=True, voids_forecast=True) if changes else None
        )
        self._export_warning = tracker.source.cap_warning or (cut and f"{cut} {ACCEPT}")
        unreadable = (projects.assigned.by_project if self._is_by_date else tracker).unreadable
        self._unreadable = unreadable["release_id"].value_counts().to_dict()
        # A run on a past day is meant to have later reports. A day's grace allows for time zones.
        others = (projects.classified if self._is_by_date else classified).other_reports
        later = others["reported_at"] >= pd.Timestamp(snapshot.cutoff + ONE_DAY)
        in_future = others[later & (snapshot.as_of >= settings.calendar.today())]
        self._in_future = in_future["release_id"].value_counts().to_dict()
        self.project_gaps = {
            name: project_gap(
                projects.histories.get(name), settings.alerts.stale_days, settings.tracker.complete_through
            )
            for name in projects.backlogs
        }

    def of_project(self, name: str) -> DataGap | None:
        found = self.project_gaps[name]
        return self.source_gap or (found.gap if found else None)

    def totals(self, release_id: str) -> RowTotals:
        """The release's own rows and losses."""
        return with_missing(
            self.of_releases.totals[release_id],
            self._matter(release_id, self.of_releases.missing(release_id)),
        )

    def _matter(
        self, release_id: str, missing: list[SeenBlocker], limit: float = math.inf
    ) -> list[SeenBlocker]:
        if not missing:
            return []
        criteria = self._settings.criteria_for(release_id)
        waived = self._grouped.backlogs[release_id].waived
        limit = min(limit, criteria.targets.get("max_open_defects", math.inf) + waived)
        return that_matter(missing, criteria, limit - self._grouped.backlogs[release_id].open_defects)

    def gaps(self, timeline: Timeline, forecast: ReleaseForecast) -> Iterator[DataGap]:
        """The most specific first, because the first one gives the decision its reason."""
        name, series = timeline.release_id, self._grouped.series.get(timeline.release_id)
        criteria = self._settings.criteria_for(name)
        needs_forecast = criteria.need_a_forecast
        # A version with a handful of reports has no forecast to lose.
        is_notable = not needs_forecast or (
            series is not None and bool(series.defects.sum() >= criteria.min_defects)
        )
        if self.source_gap:
            yield self.source_gap
        yield from self._of_names.get(name, ())
        yield from self._rows_lost(name, forecast, is_notable)
        if criteria.max_open_must_fix is not None and name in self._grouped.reports.active:
            yield from lost_marks(self._unmarked, self._grouped.projects.of_release(name))
        if name in self.fix_versions.gaps:
            yield self.fix_versions.gaps[name]
        if self._export_warning:
            yield DataGap("export_capped", self._export_warning, is_news=is_notable, voids_forecast=True)
        if self._is_by_date:
            yield from self._of_its_project(timeline, is_notable)
        else:
            yield from self._faulty_rows(self.of_releases, name, is_notable)
        is_newest = timeline.last_report_on == self._newest_report_on
        other_names = self._grouped.projects.assigned.other_names.get(name, ())
        stale = list(
            self.staleness.gaps(
                timeline, series, needs_forecast, is_notable or is_newest, self._is_by_date, other_names
            )
        )
        yield from (gap for gap in stale if gap.voids_forecast)
        if series and needs_forecast and self._settings.fit_for(name).time_basis != "calendar":
            yield from filter(None, [missing_hours(series)])
        fall = series and forecast.fall and fallen_reports(forecast.fall, timeline, series, self.staleness)
        # To a limit on counts, fewer reports matter only if the source has stopped with them.
        if fall and (needs_forecast or (fall.voids_forecast and not self._is_by_date)):
            yield fall
        yield from (gap for gap in stale if not gap.voids_forecast)

    def _rows_lost(self, name: str, forecast: ReleaseForecast, is_notable: bool) -> Iterator[DataGap]:
        totals, missing = self.of_releases.totals[name], self.of_releases.missing(name)
        if name in self._grouped.heirs:
            projects = self._grouped.projects
            project = projects.of_release(name)
            missing += self.of_projects.missing(project)
            missing += self.of_projects.missing("") if project else []
            totals = self.of_projects.totals.get(project, totals) if self._is_by_date else totals
        missing = self._matter(
            name, missing, forecast.beside_last.open_limit if forecast.beside_last else math.inf
        )
        if (totals := with_missing(totals, missing)).lost_on:
            is_large = has_lost_much(totals) and (is_notable or (totals.reports_lost or 0) >= _MANY_REPORTS)
            week = max(series.week_of(totals.lost_on), 1) if (series := self._grouped.series.get(name)) else 0
            yield DataGap(
                "rows_lost",
                loss_in_words(totals, missing),
                week,
                is_large or bool(missing),
                voids_forecast=True,
            )

    def _of_its_project(self, timeline: Timeline, is_notable: bool) -> Iterator[DataGap]:
        """By date. A release that shipped before a fault in the source began was judged on whole data."""
        project, heirs = self._grouped.projects.of_release(timeline.release_id), self._grouped.heirs
        if timeline.release_id in heirs:
            yield from self._faulty_rows(self.of_projects, project, is_notable)
        last_day = heirs.get(timeline.release_id) or timeline.finished_on or date.max
        if (found := self.project_gaps.get(project)) and last_day > found.since:
            yield found.gap

    def _faulty_rows(self, losses: Losses, name: str, is_notable: bool) -> Iterator[DataGap]:
        if (count := self._unreadable.get(name, 0)) >= max(
            _FEW_REPORTS, _FEW_SHARE * (losses.totals[name].reports_held or 0)
        ):
            message = f"{counted(count, 'report')} cannot be read, and are left out. `srgm check` says why."
            yield DataGap("rows_unreadable", message, is_news=is_notable, voids_forecast=True)
        if (count := self._in_future.get(name, 0)) >= _FEW_REPORTS:
            message = f"{count:,} reports are dated in the future. Correct them, or this machine's clock."
            yield DataGap("reports_in_future", message, is_news=True)


def _followed_in_releases(grouped: Grouped, memory: Memory, settings: Settings) -> pd.DataFrame:
    """The open reports that may be critical, and all of them where there is a limit on all."""
    still_open = grouped.open_reports
    limited = [name for name in grouped.backlogs if settings.criteria_for(name).max_open_defects is not None]
    is_followed = still_open["release_id"].isin(limited) | ~(still_open["level"] < CRITICAL)
    # The project follows those with no version, but a release keeps one that used to name it.
    inherited = still_open[still_open["is_inherited"]]
    was_own = [
        key in memory.blockers.get(name, ())
        for name, key in zip(inherited["release_id"], inherited["report_id"], strict=True)
    ]
    is_followed[still_open["is_inherited"]] = np.array(was_own, dtype=bool)
    return still_open[is_followed & (not settings.tracker.is_by_date)]


def _followed_in_projects(grouped: Grouped, unmarked: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """By date, all open defects, and by version those that releases may inherit.

    In both, it adds the must-fix and the dropped reports that count against a release's limit.
    """
    rows = grouped.projects.defects
    may_be_inherited = (rows["has_no_version"] & ~(rows["level"] < CRITICAL)) | rows["has_other_name"]
    followed = open_reports(grouped.projects.classified, rows[may_be_inherited | settings.tracker.is_by_date])
    marked = []
    for name in sorted(grouped.reports.active & grouped.reports.by_release.keys()):
        own, project = grouped.reports.of(name), grouped.projects.of_release(name)
        for limit in sorted(settings.criteria_for(name).targets.keys() & _LIMITS_ON_MARKS):
            marked += [(project, row) for row in own.row[own.against(limit)]]
    if not marked and unmarked.empty:
        return followed
    more = grouped.reports.frame.iloc[[row for _, row in marked]].assign(
        release_id=pd.array([project for project, _ in marked], dtype="str")
    )
    parts = [followed.assign(is_must_fix=False), more, unmarked.assign(is_must_fix=True)]
    return pd.concat(parts, join="inner").drop_duplicates(
        ["release_id", "report_id"], keep="last", ignore_index=True
    )
