"""Finds every sign that a release's data is missing or stale. Each one rules out "ready"."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import pandas as pd

from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.decide.evidence import DataGap
from srgm_engine.decide.lost_rows import has_lost_much, row_totals
from srgm_engine.decide.memory import ExportEnd, Memory
from srgm_engine.decide.missing_blockers import follow_blockers
from srgm_engine.decide.renames import names_left_in_settings
from srgm_engine.decide.staleness import Staleness
from srgm_engine.decide.weekly_gaps import fallen_reports, missing_hours
from srgm_engine.extract.tracker import Tracker
from srgm_engine.forecast.result import ReleaseForecast
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.releases import RowTotals
from srgm_engine.wording.formats import counted, in_a_row

# Unreadable reports are a gap from max(_FEW_REPORTS, _FEW_SHARE reports). Fewer hardly move the forecast.
_FEW_REPORTS, _FEW_SHARE = 3, 0.05
# A small release's loss is news from this many reports.
_MANY_REPORTS = 10
_MOST_NAMED = 10
_ACCEPT = "Restore the source or, if that was meant, run once with --allow-shrink."


class GapFinder:
    """Holds tonight's tracker against what earlier runs saw, for the releases in scope."""

    def __init__(
        self,
        tracker: Tracker,
        classified: Classified,
        grouped: Grouped,
        memory: Memory,
        settings: Settings,
        releases: Collection[str],
    ) -> None:
        snapshot = classified.snapshot
        self._settings, self._series = settings, grouped.series
        self.staleness = Staleness.of(snapshot, settings.alerts.stale_days)
        self.blockers = follow_blockers(classified, grouped.open_critical, memory.blockers, releases)
        self._totals = row_totals(classified, memory.baselines, memory.blockers)
        self._old_names = names_left_in_settings(memory, settings)
        self._newest_report_on = snapshot.newest_report_on
        self._unreadable = tracker.unreadable["release_id"].value_counts().to_dict()
        self.export_end, cut = _check_export_end(tracker, memory.export_end)
        self._export_warning = tracker.cap_warning or cut
        # A run on a past day is meant to have later reports. A day's grace allows for time zones.
        later = classified.other_reports["reported_at"] >= pd.Timestamp(snapshot.cutoff + ONE_DAY)
        in_future = classified.other_reports[later & (snapshot.as_of >= settings.calendar.today())]
        self._in_future = in_future["release_id"].value_counts().to_dict()

    def totals(self, release_id: str) -> RowTotals:
        totals = self._totals[release_id]
        if missing := [
            each.missing_since for each in self.blockers[release_id].values() if each.missing_since
        ]:
            lost_on = max(filter(None, [*missing, totals.lost_on]))
            return replace(totals, critical_lost=(totals.critical_lost or 0) + len(missing), lost_on=lost_on)
        return totals

    def gaps(self, timeline: Timeline, forecast: ReleaseForecast) -> Iterator[DataGap]:
        """The most specific first, because the first one gives the decision its reason."""
        name, series = timeline.release_id, self._series.get(timeline.release_id)
        criteria, totals = self._settings.criteria_for(name), self.totals(name)
        needs_forecast = criteria.need_a_forecast
        # A version with a handful of reports has no forecast to lose.
        is_notable = not needs_forecast or (
            series is not None and bool(series.defects.sum() >= criteria.min_defects)
        )

        if old_name := self._old_names.get(name):
            message = (
                f'Its reports were those of {old_name}, and [releases."{old_name}"] no longer '
                f'applies to them. Rename that section to [releases."{name}"], or remove it.'
            )
            yield DataGap("release_renamed", message, is_news=True, voids_forecast=True)
        if totals.lost_on:
            is_large = has_lost_much(totals) and (is_notable or (totals.reports_lost or 0) >= _MANY_REPORTS)
            week = max(series.week_of(totals.lost_on), 1) if series else 0
            is_news = is_large or bool(totals.critical_lost)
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
        if count := totals.critical_lost:
            ids = sorted(key for key, each in self.blockers[release_id].items() if each.missing_since)[
                :_MOST_NAMED
            ]
            named = (
                f": {in_a_row([*ids, *([f'{count - len(ids):,} more'] if count > len(ids) else [])])}"
                if ids
                else ""
            )
            verb = "is" if count == 1 else "are"
            sentences.append(
                f"{counted(count, 'open critical defect')} {verb} gone without having closed{named}."
            )
        return " ".join([*sentences, _ACCEPT])


def _check_export_end(tracker: Tracker, last: ExportEnd | None) -> tuple[ExportEnd | None, str | None]:
    """The end to remember, and a warning if the export has shrunk and lacks its former last row."""
    tonight = ExportEnd(tracker.rows_read.get("problem_reports", 0), list(tracker.last_ids))
    if not tonight.last_ids:
        return None, None
    if last and tonight.rows < last.rows:
        left_out = tracker.issues.loc[tracker.issues["source"] == "problem_reports", "source_id"]
        read = pd.concat([tracker.reports["report_id"], left_out])
        if gone := sorted(set(last.last_ids) - set(read[read.isin(last.last_ids)])):
            return last, (
                f"The export has {tonight.rows:,} rows where it had {last.rows:,}, and lacks its former "
                f"last row ({gone[0]}), so it may be half written. {_ACCEPT}"
            )
    return tonight, None
