"""What only the whole tracker, or the last run, shows to be missing from a release."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from srgm_engine.changes.published import Published
from srgm_engine.classify.snapshot import days_of
from srgm_engine.classify.stage import Classified
from srgm_engine.classify.timeline import ONE_DAY, Timeline
from srgm_engine.config.settings import Settings
from srgm_engine.extract.tracker import Tracker
from srgm_engine.forecast.doubts import Doubt, SignsOfLife
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.pipeline.losses import Holding, holdings
from srgm_engine.wording.formats import counted

# A silent source is taken for dead once its last two weeks would have brought this many reports.
_OVERDUE_REPORTS = 10
# Fewer unreadable reports, or a smaller share of them, hardly move the forecast.
_FEW_REPORTS, _FEW_SHARE = 3, 0.05
_WEEKEND = timedelta(days=2)


@dataclass(frozen=True)
class Completeness:
    settings: Settings
    cap_warning: str | None
    # The last day on which the source of reports was seen to work, and whether it is overdue.
    alive_on: date | None
    is_silent: bool
    newest_report_on: date | None
    unreadable: Mapping[str, int]
    holdings: Mapping[str, Holding]

    @classmethod
    def of(
        cls, tracker: Tracker, classified: Classified, settings: Settings, published: Mapping[str, Published]
    ) -> "Completeness":
        snapshot = classified.snapshot
        alive_on, as_of = snapshot.reports_seen_on, snapshot.as_of
        newest = max(filter(None, (each.last_report_on for each in snapshot.timelines)), default=None)
        if vouched := settings.tracker.complete_through:
            alive_on = max(alive_on or date.min, min(vouched, as_of - ONE_DAY))
        is_silent = False
        if alive_on and (days := (as_of - alive_on).days) > settings.alerts.stale_days:
            lately = (
                days_of(snapshot.reports["reported_at"]) > np.datetime64(alive_on - timedelta(days=14))
            ).sum()
            is_silent = lately * days / 14 >= _OVERDUE_REPORTS
        unreadable = {
            str(name): int(count) for name, count in tracker.unreadable["release_id"].value_counts().items()
        }
        return cls(
            settings,
            tracker.cap_warning,
            alive_on,
            is_silent,
            newest,
            unreadable,
            holdings(classified, published, settings),
        )

    def signs(self, timeline: Timeline, series: ReleaseSeries) -> SignsOfLife:
        def week(day: date | None) -> int:
            return min(max(series.week_of(day), 0), series.weeks + 1) if day else 0

        last_day = min(series.week_start(series.weeks + 1) - ONE_DAY, timeline.last_test_day or date.max)
        vouched = self.settings.tracker.complete_through
        return SignsOfLife(
            own_week=week(timeline.last_report_on),
            source_week=min(week(self.alive_on), series.weeks),
            source_is_alive=self.alive_on is not None and self.alive_on >= last_day - _WEEKEND,
            confirmed_weeks=series.weeks if vouched and vouched >= last_day else max(week(vouched) - 1, 0),
            stale_weeks=math.ceil(self.settings.alerts.stale_days / 7),
        )

    def doubts(self, timeline: Timeline, series: ReleaseSeries) -> Iterator[Doubt]:
        name, holding = series.release_id, self.holdings[series.release_id]
        # A version with a handful of reports has no verdict to lose.
        matters = series.defects.sum() >= self.settings.criteria_for(name).min_defects
        if self.cap_warning:
            yield Doubt("export_capped", 0, self.cap_warning if matters else None)
        if holding.lost_on:
            amounts = ((holding.reports_lost, "report"), (holding.hours_lost, "test hour"))
            lost = " and ".join(counted(*each) for each in amounts if each[0])
            critical = (
                f" That takes away {counted(holding.critical_lost, 'open critical defect')}."
                if holding.critical_lost
                else ""
            )
            news = (
                f"It has lost {lost} that earlier runs had.{critical} "
                "Restore the source or, if that was meant, run once with --allow-shrink."
            )
            is_news = holding.has_lost_much and (matters or holding.reports_lost >= _OVERDUE_REPORTS)
            yield Doubt("rows_lost", max(series.week_of(holding.lost_on), 1), news if is_news else None)
        if (count := self.unreadable.get(name, 0)) >= max(_FEW_REPORTS, _FEW_SHARE * holding.reports_held):
            news = f"{counted(count, 'report')} cannot be read, and are left out. `srgm check` says why."
            yield Doubt("rows_unreadable", 0, news if matters else None)
        # Where the logs stop too, testing has paused, and no reports are due.
        has_paused = series.has_logs and series.last_logged_week <= series.week_of(self.alive_on or date.max)
        if self.is_silent and self.alive_on and timeline.phase == "in_test" and not has_paused:
            news = (
                f"No report of any release has been filed or changed since {self.alive_on}. Check that "
                "the source is refreshed. If it is, set complete_through under [tracker] to today's date."
            )
            is_news = matters or timeline.last_report_on == self.newest_report_on
            yield Doubt("source_silent", max(series.week_of(self.alive_on), 1), news if is_news else None)
