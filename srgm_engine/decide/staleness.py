"""Says when data is stale: when nothing has come for more than `stale_days`, while something should have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np

from srgm_engine.classify.snapshot import Snapshot, days_of
from srgm_engine.classify.timeline import Timeline
from srgm_engine.decide.evidence import DataGap
from srgm_engine.group.project_history import OVERDUE_REPORTS
from srgm_engine.group.series import ReleaseSeries
from srgm_engine.wording.formats import some_of


@dataclass(frozen=True)
class Staleness:
    as_of: date
    stale_days: int
    # The last day on which any report in the source was filed, analysed or resolved.
    source_seen_on: date | None
    is_source_dead: bool

    @classmethod
    def of(cls, snapshot: Snapshot, stale_days: int) -> Self:
        seen_on, overdue = snapshot.reports_seen_on, 0.0
        if seen_on:
            # The reports that were due in the silence, at the rate of the last 14 days before it.
            lately = days_of(snapshot.reports["reported_at"]) > np.datetime64(seen_on - timedelta(days=14))
            overdue = lately.sum() * (snapshot.as_of - seen_on).days / 14
        return cls(snapshot.as_of, stale_days, seen_on, bool(overdue >= OVERDUE_REPORTS))

    def is_stale(self, last_day: date | None, needed_until: date | None = None) -> bool:
        until = min(self.as_of, needed_until or date.max)
        return (last_day or date.min) < until - timedelta(days=self.stale_days)

    def gaps(
        self,
        timeline: Timeline,
        series: ReleaseSeries | None,
        needs_forecast: bool,
        is_notable: bool,
        is_by_date: bool,
        other_names: Sequence[str],
    ) -> Iterator[DataGap]:
        """A forecast rests on the weeks of testing, and needs data until they end. A count is of today."""
        # This comes first, because reports of an unlisted version also make the source seem silent.
        if timeline.last_data_on is None and other_names:
            message = (
                f"Its reports name {some_of(other_names, 3)}, and never the release itself. "
                "Join those versions with version_patterns under [tracker]."
            )
            yield DataGap("no_reports", message, voids_forecast=True)
        seen_on = self.source_seen_on
        if self.is_stale(seen_on, timeline.facts.qa_end if needs_forecast or is_by_date else None):
            # Where the logs stop too, testing has paused, and the forecast from the weeks before still holds.
            has_paused = (
                series and series.has_logs and series.last_logged_week <= series.week_of(seen_on or date.max)
            )
            is_dead = self.is_source_dead and timeline.phase == "in_test" and not has_paused
            since = f" since {seen_on}" if seen_on else ""
            yield DataGap(
                "source_silent",
                f"No report of any release has been filed or resolved{since}. Check that the source is "
                "refreshed. If it is, set complete_through under [tracker] to today's date.",
                week=max(series.week_of(seen_on), 1) if series and seen_on else 0,
                is_news=is_dead and is_notable,
                voids_forecast=is_dead,
            )
        # By date, a release may be too young for a report of its own, and its project's silence counts
        # instead.
        if is_by_date:
            return
        if timeline.last_data_on is None and not other_names:
            yield DataGap("no_reports", "No report or log names this release. Check how its reports name it.")
        last_day = timeline.last_data_on
        if last_day and needs_forecast and timeline.phase != "ended" and self.is_stale(last_day):
            silence = f"It has had no report or log since {last_day}."
            yield DataGap("release_silent", f"{silence} If testing is over, set its qa_end.")

    def silent_since(self, timeline: Timeline, series: ReleaseSeries) -> date | None:
        """The day of a stale release's last data, if that deserves an alert.

        It does if logs were coming, or if testing never began. Whether reports alone are overdue depends on
        their rate, which the search for falls takes into account.
        """
        last_day = max(timeline.last_data_on or series.qa_start, series.qa_start)
        was_logging = not self.is_stale(timeline.last_log_on, last_day) and (
            series.has_logs or not series.weeks
        )
        never_began = (timeline.last_data_on or date.min) < series.qa_start
        is_overdue = timeline.phase == "in_test" and self.is_stale(last_day)
        return last_day if is_overdue and (was_logging or never_began) else None
