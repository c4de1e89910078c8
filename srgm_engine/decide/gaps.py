"""Finds every sign that a release's data is missing or stale. Each one rules out "ready"."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.export_end import check_export_end
from srgm_engine.decide.lost_rows import has_lost_much, row_totals
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.missing_blockers import follow_blockers
from srgm_engine.decide.renames import names_left_in_settings
from srgm_engine.decide.staleness import Staleness
from srgm_engine.decide.weekly_gaps import fallen_reports, missing_hours
from srgm_engine.extract.tracker import Tracker
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.decisions import SeenBlocker
from srgm_engine.tables.releases import RowTotals
from srgm_engine.wording.formats import counted, in_a_row

# Unreadable reports are a gap from max(_FEW_REPORTS, _FEW_SHARE reports). Fewer hardly move the forecast.
_FEW_REPORTS, _FEW_SHARE = 3, 0.05
# A small release's loss is news from this many reports.
_MANY_REPORTS = 10
_MOST_NAMED = 10
_ACCEPT = "Restore the source or, if that was meant, run once with --allow-shrink."


class GapFinder:
    """Holds tonight's tracker against what earlier runs saw."""

    def __init__(
        self, tracker: Tracker, classified: Classified, grouped: Grouped, memory: Memory, settings: Settings
    ) -> None:
        snapshot, still_open = classified.snapshot, grouped.open_reports
        self._settings, self._grouped = settings, grouped
        self.staleness = Staleness.of(snapshot, settings.alerts.stale_days)
        is_limited = still_open["release_id"].isin(
            [name for name in grouped.backlogs if settings.criteria_for(name).max_open_defects is not None]
        )
        blocking = still_open[is_limited | ~(still_open["level"] < CRITICAL)]
        self.blockers = follow_blockers(classified, blocking, memory, tracker.projects)
        self._totals = row_totals(classified, memory.baselines)
        self._old_names = names_left_in_settings(memory, settings)
        self._newest_report_on = snapshot.newest_report_on
        self._unreadable = tracker.unreadable["release_id"].value_counts().to_dict()
        self.export_end, cut = check_export_end(tracker, memory.export_end)
        self._export_warning = tracker.cap_warning or (cut and f"{cut} {_ACCEPT}")
        # A run on a past day is meant to have later reports. A day's grace allows for time zones.
        later = classified.other_reports["reported_at"] >= pd.Timestamp(snapshot.cutoff + ONE_DAY)
        in_future = classified.other_reports[later & (snapshot.as_of >= settings.calendar.today())]
        self._in_future = in_future["release_id"].value_counts().to_dict()

    def totals(self, release_id: str) -> RowTotals:
        totals = self._totals[release_id]
        if missing := self._missing(release_id):
            lost_on = max(filter(None, [totals.lost_on, *(each.missing_since for each in missing)]))
            return replace(
                totals, critical_lost=sum(bool(each.is_critical) for each in missing), lost_on=lost_on
            )
        return totals

    def _missing(self, release_id: str) -> list[SeenBlocker]:
        """The vanished open reports that matter: critical ones, and others if they could tip a limit."""
        if not (missing := [each for each in self.blockers[release_id].values() if each.missing_since]):
            return []
        criteria, at_most = (
            self._settings.criteria_for(release_id),
            self._grouped.backlogs[release_id].open_defects + len(missing),
        )
        if criteria.max_open_defects is not None and at_most > criteria.max_open_defects:
            return missing
        # One of unknown severity may have been critical.
        matters = {True: True, False: False, None: criteria.max_open_critical is not None}
        return [each for each in missing if matters[each.is_critical]]

    def gaps(self, timeline: Timeline, forecast: ReleaseForecast) -> Iterator[DataGap]:
        """The most specific first, because the first one gives the decision its reason."""
        name, series = timeline.release_id, self._grouped.series.get(timeline.release_id)
        criteria, totals = self._settings.criteria_for(name), self.totals(name)
        needs_forecast = criteria.need_a_forecast
        # A version with a handful of reports has no forecast to lose.
        is_notable = not needs_forecast or (
            series is not None and bool(series.defects.sum() >= criteria.min_defects)
        )

        if old_name := self._old_names.get(name):
            message = (
                f'Its reports were those of {old_name}, and [releases."{old_name}"] no longer '
                f'applies to them. Move its keys to [releases."{name}"], or remove it.'
            )
            yield DataGap("release_renamed", message, is_news=True, voids_forecast=True)
        if totals.lost_on:
            is_large = has_lost_much(totals) and (is_notable or (totals.reports_lost or 0) >= _MANY_REPORTS)
            week = max(series.week_of(totals.lost_on), 1) if series else 0
            is_news = is_large or bool(self._missing(name))
            yield DataGap("rows_lost", self._loss_in_words(name, totals), week, is_news, voids_forecast=True)
        if self._export_warning:
            yield DataGap("export_capped", self._export_warning, is_news=is_notable, voids_forecast=True)
        if (count := self._unreadable.get(name, 0)) >= max(
            _FEW_REPORTS, _FEW_SHARE * (totals.reports_held or 0)
        ):
            message = f"{counted(count, 'report')} cannot be read, and are left out. `srgm check` says why."
            yield DataGap("rows_unreadable", message, is_news=is_notable, voids_forecast=True)
        if (count := self._in_future.get(name, 0)) >= _FEW_REPORTS:
            message = f"{count:,} reports are dated in the future. Correct them, or this machine's clock."
            yield DataGap("reports_in_future", message, is_news=True)

        is_newest = timeline.last_report_on == self._newest_report_on
        stale = list(self.staleness.gaps(timeline, series, needs_forecast, is_notable or is_newest))
        yield from (gap for gap in stale if gap.voids_forecast)
        if series and needs_forecast and self._settings.fit_for(name).time_basis != "calendar":
            yield from filter(None, [missing_hours(series)])
        fall = series and forecast.fall and fallen_reports(forecast.fall, timeline, series, self.staleness)
        # To a limit on counts, fewer reports matter only if the source has stopped with them.
        if fall and (needs_forecast or fall.voids_forecast):
            yield fall
        yield from (gap for gap in stale if not gap.voids_forecast)

    def _loss_in_words(self, release_id: str, totals: RowTotals) -> str:
        sentences = []
        amounts = ((totals.reports_lost, "report"), (totals.hours_lost, "test hour"))
        if lost := " and ".join(counted(amount, unit) for amount, unit in amounts if amount):
            sentences.append(f"It has lost {lost} that earlier runs had.")
        if missing := self._missing(release_id):
            ids = sorted(each.report_id for each in missing)
            ids[_MOST_NAMED:] = [f"{len(ids) - _MOST_NAMED:,} more"] if len(ids) > _MOST_NAMED else []
            kind = "open critical defect" if all(each.is_critical for each in missing) else "open defect"
            verb = "is" if len(missing) == 1 else "are"
            sentences.append(
                f"{counted(len(missing), kind)} {verb} gone without having closed: {in_a_row(ids)}."
            )
        return " ".join([*sentences, _ACCEPT])
