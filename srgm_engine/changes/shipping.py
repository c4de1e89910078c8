"""The alerts on whether a release can ship: its verdict, its blockers and its date."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from srgm_engine.changes.blockers import (
    announcement,
    as_report_ids,
    can_wait,
    is_near_its_ship_day,
    new_blockers,
)
from srgm_engine.changes.decisions import date_news, verdict_news
from srgm_engine.changes.published import Published
from srgm_engine.classify.timeline import Timeline
from srgm_engine.config.criteria import MAY_YET_SHIP_WEEKS
from srgm_engine.config.settings import Settings
from srgm_engine.decide.stage import Decided
from srgm_engine.group.stage import Grouped
from srgm_engine.tables.releases import Alert, NewestHeadline


class ShippingAlerts:
    """After qa_end a release has shipped, and gets none of them."""

    def __init__(
        self,
        timelines: Sequence[Timeline],
        grouped: Grouped,
        decided: Decided,
        published: Mapping[str, Published],
        newest: Mapping[str, NewestHeadline],
        settings: Settings,
        as_of: date,
    ) -> None:
        self._grouped, self._decided, self._newest = grouped, decided, newest
        self._settings, self._as_of = settings, as_of
        self._of_project: dict[str | None, list[Published]] = defaultdict(list)
        for each in published.values():
            # Only its alerts are left of a release that has gone, and they do not tell its project.
            self._of_project[(each.summary.project or "") if each.summary.release_id else None].append(each)
        pairs = ((each, published.get(each.release_id) or Published()) for each in timelines)
        self._watched = [
            (timeline, before)
            for timeline, before in pairs
            if timeline.phase != "ended"
            and as_of - (timeline.finished_on or as_of) <= timedelta(weeks=MAY_YET_SHIP_WEEKS)
            # After a rewind, what was published is from the future.
            and (before.summary.as_of or as_of) <= as_of
        ]

    def on_decisions(self) -> Iterator[Alert]:
        for timeline, before in self._watched:
            name, end = timeline.release_id, timeline.ship_day
            rows, series = self._decided.rows[name], self._grouped.series.get(name)
            for summary in verdict_news(rows, self._last_word(timeline, before), end, self._as_of):
                yield self._alert(name, "verdict_changed", summary, ship_verdict=rows.outlook.ship_verdict)
            if not (series and end and timeline.phase == "in_test"):
                continue
            # The week of the planned end names the alert, so only another plan brings another.
            week = series.week_of(end)
            if ("date_at_risk", series.week_start(week)) not in before.alerts:
                for summary in date_news(rows.outlook, before, end):
                    yield self._alert(name, "date_at_risk", summary, week)

    def on_blockers(self, others: Sequence[Alert]) -> tuple[list[Alert], list[int]]:
        """Also returns the `row` of each new blocker that waits for a later mail. `others` are tonight's."""
        project_of, as_of = self._grouped.projects.of_release, self._as_of
        mailed = {
            project_of(each.release_id) for each in others if each.kind in self._settings.alerts.mail_kinds
        }
        alerts, waiting = [], []
        for timeline, before in self._watched:
            if not is_near_its_ship_day(timeline, as_of, self._settings.tracker.is_by_date):
                continue
            name, end = timeline.release_id, timeline.ship_day
            reports, siblings = self._grouped.reports.of(name), self._siblings(name)
            if not (is_new := new_blockers(reports, self._decided.rows[name], before, siblings)).any():
                continue
            total = self._decided.blockers[name].pace.blocking_reports or 0
            if project_of(name) not in mailed and can_wait(total - int(is_new.sum()), siblings, end, as_of):
                waiting += reports.row[is_new].tolist()
            else:
                summary, ids = announcement(reports, is_new, total, end), as_report_ids(reports, is_new)
                alerts.append(self._alert(name, "new_blocker", summary, report_ids=ids))
        return alerts, waiting

    def _last_word(self, timeline: Timeline, before: Published) -> Published:
        """By date, a release takes over from the one before it. Only near its day is a difference news."""
        is_by_date = self._settings.tracker.is_by_date
        if not (is_by_date and timeline.phase == "in_test" and before.summary.phase != "in_test"):
            return before
        if timeline.ship_day and not is_near_its_ship_day(timeline, self._as_of, is_by_date):
            return Published()
        return next((x for x in self._siblings(timeline.release_id) if x.summary.phase == "in_test"), before)

    def _siblings(self, release_id: str) -> list[Published]:
        return [*self._of_project[self._grouped.projects.of_release(release_id)], *self._of_project[None]]

    def _alert(
        self, release_id: str, kind: str, summary: str, week: int | None = None, **details: Any
    ) -> Alert:
        """A release that no report names has no weeks, and can still be blocked."""
        series, headline = self._grouped.series.get(release_id), self._newest.get(release_id)
        if week is None:
            week = max(series.weeks, 1) if series else 1
        return Alert.blank(
            release_id=release_id,
            week=week,
            week_start=series.week_start(week) if series else self._as_of,
            kind=kind,
            summary=summary,
            total_defects=headline and headline.total_defects,
            defects_found=(headline and headline.defects_found) or 0.0,
            time_basis=(headline and headline.time_basis) or "calendar",
            **details,
        )
