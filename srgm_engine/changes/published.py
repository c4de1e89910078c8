"""What the last run published about a release: the baseline of tonight's alerts."""

import json
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from srgm_engine.classify.timeline import week_of
from srgm_engine.extract.from_file import is_line_number
from srgm_engine.tables.decisions import Outlook
from srgm_engine.tables.releases import Digest, ReleaseSummary

HISTORY_DAYS = 56
NEVER_PUBLISHED = ReleaseSummary.blank(release_id="", phase="", run_id="")


class PublishedWeek(NamedTuple):
    found: float
    reference_total: float | None
    total: float | None
    state: str


class PastDay(NamedTuple):
    """Of `decision_history`."""

    as_of: date
    is_ready: bool
    planned_end: date | None
    probability_by_planned_end: float | None


class ToldVerdict(NamedTuple):
    as_of: date
    is_ready: bool


class ReportKey(NamedTuple):
    """Ids can start anew in each release, so a report is known by its day of filing too."""

    report_id: str
    reported_on: str

    @classmethod
    def of(cls, report_id: str, reported_on: object) -> "ReportKey":
        # A line's number changes between exports.
        return cls("" if is_line_number(report_id) else report_id, str(reported_on))

    @classmethod
    def all_in(cls, report_ids: str | None) -> set["ReportKey"]:
        return {cls.of(*pair) for pair in json.loads(report_ids or "{}").items()}


@dataclass
class Published:
    # Blank for a release that was never published.
    summary: ReleaseSummary = NEVER_PUBLISHED
    outlook: Outlook | None = None
    # The `settings` of the run that published it.
    settings: str | None = None
    weeks: dict[int, PublishedWeek] = field(default_factory=dict)
    spike_weeks: set[int] = field(default_factory=set)
    # The kind and `week_start` of all its alerts.
    alerts: set[tuple[str, date]] = field(default_factory=set)
    # Its newest verdict_changed, the reports that any new_blocker has named, and its newest digest.
    told: ToldVerdict | None = None
    announced: set[ReportKey] = field(default_factory=set)
    digest: Digest | None = None
    mailed_on: set[date] = field(default_factory=set)
    # Its listed critical and must-fix reports that were not freed, each with whether it was critical.
    watched: dict[ReportKey, bool] = field(default_factory=dict)
    # Its decisions of the last HISTORY_DAYS, the oldest first.
    days: list[PastDay] = field(default_factory=list)

    def numbered_from(self, first_week_start: date) -> "Published":
        """The same calendar weeks under tonight's numbers, which change when the start of testing moves."""
        shift = ((self.summary.first_week_start or first_week_start) - first_week_start).days // 7
        week = self.summary.week
        return replace(
            self,
            summary=replace(self.summary, first_week_start=first_week_start, week=week and week + shift),
            weeks={week + shift: each for week, each in self.weeks.items() if week + shift >= 1},
            spike_weeks={week + shift for week in self.spike_weeks},
        )

    def alerted_weeks(self, kind: str) -> set[int]:
        first = self.summary.first_week_start
        return {week_of(start, first) for alerted, start in self.alerts if first and alerted == kind}
